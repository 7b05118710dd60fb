package org.gridvigil.simulation;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An attack that sends something else in place of a meter's readings. */
class Substitution implements Tampering {
    /** What is sent. */
    @FunctionalInterface
    interface Forgery {
        double of(Stage stage, int meter);
    }

    private final Targets targets;
    private final Forgery forgery;
    private final SplittableRandom random;
    private final boolean[] hit;

    Substitution(Targets targets, Forgery forgery, SplittableRandom random) {
        this.targets = targets;
        this.forgery = forgery;
        this.random = random;
        hit = new boolean[targets.size()];
    }

    /** Returns an attack that sends the last {@code rows} rows from before it, over and over. One row is a freeze. */
    static Tampering replaying(Targets targets, int rows, SplittableRandom random) {
        Tape tape = new Tape(targets, rows);
        return new Substitution(targets, (stage, meter) -> tape.play(meter), random) {
            private boolean recording = true;

            @Override
            public void begin(Stage stage, long age) {
                super.begin(stage, age);
                recording = false;
            }

            @Override
            public void rest(Stage stage) {
                recording = true;
            }

            @Override
            public void watch(Stage stage) {
                tape.advance(stage.readings(), recording);
            }
        };
    }

    @Override
    public void begin(Stage stage, long age) {
        for (int index = 0; index < hit.length; index++) {
            hit[index] = targets.draw(random);
        }
    }

    @Override
    public void corrupt(Stage stage) {
        for (int index = 0; index < hit.length; index++) {
            if (hit[index]) {
                stage.replace(targets.meter(index), forgery.of(stage, targets.meter(index)));
            }
        }
    }

    /** The latest honest rows of the targets. */
    private static final class Tape {
        private final Targets targets;
        private final int length;
        private final Deque<Map<Integer, Double>> rows = new ArrayDeque<>();

        Tape(Targets targets, int length) {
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

        double play(int meter) {
            return rows.getLast().getOrDefault(meter, Double.NaN);
        }
    }
}
