package org.gridvigil.simulation;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The paper's attack model, y = hx + w + a + n: false data a and jamming n, each drawn anew for every step. */
final class Injection implements Disturbance {
    /** The size of one part of the attack on a meter, per unit. */
    @FunctionalInterface
    interface Size {
        double of(int meter, long age);
    }

    /** The distribution of jamming noise, scaled to variance 1. */
    interface Noise {
        default void beginRow() {}

        double next();
    }

    private final Targets targets;
    private final @Nullable Size bias;
    private final @Nullable Size variance;
    private final Noise noise;
    private final SplittableRandom random;
    private final double[] biases;
    private final double[] deviations;

    Injection(Targets targets, @Nullable Size bias, @Nullable Size variance, Noise noise, SplittableRandom random) {
        this.targets = targets;
        this.bias = bias;
        this.variance = variance;
        this.noise = noise;
        this.random = random;
        biases = new double[targets.size()];
        deviations = new double[targets.size()];
    }

    /** Returns Gaussian noise with the same correlation between any two meters. */
    static Noise correlated(double correlation, SplittableRandom random) {
        return new Noise() {
            private double common;

            @Override
            public void beginRow() {
                common = Math.sqrt(correlation) * random.nextGaussian();
            }

            @Override
            public double next() {
                return common + Math.sqrt(1 - correlation) * random.nextGaussian();
            }
        };
    }

    /** Returns noise whose whole power comes in bursts, on a share of the samples. */
    static Noise impulsive(double share, SplittableRandom random) {
        return () -> random.nextDouble() < share ? random.nextGaussian() / Math.sqrt(share) : 0;
    }

    @Override
    public void beginActiveStep(SimulatedGrid simulated, long age) {
        for (int index = 0; index < biases.length; index++) {
            int meter = targets.meter(index);
            biases[index] = bias != null && targets.draw(random) ? bias.of(meter, age) : 0;
            double added = variance != null && targets.draw(random) ? variance.of(meter, age) : 0;
            deviations[index] = Math.sqrt(added);
            if (biases[index] != 0 || added != 0) {
                simulated.recordAttack(meter, biases[index], added);
            }
        }
    }

    @Override
    public void corrupt(SimulatedGrid simulated) {
        noise.beginRow();
        double[] readings = simulated.readings();
        for (int index = 0; index < biases.length; index++) {
            readings[targets.meter(index)] +=
                    biases[index] + (deviations[index] == 0 ? 0 : deviations[index] * noise.next());
        }
    }
}
