package org.gridvigil.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.internal.sparse.RowPattern;
import org.jspecify.annotations.Nullable;

/** The function h from a state to every meter's reading, for the network as it is now set. Not thread-safe. */
public abstract sealed class MeasurementModel permits DcModel, AcModel {
    /**
     * A smaller impedance is raised to this, per unit. The difference is too small to measure, and the gain matrix
     * stays solvable.
     */
    public static final double MIN_IMPEDANCE = 1e-6;

    /** The step of a numerical derivative. It is small enough to be linear, and far above the rounding error. */
    private static final double DIFFERENCE_STEP = 1e-6;

    final Layout layout;
    final RowPattern pattern;
    final double[] jacobian;
    private final boolean[] closed;
    private final int[] pinnedEntries;
    private final Map<Place, Double> positions = new TreeMap<>();
    private List<BusSection> sections = List.of();
    private long topologyVersion;

    MeasurementModel(Layout layout) {
        this.layout = layout;
        pattern = layout.pattern();
        jacobian = new double[pattern.entries()];
        closed = new boolean[layout.grid().branches().size()];
        for (int branch = 0; branch < closed.length; branch++) {
            closed[branch] = layout.grid().isLive(branch);
        }
        pinnedEntries = IntStream.range(0, jacobian.length)
                .filter(entry -> layout.isPinned(layout.pattern().column(entry)))
                .toArray();
    }

    public Layout layout() {
        return layout;
    }

    /** Overwrites {@code readings} with h(state). */
    public abstract void evaluate(double[] state, double[] readings);

    /** Returns the live values of H at the state last evaluated, with the columns of pinned states zero. */
    public double[] jacobian() {
        return jacobian;
    }

    /** Recomputes one meter's coefficients from the network as it is now set. */
    abstract void connect(int meter);

    /** Returns one meter's reading in a state, with a current in polar form. It changes nothing. */
    abstract double valueOf(int meter, double[] state);

    abstract Power flowIntoClosed(int branch, int bus, double[] state);

    /** Returns the power that leaves a bus through those of some branches that are closed, in a state. */
    public final Power outflow(int bus, List<Integer> branches, double[] state) {
        return branches.stream()
                .filter(this::isClosed)
                .map(branch -> flowIntoClosed(branch, bus, state))
                .reduce(
                        Power.ZERO,
                        (sum, flow) -> new Power(sum.active() + flow.active(), sum.reactive() + flow.reactive()));
    }

    /** Recomputes all coefficients. */
    void connect() {
        for (int meter = 0; meter < layout.meters(); meter++) {
            connect(meter);
        }
    }

    /** Recomputes some meters' coefficients. A linear model's fits notice that only by the version. */
    private void reconnect(int[] meters) {
        Arrays.stream(meters).forEach(this::connect);
        if (layout.kind().isLinear()) {
            clearPinnedColumns();
            topologyVersion++;
        }
    }

    /** Returns a branch with its present tap and shift. */
    final Branch branch(int index) {
        Branch stated = layout.grid().branches().get(index);
        if (positions.isEmpty()) {
            return stated;
        }
        PiModel model = stated.model();
        return stated.withModel(new PiModel(
                model.resistance(),
                model.reactance(),
                model.fromShunt(),
                model.toShunt(),
                position(Control.Kind.TAP, index),
                position(Control.Kind.SHIFT, index)));
    }

    /** Returns the section of a split bus at which a branch ends, or null if it ends at the bus itself. */
    final @Nullable BusSection sectionAt(int branch, int bus) {
        for (int index = 0; index < sections.size(); index++) {
            BusSection section = sections.get(index);
            if (section.bus() == bus && section.branches().contains(branch)) {
                return section;
            }
        }
        return null;
    }

    /** Returns the present tap or shift of a branch, or the shunt susceptance of a bus. */
    public final double position(Control.Kind kind, int element) {
        Double set = positions.isEmpty() ? null : positions.get(new Place(kind, element));
        return set == null ? kind.statedIn(layout.grid(), element) : set;
    }

    /** Sets the tap or shift of a branch, or the shunt susceptance of a bus. */
    public final void setPosition(Control.Kind kind, int element, double position) {
        if (position != position(kind, element)) {
            positions.put(new Place(kind, element), position);
            reconnect(metersSeeing(kind, element));
        }
    }

    private int[] metersSeeing(Control.Kind kind, int element) {
        return kind == Control.Kind.SHUNT ? layout.injectionsAt(element) : layout.metersSeeing(element);
    }

    /** Returns the derivatives of the readings in a tap, a shift or a shunt. */
    public final Direction direction(Control.Kind kind, int element, double[] state) {
        Place place = new Place(kind, element);
        Double set = positions.get(place);
        double present = position(kind, element);
        return difference(
                metersSeeing(kind, element),
                state,
                () -> positions.put(place, present + DIFFERENCE_STEP),
                () -> positions.compute(place, (key, moved) -> set));
    }

    /** Returns the derivatives of the readings in a section's angle, or else in its ratio. It need not be split yet. */
    public final Direction direction(BusSection section, boolean inAngle, double[] state) {
        List<BusSection> present = sections;
        BusSection moved = section.at(
                section.ratio() + (inAngle ? 0 : DIFFERENCE_STEP), section.angle() + (inAngle ? DIFFERENCE_STEP : 0));
        return difference(
                metersSeeing(List.of(section)),
                state,
                () -> sections =
                        Stream.concat(Stream.of(moved), present.stream()).toList(),
                () -> sections = present);
    }

    private Direction difference(int[] meters, double[] state, Runnable change, Runnable undo) {
        double[] slopes = new double[meters.length];
        Arrays.setAll(slopes, index -> valueOf(meters[index], state));
        change.run();
        Arrays.stream(meters).forEach(this::connect);
        Arrays.setAll(slopes, index -> Angles.wrap(valueOf(meters[index], state) - slopes[index]) / DIFFERENCE_STEP);
        undo.run();
        Arrays.stream(meters).forEach(this::connect);
        clearPinnedColumns();
        return new Direction(meters, slopes);
    }

    /** Returns about how much apparent power a branch carries in a state, per unit. */
    public final double apparentFlow(int index, double[] state) {
        if (!closed[index]) {
            return 0;
        }
        Branch branch = branch(index);
        PiModel model = branch.model();
        int buses = layout.buses();
        // |S| ≈ |V_from / t − V_to| / |z|, at voltages near 1
        double turn = Angles.wrap(state[branch.from()] - state[branch.to()] - model.shift());
        double drop =
                layout.kind().isLinear() ? 0 : state[buses + branch.from()] / model.tap() - state[buses + branch.to()];
        return Math.hypot(turn, drop) / Math.max(MIN_IMPEDANCE, Math.hypot(model.resistance(), model.reactance()));
    }

    /** Returns the split buses. */
    public final List<BusSection> sections() {
        return sections;
    }

    /** Splits these buses, and no others. */
    public final void setSections(List<BusSection> split) {
        if (!split.equals(sections)) {
            int[] meters = metersSeeing(
                    Stream.concat(sections.stream(), split.stream()).toList());
            sections = List.copyOf(split);
            reconnect(meters);
        }
    }

    private int[] metersSeeing(List<BusSection> split) {
        return split.stream()
                .flatMap(section -> section.branches().stream())
                .flatMapToInt(branch -> Arrays.stream(layout.metersSeeing(branch)))
                .distinct()
                .toArray();
    }

    /** Returns a copy of the positions and the split buses. */
    public final NetworkSettings settings() {
        return new NetworkSettings(Map.copyOf(positions), sections);
    }

    /** Sets all positions and split buses. */
    public final void adopt(NetworkSettings settings) {
        for (Place place : List.copyOf(positions.keySet())) {
            if (!settings.positions().containsKey(place)) {
                setPosition(place.kind(), place.element(), place.kind().statedIn(layout.grid(), place.element()));
            }
        }
        settings.positions().forEach((place, position) -> setPosition(place.kind(), place.element(), position));
        setSections(settings.sections());
    }

    final void clearPinnedColumns() {
        for (int entry : pinnedEntries) {
            jacobian[entry] = 0;
        }
    }

    public final boolean isClosed(int branch) {
        return closed[branch];
    }

    public final void setClosed(int branch, boolean isClosed) {
        if (closed[branch] != isClosed) {
            closed[branch] = isClosed;
            topologyVersion++;
            connect();
        }
    }

    /** Sets every branch at once, and recomputes the coefficients once. */
    public final void setClosed(IntPredicate isClosed) {
        boolean changed = false;
        for (int branch = 0; branch < closed.length; branch++) {
            boolean wanted = isClosed.test(branch);
            changed |= closed[branch] != wanted;
            closed[branch] = wanted;
        }
        if (changed) {
            topologyVersion++;
            connect();
        }
    }

    /** Returns a number that changes whenever a branch is switched. */
    public final long topologyVersion() {
        return topologyVersion;
    }

    public final void archive(Archive archive) {
        archive.section("branches", 1, version -> {
            archive.keep(closed);
            topologyVersion = archive.keep(topologyVersion);
        });
        archive.section(
                "network-settings", 1, version -> adoptQuietly(settings().archive(archive)));
        if (archive.isRestoring()) {
            connect();
        }
    }

    private void adoptQuietly(NetworkSettings settings) {
        positions.clear();
        positions.putAll(settings.positions());
        sections = settings.sections();
    }
}
