package org.gridvigil.meter;

import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;

/**
 * A quantity at a place in the grid: what a name such as {@code P:4-7#2} stands for.
 *
 * @param bus position of the bus where it is measured
 * @param branch position of the branch, or {@link #NO_BRANCH} for a quantity of the bus itself
 */
public record Site(Quantity quantity, int bus, int branch) {
    /** The branch of a site that is at a bus. */
    public static final int NO_BRANCH = -1;

    /** Refuses a quantity that cannot be measured at such a place. */
    public Site {
        if (branch == NO_BRANCH ? !quantity.fitsBus() : !quantity.fitsBranch()) {
            throw new IllegalArgumentException(quantity + " cannot be measured at bus " + bus + ", branch " + branch);
        }
    }

    /** Returns the site of an injection or a voltage, by its bus's position. */
    public static Site atBus(Quantity quantity, int bus) {
        return new Site(quantity, bus, NO_BRANCH);
    }

    /**
     * Reads a meter name, in any letter case and spacing.
     *
     * @throws BadInputException if it is no meter name, or the grid has no such bus or branch
     */
    public static Site parse(String name, Grid grid) {
        return new SiteParser(name, grid).parse();
    }

    /** Returns whether it is at a branch's end. */
    public boolean onBranch() {
        return branch != NO_BRANCH;
    }

    /** Returns the name that {@link #parse} reads. */
    public String name(Grid grid) {
        return quantity.symbol() + ":"
                + (onBranch()
                        ? grid.branchName(branch, bus)
                        : grid.buses().get(bus).id());
    }
}
