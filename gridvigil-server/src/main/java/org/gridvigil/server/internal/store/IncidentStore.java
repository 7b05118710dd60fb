package org.gridvigil.server.internal.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.server.internal.source.FeedPosition;

/** The incidents of a data folder. Whatever can be read here is already on the disk. Thread-safe. */
public final class IncidentStore implements AutoCloseable {
    private static final String INCIDENTS = """
            SELECT incident.id, watch, json, alarm_step, alarm_time, since_time, acknowledged, note
            FROM incident JOIN event ON event.id = latest_event
            """;
    private static final String EVENTS = "SELECT id, incident, recorded, json FROM event ";

    private final Database database;
    private final EvidenceStore evidence;
    private final Object changed = new Object();
    private long changes;

    /** How many incidents there are of each sort. */
    public record Tally(long incidents, long open, long unacknowledged) {}

    /** An event to be stored, with the time of its first affected step if that is known. */
    public record Entry(ObjectNode event, String sinceTime) {}

    /**
     * A monitor's place.
     *
     * @param earlierIncidents how many the monitors before it raised
     * @param keepUntil the last step that is still wanted as evidence
     */
    public record Watch(long id, String source, int earlierIncidents, FeedPosition position, long keepUntil) {}

    /** Opens a folder, and refuses one that is in use, cannot be written, or holds something else. */
    public IncidentStore(Path folder) {
        database = new Database(folder);
        evidence = new EvidenceStore(database);
    }

    public EvidenceStore evidence() {
        return evidence;
    }

    /** Returns the monitor that ran last. */
    public Optional<Watch> watch() {
        return database
                .query(
                        "SELECT id, source, earlier_incidents, rows, digest, keep_until FROM watch ORDER BY id DESC LIMIT 1",
                        row -> new Watch(
                                row.getLong(1),
                                row.getString(2),
                                row.getInt(3),
                                new FeedPosition(row.getLong(4), row.getLong(5)),
                                row.getLong(6)))
                .stream()
                .findFirst();
    }

    public byte[] checkpoint() {
        return database.query("SELECT state FROM checkpoint", row -> row.getBytes(1))
                .get(0);
    }

    /** Starts a monitor, and closes the incidents that an earlier one left open. */
    public Watch startWatch(String source, List<EvidenceStore.Column> columns, byte[] checkpoint) {
        write(() -> {
            query("WHERE is_open")
                    .forEach(
                            open -> add(open.watch(), new Entry(EventJson.abandoned(open.latest()), open.sinceTime())));
            database.update(
                    "INSERT INTO watch (source, earlier_incidents, columns) VALUES (?, ?, ?)",
                    source,
                    tally().incidents(),
                    EvidenceStore.describe(columns));
            database.update("REPLACE INTO checkpoint VALUES (1, ?)", checkpoint);
        });
        return watch().orElseThrow();
    }

    /** Stores a monitor's state together with all that it gave since the last time, so that a restart repeats and loses nothing. */
    public void commit(Watch watch, byte[] checkpoint, List<Entry> events, List<StoredStep> steps) {
        database.transaction(() -> {
            events.forEach(entry -> add(watch.id(), entry));
            steps.forEach(step -> evidence.add(watch.id(), step));
            database.update(
                    "UPDATE watch SET rows = ?, digest = ?, keep_until = ? WHERE id = ?",
                    watch.position().rows(),
                    watch.position().digest(),
                    watch.keepUntil(),
                    watch.id());
            database.update("REPLACE INTO checkpoint VALUES (1, ?)", checkpoint);
        });
        if (!events.isEmpty()) {
            announce();
        }
    }

    /** Stores events that a fleet has committed. One that is here already changes nothing. */
    public void addFromFleet(List<ObjectNode> events) {
        write(() -> events.forEach(event -> add(0, new Entry(event, ""))));
    }

    private void add(long watch, Entry entry) {
        ObjectNode event = entry.event();
        String area = event.path("area").asText("");
        long number = event.path("incident").asLong();
        String type = event.path("event").asText();
        long step = event.path("step").asLong();
        database.update(
                "INSERT OR IGNORE INTO incident (area, number, watch, alarm_step, alarm_time) VALUES (?, ?, ?, ?, ?)",
                area,
                number,
                watch,
                step,
                event.path("time").asText(""));
        long id = database.number("SELECT id FROM incident WHERE area = ? AND number = ?", area, number);
        if (database.update(
                        "INSERT OR IGNORE INTO event (incident, step, type, recorded, json) VALUES (?, ?, ?, ?, ?)",
                        id,
                        step,
                        type,
                        System.currentTimeMillis(),
                        Text.printable(event.toString()))
                > 0) {
            long since = event.path("since").asLong();
            database.update("""
                    UPDATE incident SET latest_event = last_insert_rowid(), is_open = ?,
                        since_time = CASE WHEN since = ? AND since_time <> '' THEN since_time ELSE ? END, since = ?
                    WHERE id = ?""", !type.equals("clear"), since, entry.sinceTime(), since, id);
        }
    }

    /** Returns whether the incident was still to be acknowledged. A note is never overwritten. */
    public boolean acknowledge(long id, String note) {
        boolean first = database.update(
                        "UPDATE incident SET acknowledged = ?, note = ? WHERE id = ? AND acknowledged IS NULL",
                        System.currentTimeMillis(),
                        note,
                        id)
                > 0;
        announce();
        return first;
    }

    public Optional<Incident> incident(long id) {
        return query("WHERE incident.id = ?", id).stream().findFirst();
    }

    /** Returns so many incidents after one, oldest first. */
    public List<Incident> incidentsAfter(long id, int most) {
        return query("WHERE incident.id > ? ORDER BY incident.id LIMIT ?", id, most);
    }

    /** Returns the open incidents and then the others, newest first, of one area or with an empty name of all. */
    public List<Incident> pressing(String area, int most) {
        return query("WHERE ? IN ('', area) ORDER BY is_open DESC, incident.id DESC LIMIT ?", area, most);
    }

    private List<Incident> query(String condition, Object... values) {
        return database.query(
                INCIDENTS + condition,
                row -> new Incident(
                        row.getLong(1),
                        row.getLong(2),
                        EventJson.parse(row.getString(3)),
                        row.getLong(4),
                        row.getString(5),
                        row.getString(6),
                        row.getLong(7) == 0
                                ? Optional.empty()
                                : Optional.of(new Incident.Acknowledgement(
                                        Instant.ofEpochMilli(row.getLong(7)), row.getString(8)))),
                values);
    }

    public Tally tally() {
        return tallies().values().stream()
                .reduce(
                        new Tally(0, 0, 0),
                        (one, other) -> new Tally(
                                one.incidents + other.incidents,
                                one.open + other.open,
                                one.unacknowledged + other.unacknowledged));
    }

    /** Returns each area's tally. Outside a fleet there is one area, with an empty name. */
    public SortedMap<String, Tally> tallies() {
        SortedMap<String, Tally> tallies = new TreeMap<>();
        database.query(
                        "SELECT area, count(*), sum(is_open), sum(acknowledged IS NULL) FROM incident GROUP BY area",
                        row -> Map.entry(row.getString(1), new Tally(row.getLong(2), row.getLong(3), row.getLong(4))))
                .forEach(area -> tallies.put(area.getKey(), area.getValue()));
        return tallies;
    }

    public List<StoredEvent> eventsAfter(long id, int most) {
        return database.query(EVENTS + "WHERE id > ? ORDER BY id LIMIT ?", IncidentStore::event, id, most);
    }

    public List<StoredEvent> eventsOf(long incident) {
        return database.query(EVENTS + "WHERE incident = ? ORDER BY id", IncidentStore::event, incident);
    }

    private static StoredEvent event(ResultSet row) throws SQLException {
        return new StoredEvent(row.getLong(1), row.getLong(2), Instant.ofEpochMilli(row.getLong(3)), row.getString(4));
    }

    public long lastEvent() {
        return database.number("SELECT max(id) FROM event");
    }

    /** Returns the last event that a destination has taken. A new destination starts from now. */
    public long delivered(String destination) {
        database.update("INSERT OR IGNORE INTO delivery VALUES (?, ?)", destination, lastEvent());
        return database.number("SELECT event FROM delivery WHERE destination = ?", destination);
    }

    public void markDelivered(String destination, long event) {
        database.update("UPDATE delivery SET event = ? WHERE destination = ?", event, destination);
    }

    private void write(Runnable work) {
        database.transaction(work);
        announce();
    }

    private void announce() {
        synchronized (changed) {
            changes++;
            changed.notifyAll();
        }
    }

    /** Waits, for a while at most, until the count of changes to incidents is not the one seen, and returns it. */
    public long awaitChange(long seen, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        synchronized (changed) {
            while (changes == seen && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(changed, deadline - System.nanoTime());
            }
            return changes;
        }
    }

    @Override
    public void close() {
        database.close();
    }
}
