package org.gridvigil.server.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.LongStream;
import org.gridvigil.detect.Statistic;
import org.gridvigil.server.internal.TestEvents;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The store holds steps 1 to 200, and one incident that began at step 100 and was cleared at step 150. */
class EvidenceStoreTest {
    private static final List<EvidenceStore.Column> COLUMNS =
            List.of(new EvidenceStore.Column("P:1-2", "MW", 1), new EvidenceStore.Column("Süd", "kV", 0.001, -2.5));

    private IncidentStore store;
    private Incident incident;
    private Path storeFile;

    private static StoredStep step(long number) {
        return new StoredStep(
                number,
                List.of("früh", "spät"),
                List.of(
                        DoubleBuffer.wrap(new double[] {number, Double.NaN}),
                        DoubleBuffer.wrap(new double[] {0.1, -1e300})),
                FloatBuffer.wrap(new float[] {1.5f, Float.NaN}),
                List.of(new Statistic("meter-bias", 3.25, Double.POSITIVE_INFINITY)),
                number % 2 == 0 ? OptionalDouble.of(0) : OptionalDouble.empty());
    }

    @BeforeEach
    void fill(@TempDir Path folder) {
        store = new IncidentStore(folder);
        storeFile = folder.resolve("incidents.db");
        store.commit(
                store.startRun("recording", COLUMNS, new byte[1]),
                new byte[1],
                List.of(
                        new IncidentStore.NewEvent(TestEvents.event("alarm", 1, 104), ""),
                        new IncidentStore.NewEvent(TestEvents.event("clear", 1, 150), "")),
                List.of(),
                LongStream.rangeClosed(1, 200).mapToObj(EvidenceStoreTest::step).toList());
        incident = store.incident(1).orElseThrow();
    }

    @AfterEach
    void close() {
        store.close();
    }

    private List<StoredStep> read(long stride) {
        List<StoredStep> steps = new ArrayList<>();
        store.evidence().read(incident, stride, steps::add);
        return steps;
    }

    @Test
    void givesBackEveryValueFromThirtyStepsBeforeTheStartToThirtyAfterTheClear() {
        assertThat(read(1))
                .isEqualTo(LongStream.rangeClosed(70, 180)
                        .mapToObj(EvidenceStoreTest::step)
                        .toList());
        assertThat(store.evidence().count(incident)).isEqualTo(111);
        assertThat(store.evidence().columns(incident)).isEqualTo(COLUMNS);
    }

    @Test
    void columnsThatWereStoredWithoutAnOffsetHaveNone() throws SQLException {
        try (Connection file = DriverManager.getConnection("jdbc:sqlite:" + storeFile);
                Statement statement = file.createStatement()) {
            statement.executeUpdate("""
                    UPDATE watch SET columns = '{"columns":[{"id":"Süd","unit":"kV","scale":0.001}]}'""");
        }

        assertThat(store.evidence().columns(incident)).containsExactly(new EvidenceStore.Column("Süd", "kV", 0.001, 0));
    }

    @Test
    void aStrideThinsTheSteps() {
        assertThat(read(40)).extracting(StoredStep::step).containsExactly(80L, 120L, 160L);
    }

    @Test
    void theOldestStepsAreDeletedUntilTheRestFitTheLimit() {
        store.evidence().prune(new EvidenceStore.Retention(Duration.ofDays(1), 22L * step(1).encode().length));

        assertThat(read(1)).extracting(StoredStep::step).containsExactly(179L, 180L);
    }

    /** A negative age puts the limit in the future, so the test need not wait for steps to grow old. */
    @Test
    void stepsBeyondTheirAgeAreDeletedAndTheIncidentStays() {
        store.evidence().prune(new EvidenceStore.Retention(Duration.ofDays(-1), Long.MAX_VALUE));

        assertThat(read(1)).isEmpty();
        assertThat(store.incident(1)).contains(incident);
    }
}
