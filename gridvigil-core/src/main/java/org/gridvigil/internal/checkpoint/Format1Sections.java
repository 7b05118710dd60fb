package org.gridvigil.internal.checkpoint;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.gridvigil.detect.Setup;

/**
 * The order and the lengths of the values in a checkpoint of format 1, and the section that each belongs to. Never change
 * it. The bare numbers below count the fields that the classes had then.
 */
final class Format1Sections {
    private final Format1Cursor in;
    private final Setup setup;
    private final Format1Sizes sizes;
    private final int meters;

    Format1Sections(Format1Cursor in, Setup setup) {
        this.in = in;
        this.setup = setup;
        sizes = Format1Sizes.of(setup);
        meters = setup.meters().size();
    }

    Section vigil() {
        ByteBuffer keys = in.numbers(1);
        Section history = section("history", this::history);
        Section branches = branches();
        Section statuses = statuses();
        ByteBuffer suspects = in.capture(this::suspects);
        ByteBuffer unobservedBuses = in.capture(in::texts);
        ByteBuffer attackKey = in.numbers(1);
        Section attack = section("attack", List.of(suspects, attackKey, in.numbers(1)), List.of());
        Section estimator = estimator();
        Section testedMeters = numbers("tested-meters", meters);
        List<Section> tests = residualTests();
        List<ByteBuffer> recoveryValues = List.of(in.numbers(3), unobservedBuses, attackKey);
        Section recover = section(
                "recover",
                recoveryValues,
                sizes.hasFallbackFilter() ? List.of(estimator(), numbers("fallback-filter", 1)) : List.of(estimator()));
        Section frozenMeters = section("frozen-meters", () -> {
            in.numbers(1 + 8L * meters);
            in.bitSet();
        });
        Section recentRows = numbers("recent-rows", sizes.recentRowValues());
        tests.add(numbers("state-jump", 3L * meters + 1));
        Section movement = section("movement", () -> {
            episode();
            in.texts();
            in.numbers(1);
        });
        Section recentStates = numbers("recent-states", 8L * sizes.states());
        Section topology = section("topology", this::topologyErrors);
        Section mismatch = section("model-mismatch", () -> {
            episode();
            in.numbers(4);
        });
        Section silence = section("silence", () -> {
            in.numbers(3L * meters);
            in.bitSet();
        });
        Section dataLoss = section("data-loss", this::dataLosses);
        ByteBuffer steps = in.numbers(1);
        ByteBuffer frames = history.values().get(0).slice(0, Long.BYTES);
        return section(
                "vigil",
                List.of(steps, frames),
                List.of(
                        parent(
                                "residual",
                                history,
                                parent("least-squares", branches, recentStates, testedMeters, estimator)),
                        parent("screen", recentRows, statuses, frozenMeters, silence),
                        section("detection", List.of(), tests),
                        recover,
                        section("track", List.of(keys), List.of(attack, movement, topology, mismatch, dataLoss))));
    }

    private void history() {
        long newest = in.integer();
        int capacity = sizes.historyFrames();
        long oldest = Math.max(in.integer(), newest - capacity + 1);
        in.floats(Math.max(0, newest - oldest + 1) * meters * (sizes.rowsPerFrame() > 1 ? 3 : 1));
    }

    private void suspects() {
        in.list(() -> {
            in.list(this::suspect);
            episode();
            in.numbers(8);
        });
        in.list(this::suspect);
        in.texts();
    }

    private void suspect() {
        in.list(() -> in.numbers(2));
        in.numbers(6 + 6 + 8);
    }

    private List<Section> residualTests() {
        List<Section> tests = new ArrayList<>();
        tests.add(numbers("meter-bias", 6L * meters));
        tests.add(numbers("meter-jamming", 2L * meters));
        tests.add(numbers("grid-residual", 6));
        if (sizes.rowsPerFrame() > 1) {
            tests.add(numbers("grid-jamming", 6));
        }
        tests.add(numbers("meter-jump", 2L * sizes.correlatedMeters()));
        return tests;
    }

    private void topologyErrors() {
        in.bitSet();
        in.numbers(1);
        in.list(() -> {
            in.bitSet();
            in.texts();
            in.texts();
            in.numbers(2);
            in.text();
        });
    }

    private void dataLosses() {
        in.list(() -> {
            in.bitSet();
            in.texts();
            in.numbers(3);
        });
    }

    Section residualDetector() {
        List<Section> parts = List.of(branches(), statuses(), estimator());
        ByteBuffer values = in.capture(() -> {
            episode();
            in.numbers(2L * meters + 2);
        });
        return section("residual-detector", List.of(values), parts);
    }

    Section paperDetector() {
        Section system = linearSystem();
        Section clean = cleanFilter();
        ByteBuffer recovered = in.capture(() -> {
            kalmanFilter();
            if (in.flag()) {
                covariance();
            }
            in.numbers(in.integer() * sizes.states());
            in.numbers(1);
        });
        Section window =
                numbers("chi-squared-window", (long) (setup.parameter("window", 80) + setup.parameter("bins", 5)) + 1);
        Section estimates = numbers("attack-estimates", 3L * meters + 1);
        ByteBuffer values = in.capture(() -> {
            episode();
            in.numbers(4);
        });
        return section(
                "paper-detector",
                List.of(values),
                List.of(system, section("filters", List.of(recovered), List.of(clean)), window, estimates));
    }

    Section comparisonDetector() {
        List<Section> parts = List.of(linearSystem(), cleanFilter());
        return section("comparison-detector", List.of(in.numbers(2)), parts);
    }

    private Section linearSystem() {
        List<Section> parts = List.of(branches(), statuses());
        return section("linear-system", List.of(in.numbers(1)), parts);
    }

    private Section cleanFilter() {
        return section("clean-filter", () -> {
            kalmanFilter();
            covariance();
            in.numbers(2);
        });
    }

    private void kalmanFilter() {
        in.numbers(sizes.states() + meters + 1L);
    }

    private void covariance() {
        in.numbers((long) sizes.states() * sizes.states() + meters + 3);
    }

    List<Section> monitor() {
        ByteBuffer progress = in.capture(() -> {
            in.numbers(1);
            in.text();
        });
        Section interval = section("interval", () -> in.numbers(in.integer() * (meters + 1) + 2));
        ByteBuffer episode = in.capture(this::episode);
        Section incidents = section("incidents", () -> {
            in.numbers(1);
            in.list(() -> {
                in.numbers(1);
                finding();
                finding();
            });
        });
        return List.of(section("monitor", List.of(progress, episode), List.of(interval, incidents)));
    }

    private void finding() {
        in.texts();
        in.texts();
        in.texts();
        in.list(() -> {
            in.numbers(1);
            in.text();
            in.numbers(3);
        });
        in.numbers(1);
        in.text();
        in.numbers(1);
        in.text();
    }

    private Section branches() {
        return numbers("branches", setup.grid().branches().size() + 1L);
    }

    private Section statuses() {
        return numbers("statuses", sizes.statusMeters());
    }

    private Section estimator() {
        return section("estimator", () -> {
            in.numbers(2L * sizes.states());
            gainMatrix();
            in.numbers(1);
            boolean holdsStates = in.flag();
            in.list(() -> in.numbers(2));
            if (holdsStates) {
                gainMatrix();
            }
            in.numbers(sizes.hasCurrents() ? 2L * meters : 0);
        });
    }

    private void gainMatrix() {
        in.bitSet();
        if (in.flag()) {
            in.numbers(sizes.jacobianEntries() + meters);
        }
    }

    private void episode() {
        in.texts();
        in.numbers(4);
    }

    private Section numbers(String name, long count) {
        return section(name, () -> in.numbers(count));
    }

    private Section section(String name, Runnable values) {
        return section(name, List.of(in.capture(values)), List.of());
    }

    private static Section parent(String name, Section... children) {
        return section(name, List.of(), List.of(children));
    }

    private static Section section(String name, List<ByteBuffer> values, List<Section> children) {
        return new Section(name, 1, values, children);
    }
}
