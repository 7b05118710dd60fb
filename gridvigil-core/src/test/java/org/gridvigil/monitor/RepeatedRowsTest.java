package org.gridvigil.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.simulation.Scenario;
import org.junit.jupiter.api.Test;

/** A row that is sent again counts once, and a source that is stuck on one row does not look healthy. */
class RepeatedRowsTest {
    private static final Setup SETUP =
            TestGrids.fullyMetered(TestGrids.meshed(10, 1), ModelKind.DC).build();

    private final List<Event> events = new ArrayList<>();
    private final List<String> advice = new ArrayList<>();
    private final Sink sink = new Sink() {
        @Override
        public void event(Event event) {
            events.add(event);
        }

        @Override
        public void advice(String message) {
            advice.add(message);
        }
    };
    private Monitor monitor = new Monitor(SETUP, Detectors.named("vigil"), sink);

    @Test
    void rowsSentUpToFourTimesGiveTheEventsOfTheSingleRowsAndOneWarningEvenAcrossRestores() {
        List<double[]> rows =
                TestGrids.rows(TestGrids.attacked(SETUP, "fdi:count=1,sigmas=8,start=300,end=340"), 600, 1);
        SplittableRandom random = new SplittableRandom(1);
        for (int row = 0; row < rows.size(); row++) {
            for (int copies = random.nextInt(1, 5); copies > 0; copies--) {
                monitor.accept("t" + row, rows.get(row));
                monitor = row % 50 == 0
                        ? Monitor.restore(SETUP, Detectors.named("vigil"), sink, monitor.save())
                        : monitor;
            }
        }

        assertThat(monitor.finish().steps()).isEqualTo(600);
        assertThat(events.stream().map(event -> event.toBuilder().time("").build()))
                .isNotEmpty()
                .isEqualTo(Watch.of(SETUP, "vigil", rows).events());
        assertThat(advice).singleElement().asString().contains("repeats the time and all values", "counts once");
    }

    @Test
    void aRowIsNewIfItsTimeOrAnyValueIsOrIfItHasNoTime() {
        double[] row = TestGrids.rows(Scenario.of(SETUP), 1, 1).get(0);
        double[] other = row.clone();
        other[5] = Double.NaN;

        monitor.accept("1", row);
        monitor.accept("2", row);
        monitor.accept("2", other);
        monitor.accept("", other);
        monitor.accept("", other);

        assertThat(monitor.steps()).isEqualTo(5);
        assertThat(advice).isEmpty();
    }

    @Test
    void aSourceThatIsStuckOnOneRowIsADataLossUntilItMovesOn() {
        List<double[]> rows = TestGrids.rows(Scenario.of(SETUP), 60, 1);
        for (int row = 0; row < rows.size(); row++) {
            for (int copy = 0; copy < (row == 30 ? 200 : 1); copy++) {
                monitor.accept("t" + row, rows.get(row));
            }
        }

        assertThat(events)
                .extracting(Event::type, event -> event.finding().kind(), Event::time)
                .containsExactly(
                        tuple(Event.Type.ALARM, Finding.Kind.DATA_LOSS, "t30"),
                        tuple(Event.Type.CLEAR, Finding.Kind.DATA_LOSS, "t35"));
    }
}
