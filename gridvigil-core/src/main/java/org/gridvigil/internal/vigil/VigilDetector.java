package org.gridvigil.internal.vigil;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.checkpoint.Format1;
import org.gridvigil.internal.estimation.ZeroInjections;
import org.gridvigil.internal.vigil.report.ZeroInjectionWords;
import org.gridvigil.internal.vigil.track.SetupAdvice;
import org.gridvigil.meter.Site;

/** The {@link Pipeline} as a detector: it counts steps and frames, and answers a monitor's questions from the stages. */
final class VigilDetector implements Diagnoser {
    private final Setup setup;
    private final Function<List<Site>, Pipeline> pipelines;
    private List<Site> equations;
    private Pipeline pipeline;
    private long steps;
    private long frames;

    /** {@code pipelines} makes the stages for some zero injections. */
    VigilDetector(Setup setup, Function<List<Site>, Pipeline> pipelines) {
        this.setup = setup;
        this.pipelines = pipelines;
        equations = ZeroInjections.of(setup);
        pipeline = pipelines.apply(equations);
    }

    @Override
    public boolean update(Interval interval) {
        pipeline.beginInterval(interval, ++steps);
        for (int row = 0; row < interval.rows(); row += pipeline.screen().rowsPerFrame()) {
            pipeline.process(interval, row, ++frames, steps);
        }
        // An alarm that something routine has explained, or may yet explain, is none.
        boolean fired = pipeline.tests().fired() || pipeline.tracker().firedWithoutThreshold();
        return pipeline.tracker().openedIncident()
                || hasUnexpectedLoad()
                || (fired && !pipeline.tracker().isQuiet());
    }

    private boolean hasUnexpectedLoad() {
        return !pipeline.fitter().unexpectedLoads().isEmpty();
    }

    @Override
    public List<Notice> notices() {
        return pipeline.reporter().notices(pipeline.tracker().routineEvents(), steps);
    }

    @Override
    public OptionalDouble watchedShare() {
        return OptionalDouble.of(pipeline.fitter().watchedShare(pipeline.tracker()::isSuspected));
    }

    @Override
    public List<Statistic> statistics() {
        return pipeline.tests().statistics();
    }

    @Override
    public double score() {
        return pipeline.tracker().firedWithoutThreshold() || hasUnexpectedLoad()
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
        Optional<String> words = advice.isEmpty()
                ? Optional.empty()
                : Optional.of(pipeline.reporter().words(advice.get()));
        List<String> buses = pipeline.screen().equations().contradictedBuses();
        return buses.isEmpty()
                ? words
                : Optional.of(ZeroInjectionWords.contradicted(buses)
                        + words.map(more -> " Also: " + more).orElse(""));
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
            archiveWithEquations(archive);
        });
    }

    /**
     * The stages' arrays have a place for each equation, so a restored detector has the rows of the saved one. Those may
     * be none, or those of a grid file with other loads. The ones that this set-up does not have are dropped.
     */
    private void archiveWithEquations(Archive archive) {
        List<Site> saved = ZeroInjections.archive(archive, equations);
        Set<Site> allowed = Set.copyOf(archive.isRestoring() ? ZeroInjections.of(setup) : List.of());
        if (!saved.equals(equations)) {
            equations = saved;
            pipeline = pipelines.apply(saved);
        }
        pipeline.archive(archive);
        if (archive.isRestoring()) {
            pipeline.screen().equations().drop(site -> !allowed.contains(site));
        }
    }
}
