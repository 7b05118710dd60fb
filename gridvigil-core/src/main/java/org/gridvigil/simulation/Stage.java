package org.gridvigil.simulation;

import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Meter;

/** The simulated grid and its present row of readings, which attacks change, and the record of what they changed. */
final class Stage implements Estimate {
    private final Setup setup;
    private final MeasurementModel model;
    private final Layout layout;
    private final Trajectory trajectory;
    private final SplittableRandom noise;
    private final double turnPerRow;
    private final int[] angleMeters;
    private final int[] statusMeters;
    private final double[] sigmas;
    private final double[] state;
    private final double[] exact;
    private final double[] readings;
    private final double[] biases;
    private final double[] variances;
    private final BitSet touched = new BitSet();
    private final BitSet outages = new BitSet();
    private Consumer<double[]> disturbance = unchanged -> {};
    private double turn;

    Stage(Setup setup, MeasurementModel model, Trajectory trajectory, SplittableRandom noise, double turnPerRow) {
        this.setup = setup;
        this.model = model;
        this.trajectory = trajectory;
        this.noise = noise;
        this.turnPerRow = turnPerRow;
        layout = model.layout();
        angleMeters = layout.angleMeters();
        statusMeters = layout.statusMeters();
        sigmas = IntStream.range(0, layout.meters())
                .mapToDouble(meter ->
                        layout.isModelled(meter) ? setup.meters().get(meter).sigma() : Double.NaN)
                .toArray();
        state = layout.fileState();
        exact = new double[sigmas.length];
        readings = new double[sigmas.length];
        biases = new double[sigmas.length];
        variances = new double[sigmas.length];
    }

    void beginStep() {
        for (int meter = touched.nextSetBit(0); meter >= 0; meter = touched.nextSetBit(meter + 1)) {
            biases[meter] = 0;
            variances[meter] = 0;
        }
        touched.clear();
    }

    /** Moves the grid and takes an honest row. A meter that the model does not cover reads nothing. */
    void measure(boolean firstOfInterval) {
        System.arraycopy(trajectory.advance(firstOfInterval), 0, state, 0, state.length);
        disturbance.accept(state);
        turn = Angles.wrap(turn + turnPerRow);
        read(state, exact);
        for (int meter = 0; meter < readings.length; meter++) {
            readings[meter] = exact[meter] + sigmas[meter] * noise.nextGaussian();
        }
        for (int meter : statusMeters) {
            readings[meter] = model.isClosed(layout.site(meter).branch()) ? 1 : 0;
        }
    }

    /** Overwrites {@code result} with what noiseless meters would read now in some state. */
    void read(double[] someState, double[] result) {
        model.evaluate(someState, result);
        for (int meter : angleMeters) {
            result[meter] += turn;
        }
    }

    double[] finishRow() {
        for (int meter : angleMeters) {
            readings[meter] = Angles.wrap(readings[meter]);
        }
        return readings;
    }

    /** Returns the live true state. */
    double[] state() {
        return state;
    }

    /** Returns the live row, with the attacks so far. */
    double[] readings() {
        return readings;
    }

    Trajectory trajectory() {
        return trajectory;
    }

    /** Sets a change that is made to every true state from now on. */
    void disturb(Consumer<double[]> change) {
        disturbance = change;
    }

    /** Records what an attack adds to a meter in this step. */
    void note(int meter, double bias, double variance) {
        touched.set(meter);
        biases[meter] += bias;
        variances[meter] += variance;
    }

    /** Replaces a reading, and records its share of the step's mean change. */
    void replace(int meter, double reading) {
        double change = reading - readings[meter];
        note(meter, (layout.quantity(meter).isAngle() ? Angles.wrap(change) : change) / setup.samples(), 0);
        readings[meter] = reading;
    }

    void setOut(int branch, boolean out) {
        outages.set(branch, out);
        model.setClosed(branch, !out);
        trajectory.setClosed(branch, !out);
    }

    List<Planted> planted() {
        return Stream.concat(
                        touched.stream().mapToObj(index -> {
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
