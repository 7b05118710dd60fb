package org.gridvigil.internal.vigil;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.checkpoint.Format1;
import org.gridvigil.internal.vigil.track.SetupAdvice;

/** The {@link Pipeline} as a detector: it counts steps and frames, and answers a monitor's questions from the stages. */
final class VigilDetector implements Diagnoser {
    private final Setup setup;
    private final Pipeline pipeline;
    private long steps;
    private long frames;

    VigilDetector(Setup setup, Pipeline pipeline) {
        this.setup = setup;
        this.pipeline = pipeline;
    }

    @Override
    public boolean update(Interval interval) {
        pipeline.beginInterval(interval, ++steps);
        for (int row = 0; row < interval.rows(); row += pipeline.screen().rowsPerFrame()) {
            pipeline.process(interval, row, ++frames, steps);
        }
        return pipeline.tests().fired() || pipeline.tracker().firedWithoutThreshold();
    }

    @Override
    public List<Statistic> statistics() {
        return pipeline.tests().statistics();
    }

    @Override
    public double score() {
        return pipeline.tracker().firedWithoutThreshold()
                ? Double.POSITIVE_INFINITY
                : pipeline.tests().score();
    }

    @Override
    public List<Finding> findings() {
        return pipeline.findings();
    }

    @Override
    public Optional<String> advice() {
        Optional<SetupAdvice> advice = pipeline.tracker().advice();
        return advice.isEmpty()
                ? Optional.empty()
                : Optional.of(pipeline.reporter().words(advice.get()));
    }

    @Override
    public Optional<Estimate> estimate() {
        return Optional.of(pipeline.recovery());
    }

    @Override
    public Map<String, Object> trace() {
        Map<String, Object> columns = Diagnoser.super.trace();
        columns.put("chi-square", pipeline.fitter().residuals().chiSquare());
        columns.put("degrees-of-freedom", pipeline.fitter().residuals().freedom());
        columns.put("suspects", pipeline.tracker().suspects());
        return columns;
    }

    @Override
    public void archive(Archive given) {
        Archive archive = Format1.vigil(given, setup);
        archive.section("vigil", 1, version -> {
            steps = archive.keep(steps);
            frames = archive.keep(frames);
            pipeline.archive(archive);
        });
    }
}
