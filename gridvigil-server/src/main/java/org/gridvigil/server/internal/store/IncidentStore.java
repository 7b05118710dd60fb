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

/**
 * The incidents of a data folder, with their events and the monitor's checkpoint. Everything that can be read here is
 * already on the disk, so nobody is told of an event that a crash could undo. Thread-safe.
 */
public final class IncidentStore implements AutoCloseable {
    private static final String SELECT_INCIDENTS = """
            SELECT incident.id, watch, json, alarm_step, alarm_time, since_time, acknowledged, note
            FROM incident JOIN event ON event.id = latest_event
            """;
    private static final String SELECT_EVENTS = "SELECT id, incident, recorded, json FROM event ";

    private final Database database;
    private final EvidenceStore evidence;
    private final NoticeStore notices;
    private final Object changeLock = new Object();
    private long changeCount;

    /** The number of all incidents, of the open ones, and of those that nobody has acknowledged. */
    public record Counts(long incidents, long open, long unacknowledged) {}

    /** An event to be stored, with the time of its first affected step if that is known. */
    public record NewEvent(ObjectNode event, String sinceTime) {}

    /**
     * One run of a monitor, which lasts through restarts until the set-up or the source is changed. Its table is called
     * {@code watch}.
     *
     * @param source the kind of feed
     * @param earlierIncidents the number of incidents from earlier runs. This run's numbers follow them
     * @param position how far the feed has been read
     * @param keepUntilStep the last step that is still to be stored as evidence
     */
    public record MonitorRun(long id, String source, int earlierIncidents, FeedPosition position, long keepUntilStep) {}

    /** Opens a folder, and refuses one that is in use, cannot be written, or holds something else. */
    public IncidentStore(Path folder) {
        database = new Database(folder);
        evidence = new EvidenceStore(database);
        notices = new NoticeStore(database);
    }

    /**
     * Brings a store of an earlier release up to today's format, which notices and evidence need. It is not done on
     * opening, so that the earlier release can still open a store that the service has refused to go on with.
     */
    public void upgrade() {
        database.upgrade();
    }

    public NoticeStore notices() {
        return notices;
    }

    public EvidenceStore evidence() {
        return evidence;
    }

    /** Returns the latest run. A new store has none, and neither has the store of a fleet's console. */
    public Optional<MonitorRun> lastRun() {
        return database
                .query(
                        "SELECT id, source, earlier_incidents, rows, digest, keep_until FROM watch ORDER BY id DESC LIMIT 1",
                        row -> new MonitorRun(
                                row.getLong(1),
                                row.getString(2),
                                row.getInt(3),
                                new FeedPosition(row.getLong(4), row.getLong(5)),
                                row.getLong(6)))
                .stream()
                .findFirst();
    }

    /** Returns the database file, for messages. */
    public Path file() {
        return database.file();
    }

    /** Returns the checkpoint of the latest run. There is none before the first run, or if a user has deleted it. */
    public Optional<byte[]> checkpoint() {
        return database.query("SELECT state FROM checkpoint", row -> row.getBytes(1)).stream()
                .findFirst();
    }

    /** Starts a new run in place of the last one, and closes the incidents that the last one left open. */
    public MonitorRun startRun(String source, List<EvidenceStore.Column> columns, byte[] checkpoint) {
        writeAndNotify(() -> {
            for (Incident open : queryIncidents("WHERE is_open")) {
                ObjectNode clear = EventJson.clearOnReplacement(open.latest());
                if (checkpoint().isEmpty()) {
                    clear.put(
                            "note",
                            "Closed because the monitor's checkpoint was deleted, and not because the readings became sound.");
                }
                addEvent(open.runId(), new NewEvent(clear, open.sinceTime()));
            }
            database.update(
                    "INSERT INTO watch (source, earlier_incidents, columns) VALUES (?, ?, ?)",
                    source,
                    counts().incidents(),
                    EvidenceStore.columnsToJson(columns));
            database.update("REPLACE INTO checkpoint VALUES (1, ?)", checkpoint);
        });
        return lastRun().orElseThrow();
    }

    /**
     * Stores a monitor's checkpoint in one transaction with the events, the notices and the evidence since the last
     * commit. A restart then neither repeats nor loses any.
     */
    public void commit(
            MonitorRun run,
            byte[] checkpoint,
            List<NewEvent> events,
            List<ObjectNode> newNotices,
            List<StoredStep> steps) {
        database.transaction(() -> {
            events.forEach(entry -> addEvent(run.id(), entry));
            newNotices.forEach(notice -> notices.add(run.id(), notice));
            steps.forEach(step -> evidence.add(run.id(), step));
            database.update(
                    "UPDATE watch SET rows = ?, digest = ?, keep_until = ? WHERE id = ?",
                    run.position().rows(),
                    run.position().digest(),
                    run.keepUntilStep(),
                    run.id());
            database.update("REPLACE INTO checkpoint VALUES (1, ?)", checkpoint);
        });
        if (!events.isEmpty() || !newNotices.isEmpty()) {
            notifyChange();
        }
    }

    /** Stores events that a fleet has committed. An event that is already stored is ignored. */
    public void addFromFleet(List<ObjectNode> events) {
        writeAndNotify(() -> events.forEach(event -> addEvent(0, new NewEvent(event, ""))));
    }

    /** Stores notices that a fleet has committed, by their offsets in a topic. Those stored before are ignored. */
    public void addNoticesFromFleet(String topicId, SortedMap<Long, ObjectNode> byOffset) {
        writeAndNotify(() -> notices.addFromTopic(topicId, byOffset));
    }

    private void addEvent(long runId, NewEvent entry) {
        ObjectNode event = entry.event();
        String area = event.path("area").asText("");
        long number = event.path("incident").asLong();
        String type = event.path("event").asText();
        long step = event.path("step").asLong();
        database.update(
                "INSERT OR IGNORE INTO incident (area, number, watch, alarm_step, alarm_time) VALUES (?, ?, ?, ?, ?)",
                area,
                number,
                runId,
                step,
                event.path("time").asText(""));
        long id = database.queryLong("SELECT id FROM incident WHERE area = ? AND number = ?", area, number);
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

    /** Acknowledges an incident. Returns false if it was acknowledged before, and then keeps the earlier note. */
    public boolean acknowledge(long id, String note) {
        boolean first = database.update(
                        "UPDATE incident SET acknowledged = ?, note = ? WHERE id = ? AND acknowledged IS NULL",
                        System.currentTimeMillis(),
                        note,
                        id)
                > 0;
        notifyChange();
        return first;
    }

    public Optional<Incident> incident(long id) {
        return queryIncidents("WHERE incident.id = ?", id).stream().findFirst();
    }

    /** Returns up to {@code limit} incidents whose id is above the given one, oldest first. */
    public List<Incident> incidentsAfter(long id, int limit) {
        return queryIncidents("WHERE incident.id > ? ORDER BY incident.id LIMIT ?", id, limit);
    }

    /** Returns the open incidents and then the others, each newest first. An empty name stands for all areas. */
    public List<Incident> openThenNewest(String area, int limit) {
        return queryIncidents("WHERE ? IN ('', area) ORDER BY is_open DESC, incident.id DESC LIMIT ?", area, limit);
    }

    private List<Incident> queryIncidents(String condition, Object... values) {
        return database.query(
                SELECT_INCIDENTS + condition,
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

    public Counts counts() {
        return countsByArea().values().stream()
                .reduce(
                        new Counts(0, 0, 0),
                        (one, other) -> new Counts(
                                one.incidents + other.incidents,
                                one.open + other.open,
                                one.unacknowledged + other.unacknowledged));
    }

    /** Returns the counts of each area. Outside a fleet there is one area, with an empty name. */
    public SortedMap<String, Counts> countsByArea() {
        SortedMap<String, Counts> counts = new TreeMap<>();
        database.query(
                        "SELECT area, count(*), sum(is_open), sum(acknowledged IS NULL) FROM incident GROUP BY area",
                        row -> Map.entry(row.getString(1), new Counts(row.getLong(2), row.getLong(3), row.getLong(4))))
                .forEach(area -> counts.put(area.getKey(), area.getValue()));
        return counts;
    }

    public List<StoredEvent> eventsAfter(long id, int limit) {
        return database.query(SELECT_EVENTS + "WHERE id > ? ORDER BY id LIMIT ?", IncidentStore::readEvent, id, limit);
    }

    public List<StoredEvent> eventsOf(long incident) {
        return database.query(SELECT_EVENTS + "WHERE incident = ? ORDER BY id", IncidentStore::readEvent, incident);
    }

    private static StoredEvent readEvent(ResultSet row) throws SQLException {
        return new StoredEvent(row.getLong(1), row.getLong(2), Instant.ofEpochMilli(row.getLong(3)), row.getString(4));
    }

    public long lastEventId() {
        return database.queryLong("SELECT max(id) FROM event");
    }

    /** Returns the last id that a destination has accepted. A new destination starts after {@code presentId}. */
    public long lastDeliveredId(String destination, long presentId) {
        database.update("INSERT OR IGNORE INTO delivery VALUES (?, ?)", destination, presentId);
        return database.queryLong("SELECT event FROM delivery WHERE destination = ?", destination);
    }

    public void markDelivered(String destination, long event) {
        database.update("UPDATE delivery SET event = ? WHERE destination = ?", event, destination);
    }

    private void writeAndNotify(Runnable work) {
        database.transaction(work);
        notifyChange();
    }

    private void notifyChange() {
        synchronized (changeLock) {
            changeCount++;
            changeLock.notifyAll();
        }
    }

    /**
     * Waits until the count of changes to incidents and notices differs from the known one, or until the timeout, and returns the
     * count.
     */
    public long awaitChange(long knownCount, Duration timeout) throws InterruptedException {
        long deadline = System.nanoTime() + timeout.toNanos();
        synchronized (changeLock) {
            while (changeCount == knownCount && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(changeLock, deadline - System.nanoTime());
            }
            return changeCount;
        }
    }

    @Override
    public void close() {
        database.close();
    }
}
