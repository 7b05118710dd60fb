package org.gridvigil.io.internal.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.gridvigil.detect.Defect;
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
        String site = meter.site().name(grid);
        if (defect.kind() == Defect.Kind.UNUSABLE) {
            return "Meter file: delete the row of " + meter.id() + ", or check that it is at " + site + ".";
        }
        boolean scaled = defect.kind() == Defect.Kind.REVERSED || defect.kind() == Defect.Kind.SCALE;
        double factor = scaled ? Double.parseDouble(fitted(defect.value())) : 1;
        double inUnit = Double.parseDouble(fitted(defect.value() * meter.base()));
        double sigma = defect.kind() == Defect.Kind.NOISY ? inUnit : meter.sigma() * meter.base();
        double offset = channel.offset() * factor - (defect.kind() == Defect.Kind.OFFSET ? inUnit : 0);
        String row = String.join(
                ",",
                cell(meter.id()),
                cell(site),
                meter.unit().symbol(),
                stated(sigma),
                stated(channel.scale() * factor));
        return offset == 0
                ? "Meter file, under column,meter,unit,sigma,scale: " + row
                : "Meter file, under column,meter,unit,sigma,scale,offset: " + row + "," + stated(offset);
    }

    private static String stated(double value) {
        return number(value, STATED_DIGITS);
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
