package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.vigil.detection.Movement;
import org.gridvigil.internal.vigil.detection.MovementDetector;
import org.gridvigil.internal.vigil.recover.Recovery;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.MeanModel;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.internal.vigil.track.DistrustedMeters;
import org.gridvigil.meter.Meter;
import org.junit.jupiter.api.Test;

/** The pipeline runs unchanged on a residual model that knows nothing of grids. */
class ResidualModelSeamTest {
    @Test
    void aBiasedMeterIsNamedUndoneAndReleasedUnderAnotherModel() {
        Grid grid = TestGrids.chain(2);
        Meter flow = Meter.named("P:1-2", grid, 0.01);
        List<Meter> meters = IntStream.range(0, 8)
                .mapToObj(copy -> new Meter("copy" + copy, flow.site(), flow.unit(), flow.base(), flow.sigma()))
                .toList();
        Setup setup = Setup.builder(grid, meters).build();
        Diagnoser detector = VigilFactory.create(setup, (corrected, tolerances, budget) -> {
            MeanModel model = new MeanModel(corrected.setup(), tolerances);
            return new ModelParts(model, new NoMovement(), List.of(), new MeanRecovery(model));
        });

        SplittableRandom random = new SplittableRandom(1);
        Interval interval = new Interval(setup);
        for (int step = 1; step <= 150; step++) {
            double truth = Math.sin(step);
            double[] row = DoubleStream.generate(() -> random.nextGaussian(truth, 0.01))
                    .limit(8)
                    .toArray();
            boolean attacked = step >= 50 && step < 100;
            row[5] += attacked ? 0.3 : 0;
            interval.clear();
            interval.add(row);
            detector.update(interval);

            // The mean of seven meters has σ = 0.0038, and with the biased one it would be 0.0375 too high.
            assertThat(detector.estimate().orElseThrow().reading(5)).isCloseTo(truth, within(0.018));
            if (attacked) {
                Finding finding = detector.findings().get(0);
                assertThat(finding.since()).isEqualTo(50);
                assertThat(finding.meters())
                        .extracting(accused -> accused.meter().id())
                        .containsExactly("copy5");
            } else if (step < 50 || step > 125) {
                assertThat(detector.findings()).isEmpty();
            }
        }
    }

    private record NoMovement() implements MovementDetector {
        @Override
        public void beginInterval() {}

        @Override
        public void forgetLastFrame() {}

        @Override
        public Optional<Movement> update(ScreenedFrame frame) {
            return Optional.empty();
        }

        @Override
        public Statistic statistic() {
            return new Statistic("none", 0, 1);
        }

        @Override
        public double score() {
            return 0;
        }

        @Override
        public void archive(Archive archive) {}
    }

    private record MeanRecovery(MeanModel model) implements Recovery {
        @Override
        public void update(ScreenedFrame frame, FittedFrame fit, Optional<DistrustedMeters> distrusted) {}

        @Override
        public List<String> busesUnobservedBy(long incident) {
            return List.of();
        }

        @Override
        public void archive(Archive archive) {}

        @Override
        public double angle(int bus) {
            return 0;
        }

        @Override
        public double magnitude(int bus) {
            return 1;
        }

        @Override
        public double reading(int meter) {
            return model.mean();
        }
    }
}
