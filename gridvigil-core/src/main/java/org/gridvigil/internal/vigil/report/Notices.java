package org.gridvigil.internal.vigil.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.vigil.track.RoutineEvent;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Unit;

/** Turns routine events into notices, with the user's names and units. */
final class Notices {
    private final Grid grid;
    private final List<Meter> meters;

    Notices(Setup stated) {
        grid = stated.grid();
        meters = stated.meters();
    }

    Notice of(RoutineEvent event, long step, long since) {
        int subject = event.subject();
        String note = event.lookalike() < 0
                ? ""
                : "A false reading of " + meters.get(event.lookalike()).id() + " would look the same.";
        Words wording = switch (event.cause()) {
            case TAP -> new Words(grid.branchName(subject), 1, "", note);
            case SHIFT -> new Words(grid.branchName(subject), Math.toDegrees(1), Unit.DEG.symbol(), note);
            case SHUNT -> new Words(grid.buses().get(subject).id(), grid.baseMva(), Unit.MVAR.symbol(), note);
            case STATUS ->
                new Words(
                        grid.branchName(subject),
                        1,
                        "",
                        "The status and the other readings changed a few scans apart.");
            case SPIKE ->
                new Words(
                        meters.get(subject).id(),
                        meters.get(subject).base(),
                        meters.get(subject).unit().symbol(),
                        "");
            case RECOVERY ->
                new Words(
                        "",
                        1,
                        "",
                        "Readings that were off from the start now fit the stated model. They may have been under attack until now.");
        };
        return new Notice(
                step,
                since,
                event.cause(),
                wording.at(),
                rounded(event.from() * wording.base()),
                rounded(event.to() * wording.base()),
                wording.unit(),
                wording.note());
    }

    private record Words(String at, double base, String unit, String note) {}

    /** A position is a sum of steps, whose last digits are only rounding. */
    private static double rounded(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(9, RoundingMode.HALF_EVEN)
                        .round(new MathContext(7))
                        .doubleValue()
                : value;
    }
}
