package org.gridvigil.internal.model;

import java.util.List;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Site;
import org.gridvigil.meter.Unit;

/**
 * Tells equations from meters. An equation says that a quantity is zero. A fit takes it as one more row, after all
 * meters, but nothing measures it, so it can be neither accused nor shown.
 */
public final class Equations {
    /** An equation's id begins with this character, which the name of no column can hold. */
    private static final char MARK = 0;

    private Equations() {}

    /** Returns the row that says that a site reads zero. {@code sigma} sets its weight in a fit. */
    public static Meter row(Site site, Grid grid, double sigma) {
        return new Meter(MARK + site.name(grid), site, Unit.PU, 1, sigma);
    }

    public static boolean isEquation(Meter row) {
        return !row.id().isEmpty() && row.id().charAt(0) == MARK;
    }

    /** Returns how many of the rows are meters, which is also the position of the first equation. */
    public static int metersAmong(List<Meter> rows) {
        int meters = rows.size();
        while (meters > 0 && isEquation(rows.get(meters - 1))) {
            meters--;
        }
        return meters;
    }
}
