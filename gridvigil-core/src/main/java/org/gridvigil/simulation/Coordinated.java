package org.gridvigil.simulation;

/** The injection a = h(x + c) − h(x), which is a = Hc on a linear model: the meters agree on a false state. */
final class Coordinated implements Tampering {
    private final int bus;
    private final double angle;
    private final long rampSteps;
    private final double[] falseReadings;
    private double shift;

    Coordinated(int bus, double angle, long rampSteps, int meters) {
        this.bus = bus;
        this.angle = angle;
        this.rampSteps = rampSteps;
        falseReadings = new double[meters];
    }

    @Override
    public void begin(Stage stage, long age) {
        shift = angle * Math.min(1, (age + 1.0) / rampSteps);
    }

    @Override
    public void corrupt(Stage stage) {
        double[] falseState = stage.state().clone();
        falseState[bus] += shift;
        stage.read(falseState, falseReadings);
        for (int meter = 0; meter < falseReadings.length; meter++) {
            double added = falseReadings[meter] - stage.reading(meter);
            if (Math.abs(added) > 0) {
                stage.replace(meter, stage.readings()[meter] + added);
            }
        }
    }
}
