package org.gridvigil.io.internal.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.grid.Grid;
import org.gridvigil.inspection.UnitHint;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Unit;
import org.gridvigil.wording.internal.Operation;

/** Words the hints about units and signs. Each hint comes with the line of a meter file that would correct it. */
public final class HintText {
    private static final int MAX_HINTS = 20;
    private static final int DIGITS = 6;

    private final Grid grid;
    private final List<Channel> channels;
    private final boolean hasMeterFile;

    public HintText(Grid grid, List<Channel> channels, boolean hasMeterFile) {
        this.grid = grid;
        this.channels = List.copyOf(channels);
        this.hasMeterFile = hasMeterFile;
    }

    /** Returns a warning for each of the first hints, and one for all the others. */
    public List<String> warnings(List<UnitHint> hints) {
        List<String> warnings = new ArrayList<>();
        hints.stream().limit(MAX_HINTS).forEach(hint -> warnings.add(finding(hint) + " " + remedy(hint)));
        if (hints.size() > MAX_HINTS) {
            warnings.add("a wrong unit or sign is also likely in "
                    + names(hints.stream()
                            .skip(MAX_HINTS)
                            .flatMap(hint -> hint.stated().stream())
                            .toList())
                    + ". Correct those above, and run again for more.");
        }
        return warnings;
    }

    /** Returns a sentence that names the columns and the likely cause. */
    public static String finding(UnitHint hint) {
        Meter stated = hint.stated().get(0);
        Unit likely = hint.likely().get(0).unit();
        List<String> causes = new ArrayList<>();
        double size = Math.abs(hint.scale());
        if (hint.cause() == UnitHint.Cause.NO_BASE_VOLTAGE) {
            causes.add("to be in kV or volts, not " + name(stated.unit(), 1));
        } else if (likely != stated.unit() || size != 1) {
            causes.add("to be in " + name(likely, size) + ", not " + name(stated.unit(), 1));
        }
        if (hint.scale() < 0) {
            causes.add("to have a reversed sign" + signConvention(stated));
        }
        if (hint.cause() == UnitHint.Cause.HALF_TURN) {
            causes.add("to be reversed, by half a turn");
        }
        return "from the first rows, " + names(hint.stated()) + (hint.stated().size() == 1 ? " seems " : " seem ")
                + String.join(", and ", causes) + "."
                + (mayBeBias(hint) ? " A steady bias of twice its size would look the same." : "")
                + (hint.rivals().isEmpty()
                        ? ""
                        : " The readings would agree as well if the mistake were in " + names(hint.rivals())
                                + " instead.");
    }

    /**
     * Returns whether a hint is only about the sign of one column. A few rows cannot tell that from a steady bias.
     */
    public static boolean mayBeBias(UnitHint hint) {
        return hint.stated().size() == 1
                && hint.scale() == -1
                && hint.likely().get(0).unit() == hint.stated().get(0).unit();
    }

    private static String names(List<Meter> meters) {
        List<String> ids = meters.stream().map(Meter::id).toList();
        return ids.size() == 1
                ? "the column " + ids.get(0)
                : Text.count(ids.size(), "column") + " (" + Text.few(ids) + ")";
    }

    private static String name(Unit unit, double scale) {
        if (scale != 1) {
            return switch (unit) {
                case KW -> "watts";
                case KVAR -> "VAr";
                case KV -> "volts";
                default -> "per unit times " + (scale > 1 ? "1/√3" : "√3");
            };
        }
        return switch (unit) {
            case PU -> "per unit";
            case RAD -> "radians";
            case DEG -> "degrees";
            case A -> "amperes";
            case KV_LN -> "kV from line to neutral";
            case V_LN -> "volts from line to neutral";
            default -> unit.symbol();
        };
    }

    private static String signConvention(Meter meter) {
        if (meter.quantity() != Quantity.ACTIVE_POWER && meter.quantity() != Quantity.REACTIVE_POWER) {
            return "";
        }
        return meter.site().onBranch()
                ? " (a flow counts as positive when it leaves the first bus of its meter's name)"
                : " (an injection is generation minus load, so load counts as negative)";
    }

    private String remedy(UnitHint hint) {
        return switch (hint.cause()) {
            case NO_BASE_VOLTAGE ->
                "The grid gives no base voltage there. Add it to the grid file and state the unit in a meter file, or"
                        + " keep pu and give 1 over the base voltage as the scale.";
            case HALF_TURN ->
                "No scale undoes that. Check the transformer's polarity and which end of the branch is meant, or add"
                        + " 180 degrees in the export.";
            case UNIT_OR_SIGN ->
                (hasMeterFile ? "" : Operation.DRAFT_METER_FILE + " starts a meter file. ")
                        + "The readings are used as they are until the meter file says, under column,meter,unit,sigma,scale"
                        + (channelOf(hint).offset() == 0 ? "" : ",offset")
                        + (hint.stated().size() == 1 ? ": " : " and likewise for each: ") + meterFileLine(hint);
        };
    }

    private Channel channelOf(UnitHint hint) {
        Meter stated = hint.stated().get(0);
        return channels.stream()
                .filter(channel -> channel.meter().id().equals(stated.id()))
                .findFirst()
                .orElse(new Channel(stated, 1));
    }

    private String meterFileLine(UnitHint hint) {
        Meter likely = hint.likely().get(0);
        Channel channel = channelOf(hint);
        return Stream.of(
                        likely.id(),
                        likely.site().name(grid),
                        likely.unit().symbol(),
                        Text.number(likely.sigma() * likely.base(), DIGITS),
                        Text.number(channel.scale() * hint.scale(), DIGITS),
                        channel.offset() == 0 ? "" : Text.number(channel.offset() * hint.scale(), DIGITS))
                .filter(cell -> !cell.isEmpty())
                .map(cell -> cell.matches("[^,;\"]*") ? cell : '"' + cell.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(","));
    }
}
