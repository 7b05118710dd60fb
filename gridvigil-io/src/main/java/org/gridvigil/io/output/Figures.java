package org.gridvigil.io.output;

import java.util.Map;
import java.util.stream.Collectors;
import org.gridvigil.evaluation.MeasuredPeriod;
import org.gridvigil.io.Text;

/** Measured figures as text. */
public final class Figures {
    private Figures() {}

    public static String period(MeasuredPeriod period) {
        return period.alarms() == 0
                ? "over " + Text.whole(period.low()) + " intervals (no alarm in " + Text.whole((double) period.steps())
                        + ")"
                : Text.whole(period.mean()) + " intervals (95%: " + Text.whole(period.low()) + " to "
                        + Text.whole(period.high()) + ", from " + Text.count(period.alarms(), "alarm") + ")";
    }

    public static String settings(Map<String, Double> parameters) {
        return parameters.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + Text.number(entry.getValue(), 4))
                .collect(Collectors.joining(", "));
    }
}
