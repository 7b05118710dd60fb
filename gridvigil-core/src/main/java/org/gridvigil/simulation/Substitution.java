package org.gridvigil.simulation;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An attack that sends something else in place of a meter's readings. */
class Substitution implements Disturbance {
    /** Gives the value that is sent in place of a meter's reading. */
    @FunctionalInterface
    interface FalseReading {
        double of(SimulatedGrid simulated, int meter);
    }

    private final Targets targets;
    private final FalseReading falseReading;
    private final SplittableRandom random;
    private final boolean[] hit;

    Substitution(Targets targets, FalseReading falseReading, SplittableRandom random) {
        this.targets = targets;
        this.falseReading = falseReading;
        this.random = random;
        hit = new boolean[targets.size()];
    }

    /** Returns an attack that sends the last {@code rows} rows from before it, over and over. One row is a freeze. */
    static Disturbance replaying(Targets targets, int rows, SplittableRandom random) {
        ReplayBuffer buffer = new ReplayBuffer(targets, rows);
        return new Substitution(targets, (simulated, meter) -> buffer.replayed(meter), random) {
            private boolean recording = true;

            @Override
            public void beginActiveStep(SimulatedGrid simulated, long age) {
                super.beginActiveStep(simulated, age);
                recording = false;
            }

            @Override
            public void beginInactiveStep(SimulatedGrid simulated) {
                recording = true;
            }

            @Override
            public void observe(SimulatedGrid simulated) {
                buffer.advance(simulated.readings(), recording);
            }
        };
    }

    @Override
    public void beginActiveStep(SimulatedGrid simulated, long age) {
        for (int index = 0; index < hit.length; index++) {
            hit[index] = targets.draw(random);
        }
    }

    @Override
    public void corrupt(SimulatedGrid simulated) {
        for (int index = 0; index < hit.length; index++) {
            if (hit[index]) {
                simulated.replace(targets.meter(index), falseReading.of(simulated, targets.meter(index)));
            }
        }
    }

    /** The targets' latest rows from before the attack. */
    private static final class ReplayBuffer {
        private final Targets targets;
        private final int length;
        private final Deque<Map<Integer, Double>> rows = new ArrayDeque<>();

        ReplayBuffer(Targets targets, int length) {
            this.targets = targets;
            this.length = length;
        }

        void advance(double[] readings, boolean recording) {
            if (recording || rows.isEmpty()) {
                rows.add(IntStream.range(0, targets.size())
                        .map(targets::meter)
                        .boxed()
                        .collect(Collectors.toMap(meter -> meter, meter -> readings[meter])));
                if (rows.size() > length) {
                    rows.remove();
                }
            } else {
                rows.add(rows.remove());
            }
        }

        double replayed(int meter) {
            return rows.getLast().getOrDefault(meter, Double.NaN);
        }
    }
}
