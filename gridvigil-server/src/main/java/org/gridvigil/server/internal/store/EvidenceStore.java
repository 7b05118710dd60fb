package org.gridvigil.server.internal.store;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.gridvigil.io.internal.event.EventJson;

/** Stores the evidence: the readings of all meters around each incident. Incidents that overlap share their steps. */
public final class EvidenceStore {
    /** Steps that are kept before an incident, and after its end. */
    public static final int MARGIN_STEPS = 30;

    private static final int STEPS_PER_QUERY = 16;
    private static final int MAX_STEPS_PER_PRUNE = 2000;
    private static final String STEP_RANGE = "FROM evidence WHERE watch = ? AND step > ? AND step <= ? ";

    private final Database database;

    /** A meter's column. A stored value, less {@code offset} and divided by {@code scale}, is the number that the source sent. */
    public record Column(String id, String unit, double scale, double offset) {
        public Column(String id, String unit, double scale) {
            this(id, unit, scale, 0);
        }
    }

    /** How long readings are kept, and how many bytes of them at most. */
    public record Retention(Duration age, long bytes) {
        public static final int DEFAULT_DAYS = 90;
        public static final int DEFAULT_MEGABYTES = 2000;
        public static final Retention DEFAULT =
                new Retention(Duration.ofDays(DEFAULT_DAYS), DEFAULT_MEGABYTES * 1_000_000L);
    }

    EvidenceStore(Database database) {
        this.database = database;
    }

    static String columnsToJson(List<Column> columns) {
        ObjectNode json = EventJson.object();
        ArrayNode list = json.putArray("columns");
        columns.forEach(column -> list.addObject()
                .put("id", column.id())
                .put("unit", column.unit())
                .put("scale", column.scale())
                .put("offset", column.offset()));
        return json.toString();
    }

    public List<Column> columns(Incident incident) {
        return database
                .query(
                        "SELECT columns FROM watch WHERE id = ?",
                        row -> EventJson.parse(row.getString(1)),
                        incident.runId())
                .stream()
                .flatMap(json -> json.path("columns").valueStream())
                .map(column -> new Column(
                        column.path("id").asText(),
                        column.path("unit").asText(),
                        column.path("scale").asDouble(),
                        column.path("offset").asDouble(0)))
                .toList();
    }

    /**
     * Adds a step. Each row also holds the bytes of all steps so far, so the size is known without reading the table.
     */
    void add(long runId, StoredStep stored) {
        byte[] bytes = stored.encode();
        database.update(
                "INSERT OR IGNORE INTO evidence (watch, step, recorded, total, reading, watched_share) VALUES (?, ?, ?, ?, ?, ?)",
                runId,
                stored.step(),
                System.currentTimeMillis(),
                totalBytes() + bytes.length,
                bytes,
                // SQLite stores NaN as NULL.
                stored.watchedShare().orElse(Double.NaN));
    }

    private long totalBytes() {
        return database.queryLong("SELECT total FROM evidence ORDER BY id DESC LIMIT 1");
    }

    /** Returns how many of an incident's steps are kept. */
    public long count(Incident incident) {
        return database.queryLong(
                "SELECT count(*) " + STEP_RANGE, incident.runId(), stepBeforeFirst(incident), lastStep(incident));
    }

    /**
     * Passes an incident's steps to the consumer in order; with a stride above 1, only the steps whose number it
     * divides. The database is not locked while the consumer works, so a slow download does not delay the monitor.
     */
    public void read(Incident incident, long stride, Consumer<StoredStep> consumer) {
        long end = Math.min(
                lastStep(incident),
                database.queryLong("SELECT max(step) FROM evidence WHERE watch = ?", incident.runId()));
        long step = stepBeforeFirst(incident);
        while (step < end) {
            List<StoredStep> page = database.query(
                    "SELECT step, reading, watched_share " + STEP_RANGE + "AND step % ? = 0 ORDER BY step LIMIT ?",
                    row -> StoredStep.decode(
                            row.getLong(1),
                            row.getBytes(2),
                            row.getObject(3) == null ? OptionalDouble.empty() : OptionalDouble.of(row.getDouble(3))),
                    incident.runId(),
                    step,
                    end,
                    stride,
                    STEPS_PER_QUERY);
            page.forEach(consumer);
            step = page.isEmpty() ? end : page.get(page.size() - 1).step();
        }
    }

    static long stepBeforeFirst(Incident incident) {
        return Math.min(incident.alarmStep(), incident.latest().path("since").asLong()) - MARGIN_STEPS - 1;
    }

    static long lastStep(Incident incident) {
        return incident.isOpen()
                ? Long.MAX_VALUE
                : incident.latest().path("step").asLong() + MARGIN_STEPS;
    }

    /** Deletes the oldest steps that are beyond the retention. One call deletes a limited number, to keep it short. */
    public void prune(Retention retention) {
        database.update(
                """
                DELETE FROM evidence WHERE id IN (
                    SELECT id FROM (SELECT id, recorded, total - length(reading) AS start FROM evidence ORDER BY id LIMIT ?)
                    WHERE recorded < ? OR start < ?)""",
                MAX_STEPS_PER_PRUNE,
                System.currentTimeMillis() - retention.age().toMillis(),
                totalBytes() - retention.bytes());
    }
}
