package org.gridvigil.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Telemetry;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A checkpoint from an operated grid goes on with what its detector had learned. Never make the sample again.
 *
 * <p>It was saved after step 300 of a simulation in which every meter has a deadband of 2.5 sigma, stated only for
 * active power. Both taps stood at 0.97625 then, where the grid has 0.97. P:993-986 reads 0.03 too high from step 280 to
 * step 320, so its incident was open. The readings go on to step 500.
 */
class OperatedCheckpointTest {
    private static final double SIGMA = 0.002;

    /** The simulation's own moves after step 300. */
    private static final List<Move> TRUE_MOVES = List.of(
            new Move("951-1000", 334, 0.97625, 0.97),
            new Move("951-1000", 373, 0.97, 0.96375),
            new Move("951-1000", 411, 0.96375, 0.9575),
            new Move("951-1000", 455, 0.9575, 0.95125),
            new Move("993-986", 334, 0.97625, 0.97),
            new Move("993-986", 337, 0.97, 0.97625),
            new Move("993-986", 395, 0.97625, 0.97),
            new Move("993-986", 424, 0.97, 0.96375),
            new Move("993-986", 441, 0.96375, 0.9575));

    private final List<Event> events = new ArrayList<>();
    private final List<Move> moves = new ArrayList<>();

    private record Move(String branch, long step, double from, double to) {}

    private final Sink sink = new Sink() {
        @Override
        public void event(Event event) {
            events.add(event);
        }

        @Override
        public void notice(Notice notice, String time) {
            moves.add(new Move(notice.at(), notice.since(), rounded(notice.from()), rounded(notice.to())));
        }
    };

    private static double rounded(double ratio) {
        return Math.round(ratio * 1e6) / 1e6;
    }

    private static Setup setup() {
        Grid grid = TestGrids.meshed(8, 1);
        List<Meter> meters = Metering.scada(grid, SIGMA).stream()
                .map(meter -> meter.quantity() == Quantity.ACTIVE_POWER
                        ? meter.withTelemetry(new Telemetry("", 0.005, 0))
                        : meter)
                .toList();
        return Setup.builder(grid, meters).build();
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = new GZIPInputStream(
                OperatedCheckpointTest.class.getResourceAsStream("/checkpoints/operated/" + name))) {
            return in.readAllBytes();
        }
    }

    private Monitor restore(byte[] checkpoint) {
        return Monitor.restore(setup(), Detectors.named("vigil"), sink, checkpoint);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void clearsItsIncidentAndFollowsTheTapsFromWhereTheyStood(boolean savedAgain) throws IOException {
        Monitor stored = restore(resource("format-2.gz"));
        Monitor monitor = savedAgain ? restore(stored.save()) : stored;
        assertThat(monitor.steps()).isEqualTo(300);

        new String(resource("rest.csv.gz"), StandardCharsets.UTF_8)
                .lines()
                .map(line -> Arrays.stream(line.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .forEach(readings -> monitor.accept("", readings));
        monitor.finish();

        assertThat(moves).containsExactlyInAnyOrderElementsOf(TRUE_MOVES);
        assertThat(events).singleElement().satisfies(clear -> {
            assertThat(clear.type()).isEqualTo(Event.Type.CLEAR);
            assertThat(clear.incident()).isOne();
            assertThat(clear.step()).isBetween(321L, 350L);
            assertThat(clear.finding().since()).isEqualTo(280);
            assertThat(clear.finding().meters()).singleElement().satisfies(accused -> {
                assertThat(accused.meter().id()).isEqualTo("P:993-986");
                assertThat(accused.bias()).isCloseTo(0.03, within(SIGMA));
            });
        });
    }
}
