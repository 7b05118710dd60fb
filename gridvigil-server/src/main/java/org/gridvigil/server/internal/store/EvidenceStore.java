package org.gridvigil.server.internal.store;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.gridvigil.io.internal.event.EventJson;

/** The readings around incidents. Incidents that overlap share them. */
public final class EvidenceStore {
    /** Steps that are kept before an incident, and after its end. */
    public static final int MARGIN = 30;

    private static final int PAGE = 16;
    private static final int MAX_DROPPED_AT_ONCE = 2000;
    private static final String AROUND = "FROM evidence WHERE watch = ? AND step > ? AND step <= ? ";

    private final Database database;

    /** A meter's column, whose values times 1 / {@code scale} are the numbers that the source sent. */
    public record Column(String id, String unit, double scale) {}

    /** How long readings are kept, and how many bytes of them at most. */
    public record Retention(Duration age, long bytes) {}

    EvidenceStore(Database database) {
        this.database = database;
    }

    static String describe(List<Column> columns) {
        ObjectNode json = EventJson.object();
        ArrayNode list = json.putArray("columns");
        columns.forEach(column -> list.addObject()
                .put("id", column.id())
                .put("unit", column.unit())
                .put("scale", column.scale()));
        return json.toString();
    }

    public List<Column> columns(Incident incident) {
        return database
                .query(
                        "SELECT columns FROM watch WHERE id = ?",
                        row -> EventJson.parse(row.getString(1)),
                        incident.watch())
                .stream()
                .flatMap(json -> json.path("columns").valueStream())
                .map(column -> new Column(
                        column.path("id").asText(),
                        column.path("unit").asText(),
                        column.path("scale").asDouble()))
                .toList();
    }

    /** Each row has the running total of bytes, so that the size is known without a scan. */
    void add(long watch, StoredStep reading) {
        byte[] bytes = reading.encode();
        database.update(
                "INSERT OR IGNORE INTO evidence (watch, step, recorded, total, reading) VALUES (?, ?, ?, ?, ?)",
                watch,
                reading.step(),
                System.currentTimeMillis(),
                total() + bytes.length,
                bytes);
    }

    private long total() {
        return database.number("SELECT total FROM evidence ORDER BY id DESC LIMIT 1");
    }

    /** Returns how many of an incident's steps are kept. */
    public long count(Incident incident) {
        return database.number("SELECT count(*) " + AROUND, incident.watch(), before(incident), last(incident));
    }

    /** Gives an incident's steps in order, or every so many of them. The store is not held while the taker works. */
    public void read(Incident incident, long stride, Consumer<StoredStep> taker) {
        long end = Math.min(
                last(incident), database.number("SELECT max(step) FROM evidence WHERE watch = ?", incident.watch()));
        long step = before(incident);
        while (step < end) {
            List<StoredStep> page = database.query(
                    "SELECT step, reading " + AROUND + "AND step % ? = 0 ORDER BY step LIMIT ?",
                    row -> StoredStep.decode(row.getLong(1), row.getBytes(2)),
                    incident.watch(),
                    step,
                    end,
                    stride,
                    PAGE);
            page.forEach(taker);
            step = page.isEmpty() ? end : page.get(page.size() - 1).step();
        }
    }

    private static long before(Incident incident) {
        return Math.min(incident.alarmStep(), incident.latest().path("since").asLong()) - MARGIN - 1;
    }

    private static long last(Incident incident) {
        return incident.isOpen()
                ? Long.MAX_VALUE
                : incident.latest().path("step").asLong() + MARGIN;
    }

    /** Drops the oldest readings that are beyond the retention, a few at a time. */
    public void prune(Retention retention) {
        database.update(
                """
                DELETE FROM evidence WHERE id IN (
                    SELECT id FROM (SELECT id, recorded, total - length(reading) AS start FROM evidence ORDER BY id LIMIT ?)
                    WHERE recorded < ? OR start < ?)""",
                MAX_DROPPED_AT_ONCE,
                System.currentTimeMillis() - retention.age().toMillis(),
                total() - retention.bytes());
    }
}
