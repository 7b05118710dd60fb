package org.gridvigil.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.Voltage;
import org.gridvigil.internal.sparse.FactorPattern;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.RowPattern;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/**
 * What does not change while a grid is watched: which states each meter depends on, and which are held fixed.
 *
 * <p>The state holds every bus's angle and then, for AC, every magnitude. A meter's row lists its own bus first. Rows
 * cover open branches too, so switching changes values and never the pattern. Immutable, and shared between threads.
 */
public final class Layout {
    /** Where an island's angles are counted from. */
    public enum Origin {
        /** Always its reference bus. */
        REFERENCE_BUS,
        /**
         * The time reference of its angle meters, if it has any. The angle of the reference bus is then unknown too.
         */
        SHARED_CLOCK
    }

    private final Grid grid;
    private final List<Site> sites;
    private final ModelKind kind;
    private final Islands islands;
    private final RowPattern pattern;
    private final boolean[] pinned;
    private final boolean[] modelled;
    private final int firstEquation;
    private final int[] angleMeters;
    private final int[] statusMeters;
    private final FactorPattern factorPattern;

    /** For each bus, the power and current meters that are there. */
    private final int[][] flowMetersAt;

    public Layout(Setup setup, Origin origin) {
        this(
                setup.grid(),
                setup.meters().stream().map(Meter::site).toList(),
                setup.model(),
                origin,
                Equations.metersAmong(setup.meters()));
    }

    public Layout(Grid grid, List<Site> sites, ModelKind kind, Origin origin) {
        this(grid, sites, kind, origin, sites.size());
    }

    private Layout(Grid grid, List<Site> sites, ModelKind kind, Origin origin, int firstEquation) {
        this.firstEquation = firstEquation;
        this.grid = grid;
        this.sites = List.copyOf(sites);
        this.kind = kind;
        modelled = new boolean[sites.size()];
        for (int meter = 0; meter < modelled.length; meter++) {
            modelled[meter] = isModelled(kind, quantity(meter));
        }
        angleMeters = metersWhere(meter -> modelled[meter] && quantity(meter).isAngle());
        statusMeters = metersWhere(meter -> quantity(meter) == Quantity.STATUS);
        BitSet switched = new BitSet();
        Arrays.stream(statusMeters).forEach(meter -> switched.set(site(meter).branch()));
        // A reported branch may close at any time, so the two sides of it cannot each have a fixed angle.
        islands = new Islands(grid, branch -> grid.isLive(branch) || switched.get(branch));
        pinned = new boolean[buses() * (kind.isLinear() ? 1 : 2)];
        for (int island = 0; island < islands.count(); island++) {
            pinned[islands.reference(island)] = true;
        }
        if (origin == Origin.SHARED_CLOCK) {
            for (int meter : angleMeters) {
                pinned[islands.referenceOf(site(meter).bus())] = false;
            }
        }
        pattern = new RowPattern(
                IntStream.range(0, sites.size()).mapToObj(this::statesOf).toArray(int[][]::new), pinned.length);
        factorPattern = new FactorPattern(pattern, !kind.isLinear());
        flowMetersAt = new int[buses()][0];
        Arrays.stream(metersWhere(meter -> modelled[meter]
                        && quantity(meter) != Quantity.VOLTAGE
                        && quantity(meter) != Quantity.VOLTAGE_ANGLE))
                .boxed()
                .collect(Collectors.groupingBy(meter -> site(meter).bus()))
                .forEach((bus, meters) -> flowMetersAt[bus] =
                        meters.stream().mapToInt(Integer::intValue).toArray());
    }

    private int[] metersWhere(IntPredicate condition) {
        return IntStream.range(0, sites.size()).filter(condition).toArray();
    }

    private int[] statesOf(int meter) {
        int bus = site(meter).bus();
        if (!modelled[meter]) {
            return new int[0];
        }
        if (quantity(meter) == Quantity.VOLTAGE_ANGLE || quantity(meter) == Quantity.VOLTAGE) {
            return new int[] {quantity(meter) == Quantity.VOLTAGE ? buses() + bus : bus};
        }
        Set<Integer> around = new LinkedHashSet<>(List.of(bus));
        branchesOf(meter)
                .forEach(branch -> around.add(grid.branches().get(branch).other(bus)));
        int stride = kind.isLinear() ? 1 : 2;
        int[] states = new int[stride * around.size()];
        int next = 0;
        for (int near : around) {
            for (int part = 0; part < stride; part++) {
                states[next++] = part * buses() + near;
            }
        }
        return states;
    }

    /** Returns the branches whose flows a power or current meter adds up. */
    public List<Integer> branchesOf(int meter) {
        Site site = site(meter);
        return site.onBranch() ? List.of(site.branch()) : grid.branchesAt(site.bus());
    }

    /** Returns a meter's bus, and the far bus of its branch if it is on one. */
    public IntStream busesOf(int meter) {
        return Neighbourhoods.busesOf(site(meter), grid);
    }

    /** Returns the meters that read a branch's flow: its own, and the injections at its ends. */
    public int[] metersSeeing(int branch) {
        Branch ends = grid.branches().get(branch);
        return IntStream.concat(Arrays.stream(flowMetersAt[ends.from()]), Arrays.stream(flowMetersAt[ends.to()]))
                .filter(meter -> !site(meter).onBranch() || site(meter).branch() == branch)
                .toArray();
    }

    /** Returns the meters of the power that is injected at a bus. */
    public int[] injectionsAt(int bus) {
        return Arrays.stream(flowMetersAt[bus])
                .filter(meter -> !site(meter).onBranch())
                .toArray();
    }

    /** Returns the entry of a meter's row that belongs to a bus's angle. */
    public int entryOf(int meter, int bus) {
        int entry = pattern.start(meter);
        while (pattern.column(entry) != bus) {
            entry++;
        }
        return entry;
    }

    /** Returns a model with every branch as the grid file has it. */
    public MeasurementModel newModel() {
        return kind.isLinear() ? new DcModel(this) : new AcModel(this);
    }

    public GainMatrix newGain() {
        return new GainMatrix(factorPattern);
    }

    /** Returns the grid file's operating point, with each island's reference angle at 0. */
    public double[] fileState() {
        double[] state = flatState();
        for (int bus = 0; bus < buses(); bus++) {
            Voltage voltage = grid.buses().get(bus).voltage();
            state[bus] = voltage.angle()
                    - grid.buses().get(islands.referenceOf(bus)).voltage().angle();
            if (!kind.isLinear() && voltage.magnitude() > 0.5 && voltage.magnitude() < 1.5) {
                state[buses() + bus] = voltage.magnitude();
            }
        }
        return withVectorGroups(state);
    }

    /** Returns the state with no load: every magnitude 1, and every angle 0 but for the transformers' vector groups. */
    public double[] flatState() {
        double[] state = new double[states()];
        Arrays.fill(state, buses(), states(), 1);
        return withVectorGroups(state);
    }

    /** A linear fit needs no start, and its model may have no shifts. */
    private double[] withVectorGroups(double[] state) {
        if (!kind.isLinear()) {
            VectorGroups.addMissingShifts(grid, islands, state);
        }
        return state;
    }

    public Grid grid() {
        return grid;
    }

    public ModelKind kind() {
        return kind;
    }

    public Islands islands() {
        return islands;
    }

    public RowPattern pattern() {
        return pattern;
    }

    public int buses() {
        return grid.buses().size();
    }

    public int states() {
        return pinned.length;
    }

    public int meters() {
        return modelled.length;
    }

    /** Returns the position of the first {@linkplain Equations equation}, which is the number of real meters. */
    public int firstEquation() {
        return firstEquation;
    }

    public boolean isEquation(int row) {
        return row >= firstEquation;
    }

    public Site site(int meter) {
        return sites.get(meter);
    }

    public Quantity quantity(int meter) {
        return sites.get(meter).quantity();
    }

    public boolean isPinned(int state) {
        return pinned[state];
    }

    /** Returns whether the meter is a function of the state under this model. A status or a position is not. */
    public boolean isModelled(int meter) {
        return modelled[meter];
    }

    /** Returns whether a set-up's meter is a function of the state, for code that has no layout. */
    public static boolean isModelled(Setup setup, int meter) {
        return isModelled(setup.model(), setup.meters().get(meter).quantity());
    }

    private static boolean isModelled(ModelKind kind, Quantity quantity) {
        return kind.uses(quantity) && !quantity.isSetting();
    }

    /** Returns the ids of some buses. */
    public List<String> busIds(List<Integer> buses) {
        return buses.stream().map(bus -> grid.buses().get(bus).id()).toList();
    }

    public int[] angleMeters() {
        return angleMeters.clone();
    }

    public int[] statusMeters() {
        return statusMeters.clone();
    }
}
