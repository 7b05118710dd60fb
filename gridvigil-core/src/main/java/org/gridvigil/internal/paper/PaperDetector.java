package org.gridvigil.internal.paper;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.checkpoint.Format1;
import org.gridvigil.internal.stats.AlarmEpisode;

/**
 * Algorithms 1 and 2 of Kurt, Yılmaz and Wang, "Real-Time Detection of Hybrid and Stealthy Cyber-Attacks in Smart
 * Grid". The paper stops at its first alarm; this re-arms the tests and goes on.
 */
final class PaperDetector implements Diagnoser {
    private static final String CAVEAT = "The paper's method names meters only roughly; vigil is made for that.";

    private final Setup setup;
    private final PaperStatistic[] tests;
    private final PaperSettings settings;
    private final LinearSystem system;
    private final FilterPair filters;
    private final SlidingChiSquared window;
    private final AttackEstimates estimates;
    private final AlarmEpisode episode = new AlarmEpisode();
    private long step;
    private long changePoint = 1;
    private double beta;
    private double cusum;
    private double innovationChiSquare;
    private double pearson;
    /** Whether the last interval fired. The tests are reset at the next one, so that their values can still be read. */
    private boolean fired;

    private boolean untested;

    PaperDetector(String name, List<PaperStatistic> tests, Setup setup) {
        this.setup = setup;
        this.tests = tests.toArray(PaperStatistic[]::new);
        system = new LinearSystem(name, setup);
        settings = PaperSettings.of(setup);
        filters = new FilterPair(system, settings.gamma(), settings.jamVariance());
        window = new SlidingChiSquared(settings.window(), settings.bins());
        estimates = new AttackEstimates(setup.meters());
    }

    @Override
    public boolean update(Interval interval) {
        if (fired) {
            cusum = 0;
            restart();
            window.refill();
        }
        system.read(interval, filters.clean().filter().state());
        if (++step == 1) {
            filters.start();
            return false;
        }
        untested = filters.clean().restart();
        if (untested) {
            // The test statistics keep their values. Only the filters start again.
            filters.reset();
            beta = 0;
            pearson = window.statistic();
            fired = false;
            return false;
        }
        beta = filters.step();
        // g = max(0, g + β)
        cusum = Math.max(0, cusum + beta);
        if (cusum == 0) {
            restart();
        } else {
            filters.recover();
            if (!episode.isOpen()) {
                estimates.add(filters);
            }
        }
        innovationChiSquare = filters.clean().innovationChiSquare();
        window.add(innovationChiSquare, filters.clean().samples());
        pearson = window.statistic();
        fired = false;
        for (PaperStatistic test : tests) {
            fired |= hasFired(test);
        }
        updateEpisode();
        return fired;
    }

    private void restart() {
        changePoint = step;
        filters.reset();
        if (!episode.isOpen()) {
            estimates.clear();
        }
    }

    private void updateEpisode() {
        if (fired) {
            if (!episode.isOpen()) {
                // The reset after an alarm copies the attacked state into the second filter, so later estimates would
                // be worse than these.
                estimates.keepSignificant(filters.clean().covariance(), setup.samples());
            }
            List<String> firedTests = Arrays.stream(tests)
                    .filter(this::hasFired)
                    .map(PaperStatistic::label)
                    .toList();
            episode.alarm(step, Math.min(step, changePoint + 1), firedTests);
        } else if (episode.isOpen()) {
            // A refilled window needs most of its length to fire again.
            boolean windowAlone = episode.tests().equals(List.of(PaperStatistic.CHI_SQUARED.label()));
            episode.quiet(step, windowAlone ? settings.window() : AlarmEpisode.USUAL_QUIET);
            if (!episode.isOpen()) {
                estimates.clear();
            }
        }
    }

    private double value(PaperStatistic test) {
        return switch (test) {
            case CUSUM -> cusum;
            case SHEWHART -> beta;
            case CHI_SQUARED -> pearson;
        };
    }

    private boolean hasFired(PaperStatistic test) {
        return value(test) >= test.threshold(settings);
    }

    @Override
    public List<Statistic> statistics() {
        return Arrays.stream(tests)
                .map(test -> new Statistic(test.label(), value(test), test.threshold(settings)))
                .toList();
    }

    @Override
    public double score() {
        for (int index = 1; index < tests.length; index++) {
            if (hasFired(tests[index])) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return value(tests[0]);
    }

    @Override
    public List<Finding> findings() {
        if (!episode.isOpen()) {
            return List.of();
        }
        return List.of(Finding.builder(0, Finding.Kind.ATTACK, episode.since())
                .tests(episode.tests())
                .meters(estimates.accusations())
                .note(CAVEAT)
                .build());
    }

    @Override
    public Optional<Estimate> estimate() {
        return Optional.of(filters.recovered());
    }

    @Override
    public Map<String, Object> trace() {
        Map<String, Object> columns = new LinkedHashMap<>();
        if (step < 2 || untested) {
            return columns;
        }
        columns.put("beta", beta);
        columns.put("g", cusum);
        columns.put("c", innovationChiSquare);
        columns.put("chi", pearson);
        columns.put("tau", changePoint);
        traceMeters(columns, "class:", classifier -> classifier.verdict().label());
        traceMeters(columns, "bias:", MeterClassifier::bias);
        traceMeters(columns, "variance:", MeterClassifier::variance);
        traceState(columns, "x0:", filters.clean().filter());
        traceState(columns, "x1:", filters.recovered());
        return columns;
    }

    private void traceMeters(Map<String, Object> columns, String prefix, Function<MeterClassifier, Object> value) {
        for (int meter = 0; meter < system.meters(); meter++) {
            columns.put(prefix + setup.meters().get(meter).id(), value.apply(filters.classifier(meter)));
        }
    }

    private void traceState(Map<String, Object> columns, String prefix, KalmanFilter filter) {
        for (int bus = 0; bus < system.layout().buses(); bus++) {
            if (!system.layout().isPinned(bus)) {
                columns.put(prefix + setup.grid().buses().get(bus).id(), filter.angle(bus));
            }
        }
    }

    @Override
    public void archive(Archive given) {
        Archive archive = Format1.paperDetector(given, setup);
        archive.section("paper-detector", 1, version -> {
            system.archive(archive);
            filters.archive(archive);
            window.archive(archive);
            estimates.archive(archive);
            episode.archive(archive);
            step = archive.keep(step);
            changePoint = archive.keep(changePoint);
            cusum = archive.keep(cusum);
            fired = archive.keep(fired);
        });
    }
}
