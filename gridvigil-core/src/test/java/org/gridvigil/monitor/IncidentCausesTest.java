package org.gridvigil.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPInputStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An incident's cause and devices are reported when they change, and are kept through a checkpoint. */
class IncidentCausesTest {
    private static final SampleCheckpoint SAMPLE = SampleCheckpoint.RESIDUAL;

    private final Setup setup = SAMPLE.setup();
    private final List<Event> events = new ArrayList<>();
    private final Dictated detector = new Dictated();

    /** Gives the findings that the test sets. It has the name and the saved state of the sample's detector. */
    private final class Dictated implements DetectorFactory, Diagnoser {
        private final Detector saved = SAMPLE.detector().create(setup);
        private List<Finding> findings = List.of();

        @Override
        public String name() {
            return SAMPLE.detector().name();
        }

        @Override
        public Detector create(Setup ignored) {
            return this;
        }

        @Override
        public boolean update(Interval interval) {
            return false;
        }

        @Override
        public List<Statistic> statistics() {
            return List.of();
        }

        @Override
        public List<Finding> findings() {
            return findings;
        }

        @Override
        public void archive(Archive archive) {
            saved.archive(archive);
        }
    }

    private void step(Monitor monitor, Finding... findings) {
        detector.findings = Arrays.asList(findings);
        monitor.accept("", new double[setup.meters().size()]);
    }

    private Monitor restore(byte[] checkpoint) {
        return Monitor.restore(setup, detector, events::add, checkpoint);
    }

    private static Finding loss(Finding.Cause cause, String... devices) {
        return Finding.builder(1, Finding.Kind.DATA_LOSS, 1)
                .cause(cause)
                .devices(List.of(devices))
                .build();
    }

    private static byte[] sample(String name) throws IOException {
        try (InputStream in =
                new GZIPInputStream(IncidentCausesTest.class.getResourceAsStream("/checkpoints/residual/" + name))) {
            return in.readAllBytes();
        }
    }

    @Test
    void aChangedCauseOrDeviceIsAnUpdateEvenRightAfterARestore() {
        Monitor monitor = new Monitor(setup, detector, events::add);
        step(monitor, loss(Finding.Cause.STALE, "A"));
        step(monitor, loss(Finding.Cause.STALE, "A"));
        monitor = restore(monitor.save());
        step(monitor, loss(Finding.Cause.SILENT, "A"));
        step(monitor, loss(Finding.Cause.SILENT, "A", "B"));
        step(restore(monitor.save()));

        assertThat(events)
                .extracting(event -> event.type() + " " + event.step())
                .containsExactly("ALARM 1", "UPDATE 3", "UPDATE 4", "CLEAR 5");
        assertThat(events.get(3).finding()).isEqualTo(loss(Finding.Cause.SILENT, "A", "B"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"format-1.gz", "format-2.gz"})
    void aCauseThatAnOldCheckpointDidNotStoreIsNoUpdate(String name) throws IOException {
        step(restore(sample(name)));
        Finding old = events.remove(0).finding();
        Finding withCause =
                old.toBuilder().cause(Finding.Cause.METER).devices(List.of("A")).build();

        List<UnaryOperator<Monitor>> ways = List.of(monitor -> monitor, monitor -> restore(monitor.save()));
        for (UnaryOperator<Monitor> way : ways) {
            Monitor monitor = way.apply(restore(sample(name)));
            step(monitor, withCause);
            step(monitor, withCause);
            assertThat(events).isEmpty();

            step(monitor, withCause.toBuilder().cause(Finding.Cause.DEVICE).build());
            assertThat(events).extracting(Event::type).containsExactly(Event.Type.UPDATE);
            events.clear();
        }
    }

    /** The sample was saved after one step with this finding, in version 2 of the section {@code incidents}. */
    @Test
    void theSampleWithACauseOpensWhole() throws IOException {
        step(restore(sample("incidents-2.gz")));

        assertThat(events).extracting(Event::finding).containsExactly(loss(Finding.Cause.STALE, "A", "B"));
    }
}
