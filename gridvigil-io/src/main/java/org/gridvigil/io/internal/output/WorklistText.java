package org.gridvigil.io.internal.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.gridvigil.evaluation.Defect;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;

/** Words a calibration's worklist, and the changes to the files that would put its entries right. */
public final class WorklistText {
    /** The significant digits of a fitted value. More would suggest that it is known better. */
    private static final int FITTED_DIGITS = 4;

    /** The significant digits of a value that the user stated. */
    private static final int STATED_DIGITS = 10;

    private WorklistText() {}

    public static List<String> lines(List<Defect> worklist) {
        List<String> lines = new ArrayList<>();
        lines.add(
                worklist.isEmpty()
                        ? "Worklist: no bad meter, wrong tap or suspect impedance was found."
                        : "Worklist of " + Text.count(worklist.size(), "item") + ", the worst first:");
        for (int index = 0; index < worklist.size(); index++) {
            Defect defect = worklist.get(index);
            String place = defect.kind().isOfMeter() ? "" : defect.kind() == Defect.Kind.SHUNT ? "Bus " : "Branch ";
            lines.add(String.format(
                    Locale.ROOT,
                    "%3d. %s: %s, and %s.",
                    index + 1,
                    place + defect.name(),
                    defect.kind().label(),
                    defect.kind().treatment()));
            lines.add("     " + defect.evidence());
            lines.add("     " + defect.fix());
        }
        return lines;
    }

    /** Returns the change to the meter file or the grid file that puts a defect right. */
    public static String fix(Defect defect, Grid grid, List<Channel> channels) {
        if (defect.kind().isOfMeter()) {
            return meterFix(
                    defect,
                    grid,
                    channels.stream()
                            .filter(channel -> channel.meter().id().equals(defect.name()))
                            .findFirst()
                            .orElseThrow());
        }
        double value = defect.value();
        String change = switch (defect.kind()) {
            case TAP -> "ratio = " + fitted(value);
            case SHIFT -> "angle = " + fitted(Math.toDegrees(value)) + " degrees";
            case SHUNT -> "Bs = " + fitted(value * grid.baseMva()) + " MVAr";
            case RESISTANCE -> "r = " + fitted(value) + " per unit";
            case REACTANCE -> "x = " + fitted(value) + " per unit";
            default -> "b = " + fitted(value) + " per unit";
        };
        return "Grid file, " + (defect.kind() == Defect.Kind.SHUNT ? "bus " : "branch ") + defect.name() + ": "
                + change;
    }

    private static String meterFix(Defect defect, Grid grid, Channel channel) {
        Meter meter = channel.meter();
        double value = defect.value();
        Channel fixed = switch (defect.kind()) {
            case REVERSED, SCALE -> new Channel(meter, channel.scale() * Double.parseDouble(fitted(value)));
            case NOISY ->
                new Channel(
                        meter.withSigma(Double.parseDouble(fitted(value * meter.base())) / meter.base()),
                        channel.scale());
            default -> channel;
        };
        return defect.kind() == Defect.Kind.UNUSABLE
                ? "Meter file: delete the row of " + meter.id() + ", or check that it is at "
                        + meter.site().name(grid) + "."
                : "Meter file (column,meter,unit,sigma,scale): "
                        + String.join(
                                ",",
                                cell(meter.id()),
                                cell(meter.site().name(grid)),
                                meter.unit().symbol(),
                                number(fixed.meter().sigma() * meter.base(), STATED_DIGITS),
                                number(fixed.scale(), STATED_DIGITS));
    }

    private static String cell(String text) {
        return text.matches("[^,\"\\r\\n]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
    }

    private static String fitted(double value) {
        return number(value, FITTED_DIGITS);
    }

    private static String number(double value, int digits) {
        return new BigDecimal(value, new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }
}
