package org.gridvigil.simulation;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.meter.Meter;
import org.gridvigil.simulation.internal.Instruments;
import org.gridvigil.simulation.internal.Trajectory;

/** The true state of a simulated grid and its present row of readings. It also records what attacks did to the row. */
final class SimulatedGrid implements Estimate {
    private final Setup setup;
    private final Layout layout;
    private final Trajectory trajectory;
    private final Instruments instruments;
    private final double turnPerRow;
    private final int[] angleMeters;
    private final double[] state;

    private final double[] exact;
    private final double[] readings;

    private final double[] biases;
    private final double[] variances;
    private final BitSet attackedMeters = new BitSet();
    private final BitSet outages = new BitSet();
    private final Set<FieldEvent> events = new LinkedHashSet<>();
    private Consumer<double[]> stateChange = unchanged -> {};
    private double angleRotation;

    SimulatedGrid(Setup setup, Layout layout, Trajectory trajectory, Instruments instruments, double turnPerRow) {
        this.setup = setup;
        this.layout = layout;
        this.trajectory = trajectory;
        this.instruments = instruments;
        this.turnPerRow = turnPerRow;
        angleMeters = layout.angleMeters();
        state = layout.fileState();
        exact = new double[layout.meters()];
        readings = new double[layout.meters()];
        biases = new double[layout.meters()];
        variances = new double[layout.meters()];
    }

    void beginStep() {
        for (int meter = attackedMeters.nextSetBit(0); meter >= 0; meter = attackedMeters.nextSetBit(meter + 1)) {
            biases[meter] = 0;
            variances[meter] = 0;
        }
        attackedMeters.clear();
        events.clear();
    }

    /**
     * Advances the state, and takes a noisy row with no attack in it. A meter that the model does not cover reads NaN.
     */
    void measure(boolean firstOfInterval) {
        System.arraycopy(trajectory.advance(firstOfInterval), 0, state, 0, state.length);
        stateChange.accept(state);
        angleRotation = Angles.wrap(angleRotation + turnPerRow);
        read(state, exact);
        instruments.send(exact, readings);
        instruments.addEvents(events);
    }

    /** Overwrites {@code result} with what noiseless meters would read now in some state. */
    void read(double[] someState, double[] result) {
        instruments.read(someState, result);
        for (int meter : angleMeters) {
            result[meter] += angleRotation;
        }
    }

    double[] finishRow() {
        for (int meter : angleMeters) {
            readings[meter] = Angles.wrap(readings[meter]);
        }
        return readings;
    }

    /** Returns the true state. The array is not a copy. */
    double[] state() {
        return state;
    }

    /** Returns the present row, with the attacks made so far. The array is not a copy, so attacks can change it. */
    double[] readings() {
        return readings;
    }

    Trajectory trajectory() {
        return trajectory;
    }

    /** Sets a change that is made to every true state from now on. */
    void setStateChange(Consumer<double[]> change) {
        stateChange = change;
    }

    /** Records what an attack adds to a meter in this step. */
    void recordAttack(int meter, double bias, double variance) {
        attackedMeters.set(meter);
        biases[meter] += bias;
        variances[meter] += variance;
    }

    /** Replaces a reading, and records its share of the step's mean change. */
    void replace(int meter, double reading) {
        double change = reading - readings[meter];
        recordAttack(meter, (layout.quantity(meter).isAngle() ? Angles.wrap(change) : change) / setup.samples(), 0);
        readings[meter] = reading;
    }

    void setOut(int branch, boolean out) {
        outages.set(branch, out);
        instruments.setClosed(branch, !out);
        trajectory.setClosed(branch, !out);
    }

    List<FieldEvent> events() {
        return List.copyOf(events);
    }

    Map<String, Double> positions() {
        return instruments.positions();
    }

    List<Planted> planted() {
        return Stream.concat(
                        attackedMeters.stream().mapToObj(index -> {
                            Meter meter = setup.meters().get(index);
                            return new Planted(
                                    meter.id(),
                                    biases[index] * meter.base(),
                                    variances[index] * meter.base() * meter.base());
                        }),
                        outages.stream()
                                .mapToObj(branch ->
                                        new Planted("S:" + setup.grid().branchName(branch), 0, 0)))
                .toList();
    }

    @Override
    public double angle(int bus) {
        return state[bus] - state[layout.islands().referenceOf(bus)];
    }

    @Override
    public double magnitude(int bus) {
        return layout.kind().isLinear() ? 1 : state[layout.buses() + bus];
    }

    @Override
    public double reading(int meter) {
        return layout.isModelled(meter) ? exact[meter] : Double.NaN;
    }
}
