package org.gridvigil.simulation;

/** The injection a = h(x + c) − h(x), which is a = Hc on a linear model: the meters agree on a false state. */
final class CoordinatedInjection implements Disturbance {
    private final int bus;
    private final double angle;
    private final long rampSteps;
    private final double[] falseReadings;
    private double shift;

    CoordinatedInjection(int bus, double angle, long rampSteps, int meters) {
        this.bus = bus;
        this.angle = angle;
        this.rampSteps = rampSteps;
        falseReadings = new double[meters];
    }

    @Override
    public void beginActiveStep(SimulatedGrid simulated, long age) {
        shift = angle * Math.min(1, (age + 1.0) / rampSteps);
    }

    @Override
    public void corrupt(SimulatedGrid simulated) {
        double[] falseState = simulated.state().clone();
        falseState[bus] += shift;
        simulated.read(falseState, falseReadings);
        for (int meter = 0; meter < falseReadings.length; meter++) {
            double added = falseReadings[meter] - simulated.reading(meter);
            if (Math.abs(added) > 0) {
                simulated.replace(meter, simulated.readings()[meter] + added);
            }
        }
    }
}
