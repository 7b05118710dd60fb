package org.gridvigil.simulation.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Site;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.FieldEvent;
import org.jspecify.annotations.Nullable;

/**
 * The true grid in one run: a power flow for each scan, while the load moves and the operator acts. Scan 0 is the first of
 * the day, and those of a history are negative. Not thread-safe.
 */
public final class OperatedGrid implements Trajectory {
    private final Plant plant;
    private final LoadCurve curve;
    private final Draws run;
    private final List<Site> sites;
    private final long firstScan;
    private final Injections injections;
    private final SwitchingPlan plan;
    private final Redispatch redispatch;
    private final @Nullable ScanSkew skew;
    private final TrueNetwork whole;
    private final BitSet outages = new BitSet();

    /** Trips and load steps that wait for the next scan. */
    private final List<Runnable> pending = new ArrayList<>();

    private TrueNetwork network;
    private @Nullable BusSplit split;
    private BitSet open = new BitSet();

    /** The index of each regulator's position. */
    private int[] steps = {};

    private double loadFactor = 1;
    private long scan;

    /** Starts a run that is read by the meters of {@code setup}, which may be the plant's earlier one. */
    public OperatedGrid(Plant plant, Setup setup, LoadCurve curve, long seed, long firstScan) {
        this.plant = plant;
        this.curve = curve;
        this.firstScan = firstScan;
        // The plant's seed may be the same number, and its draws must not repeat in the run.
        run = new Draws(seed).of("run");
        sites = setup.meters().stream().map(Meter::site).toList();
        injections = new Injections(setup.grid(), setup.model());
        plan = new SwitchingPlan(plant, run);
        redispatch = new Redispatch(plant, run);
        skew = plant.field().has(FieldEffect.SCAN_SKEW) ? new ScanSkew(setup, plant.draws(), run) : null;
        whole = new TrueNetwork(plant.trueGrid(), setup.model(), sites, null);
        network = whole;
        // Skew looks one scan back, so the run begins one scan early.
        scan = firstScan - 2;
        step(true);
    }

    @Override
    public double[] advance(boolean firstOfInterval) {
        step(false);
        return network.state();
    }

    private void step(boolean isFirst) {
        scan++;
        double[] levels = curve.levels(scan, run.of("load"));
        plan.advance(scan, outages);
        BitSet nextOpen = (BitSet) outages.clone();
        plan.openBranch().ifPresent(nextOpen::set);
        int[] nextSteps = nextSteps(curve.height(levels), isFirst);
        boolean switches = !pending.isEmpty()
                || !nextOpen.equals(open)
                || !Objects.equals(plan.split(), split)
                || !Arrays.equals(nextSteps, steps);
        double[] unswitched = null;
        if (skew != null && switches && !isFirst) {
            solve(levels);
            unswitched = exactReadings();
        }
        if (switches) {
            pending.forEach(Runnable::run);
            pending.clear();
            setNetwork(nextOpen, nextSteps, isFirst);
        }
        solve(levels);
        if (skew != null) {
            double[] now = exactReadings();
            skew.advance(scan, unswitched == null ? now : unswitched, now);
        }
    }

    /** A regulator moves by at most one position in a scan. */
    private int[] nextSteps(double height, boolean isFirst) {
        int[] next = new int[plant.regulators().size()];
        for (int index = 0; index < next.length; index++) {
            int target = plant.regulators().get(index).target(scan, height, run);
            next[index] = isFirst ? target : steps[index] + Integer.signum(target - steps[index]);
        }
        return next;
    }

    private void setNetwork(BitSet nextOpen, int[] nextSteps, boolean isFirst) {
        if (!Objects.equals(plan.split(), split)) {
            double[] state = network.state();
            open.stream().forEach(branch -> network.setClosed(branch, true));
            split = plan.split();
            network = split == null
                    ? whole
                    : new TrueNetwork(plant.trueGrid(), plant.setup().model(), sites, split);
            if (!isFirst) {
                network.startFrom(state);
            }
        }
        IntStream.concat(open.stream(), nextOpen.stream())
                .forEach(branch -> network.setClosed(branch, !nextOpen.get(branch)));
        open = nextOpen;
        steps = nextSteps;
        for (int index = 0; index < steps.length; index++) {
            Control control = plant.regulators().get(index).control();
            network.setPosition(control, control.positions().get(steps[index]));
        }
    }

    private void solve(double[] levels) {
        SplittableRandom fluctuation = run.of("fluctuation").at(scan).random();
        int buses = plant.trueGrid().buses().size();
        injections.setLoads(bus -> loadFactor
                * levels[(int) ((long) bus * levels.length / buses)]
                * (1 + Injections.FLUCTUATION * fluctuation.nextGaussian()));
        redispatch.apply(scan, injections);
        if (!network.solve(injections)) {
            throw Injections.unsolvable(plant.trueGrid(), Math.max(1, scan - firstScan + 1));
        }
    }

    private double[] exactReadings() {
        double[] readings = new double[sites.size()];
        network.read(network.state(), readings);
        return readings;
    }

    @Override
    public void setClosed(int branch, boolean closed) {
        outages.set(branch, !closed);
    }

    @Override
    public void setTripped(int bus, boolean tripped) {
        pending.add(() -> injections.setTripped(bus, tripped));
    }

    @Override
    public void setLoadFactor(double factor) {
        pending.add(() -> loadFactor = factor);
    }

    long scan() {
        return scan;
    }

    Draws run() {
        return run;
    }

    void read(double[] state, double[] result) {
        network.read(state, result);
    }

    /** Returns what a meter's reading is off by, because it was taken before the time of the scan. */
    double skewError(int meter) {
        return skew == null ? 0 : skew.error(meter);
    }

    /** Returns whether a branch's status now says that it is closed. */
    boolean isReportedClosed(int branch) {
        return plant.trueGrid().isLive(branch) && !outages.get(branch) && !plan.isReportedOpen(branch);
    }

    void addEvents(Set<FieldEvent> events) {
        events.addAll(plant.lasting());
        plan.addEvents(events);
        redispatch.addEvents(events);
    }

    Map<String, Double> positions() {
        Map<String, Double> positions = new LinkedHashMap<>();
        for (int index = 0; index < steps.length; index++) {
            Control control = plant.regulators().get(index).control();
            positions.put(control.name(plant.trueGrid()), control.positions().get(steps[index]));
        }
        return positions;
    }
}
