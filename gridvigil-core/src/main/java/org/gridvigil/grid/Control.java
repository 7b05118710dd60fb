package org.gridvigil.grid;

import java.util.List;

/**
 * A device that changes the network in steps while the grid is operated: a tap changer, a phase shifter or a switched
 * shunt.
 *
 * @param element the position of its branch in {@link Grid#branches()}, or for a shunt of its bus in {@link Grid#buses()}
 * @param positions all values that it can take, in ascending order: ratios as in {@link PiModel#tap}, radians as in
 *     {@link PiModel#shift}, or the whole shunt susceptance of the bus, per unit. A single one means that it never moves.
 */
public record Control(Kind kind, int element, List<Double> positions) {
    /** What a control changes. */
    public enum Kind {
        TAP,
        SHIFT,
        SHUNT;

        /** Returns the value that a grid states for one of its branches or buses. */
        public double statedIn(Grid grid, int element) {
            return switch (this) {
                case TAP -> grid.branches().get(element).model().tap();
                case SHIFT -> grid.branches().get(element).model().shift();
                case SHUNT -> grid.buses().get(element).shunt().susceptance();
            };
        }
    }

    /** Sorts the positions, and refuses a list that is empty or has one that is not finite. */
    public Control {
        if (positions.isEmpty() || !positions.stream().allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("a control needs finite positions: " + positions);
        }
        positions = positions.stream()
                .map(position -> position + 0.0)
                .sorted()
                .distinct()
                .toList();
    }

    /** Returns the name of its branch or bus, such as {@code 4-7} or {@code 9}. */
    public String place(Grid grid) {
        return kind == Kind.SHUNT ? grid.buses().get(element).id() : grid.branchName(element);
    }

    /** Returns the name of the meter that would report its position, such as {@code TAP:4-7}. */
    public String name(Grid grid) {
        return kind + ":" + place(grid);
    }

    /** Returns the position that is nearest to a value. */
    public double nearest(double value) {
        double best = positions.get(0);
        for (double position : positions) {
            best = Math.abs(position - value) < Math.abs(best - value) ? position : best;
        }
        return best;
    }

    /** Returns the mean distance between two neighbouring positions, or 0 if it has only one. */
    public double step() {
        return (positions.get(positions.size() - 1) - positions.get(0)) / Math.max(1, positions.size() - 1);
    }
}
