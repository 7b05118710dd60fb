package org.gridvigil.io.internal.output;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.MeasuredPeriod;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;

/** The results of calibration and evaluation as text. */
public final class MeasurementText {
    private MeasurementText() {}

    public static String period(MeasuredPeriod period) {
        return period.alarms() == 0
                ? "over " + Text.whole(period.low()) + " intervals (no alarm in " + Text.whole((double) period.steps())
                        + ")"
                : Text.whole(period.mean()) + " intervals (95%: " + Text.whole(period.low()) + " to "
                        + Text.whole(period.high()) + ", from " + Text.count(period.alarms(), "alarm") + ")";
    }

    /**
     * Summarizes what was learned from a history. Each line has the median, and the meter or branch with the largest
     * value.
     */
    public static List<String> baseline(Setup setup, Baseline baseline) {
        List<Meter> meters = setup.meters().stream()
                .filter(meter -> !meter.quantity().isSetting() && setup.model().uses(meter.quantity()))
                .toList();
        List<String> lines = new ArrayList<>(List.of(
                "Learned " + Text.count(meters.size(), "meter") + " from " + Text.count(baseline.rows(), "row") + ":"));
        lines.add(medianAndLargest(
                "noise over the stated sigma",
                meters,
                Meter::id,
                meter -> baseline.of(meter).sigma() / meter.sigma()));
        lines.add(medianAndLargest(
                "offset in learned sigmas",
                meters,
                Meter::id,
                meter -> Math.abs(baseline.of(meter).offset())
                        / baseline.of(meter).sigma()));
        lines.add(medianAndLargest(
                "gain error in percent",
                meters,
                Meter::id,
                meter -> 100 * Math.abs(baseline.of(meter).gain() - 1)));
        lines.add(medianAndLargest(
                "correlation from row to row",
                meters,
                Meter::id,
                meter -> baseline.of(meter).residual().correlation()));
        if (!baseline.branches().isEmpty()) {
            lines.add(medianAndLargest(
                    "reactance error in percent",
                    List.copyOf(baseline.branches().entrySet()),
                    branch -> "branch " + branch.getKey(),
                    branch -> 100 * Math.abs(branch.getValue().reactance() - 1)));
        }
        return lines;
    }

    private static <T> String medianAndLargest(
            String what, List<T> items, Function<T, String> name, ToDoubleFunction<T> value) {
        List<T> sorted =
                items.stream().sorted(Comparator.comparingDouble(value)).toList();
        T largest = sorted.get(sorted.size() - 1);
        return String.format(
                        Locale.ROOT,
                        "  %-29s median %s",
                        what,
                        Text.number(value.applyAsDouble(sorted.get(sorted.size() / 2)), 2))
                + (value.applyAsDouble(largest) == 0
                        ? ""
                        : ", largest " + Text.number(value.applyAsDouble(largest), 2) + " (" + name.apply(largest)
                                + ")");
    }

    public static String settings(Map<String, Double> parameters) {
        return parameters.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + Text.number(entry.getValue(), 4))
                .collect(Collectors.joining(", "));
    }
}
