package org.gridvigil.server.internal.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.gridvigil.io.internal.text.Text;

/** Stores notices. Unlike incidents, they are many, and are kept only as long as the evidence. */
public final class NoticeStore {
    /** A notice takes about 250 bytes with its indexes, so at this rate they add a tenth to the limit on evidence. */
    private static final long EVIDENCE_BYTES_PER_NOTICE = 2500;

    private static final int NOTICES_PER_QUERY = 1000;

    private final Database database;

    NoticeStore(Database database) {
        this.database = database;
    }

    void add(long runId, ObjectNode notice) {
        database.update(
                "INSERT INTO notice (area, watch, step, recorded, json) VALUES (?, ?, ?, ?, ?)",
                notice.path("area").asText(""),
                runId,
                notice.path("step").asLong(),
                System.currentTimeMillis(),
                Text.printable(notice.toString()));
    }

    /**
     * Adds those of a topic's notices that are new. Two true notices can be alike in every field, and an old one may
     * have been deleted, so only its offset tells whether one has been stored before.
     */
    void addFromTopic(String topicId, SortedMap<Long, ObjectNode> byOffset) {
        long next = database.queryLong("SELECT last_offset + 1 FROM notice_topic WHERE topic = ?", topicId);
        SortedMap<Long, ObjectNode> fresh = new TreeMap<>(byOffset).tailMap(next);
        if (!fresh.isEmpty()) {
            fresh.values().forEach(notice -> add(0, notice));
            database.update("REPLACE INTO notice_topic VALUES (?, ?)", topicId, fresh.lastKey());
        }
    }

    /** Returns how many notices there have been, the deleted ones included. It is the id of the last. */
    public long total() {
        return database.queryLong("SELECT seq FROM sqlite_sequence WHERE name = 'notice'");
    }

    /** Returns how many of the kept notices have an id above this one. Only the oldest are deleted, so ids have no gaps. */
    public long countAfter(long id) {
        long first = database.queryLong("SELECT min(id) FROM notice WHERE id > ?", id);
        return first == 0 ? 0 : total() - first + 1;
    }

    /** Returns the first notices whose id is above the given one, oldest first. An empty name stands for all areas. */
    public List<StoredNotice> after(long id, String area, int limit) {
        return query(inArea(area) + " AND id > ? ORDER BY id LIMIT ?", area, id, limit);
    }

    /** Returns the newest notices whose id is above the given one, oldest first. */
    public List<StoredNotice> newestAfter(long id, String area, int limit) {
        return query(inArea(area) + " AND id > ? ORDER BY id DESC LIMIT ?", area, id, limit).stream()
                .sorted(Comparator.comparingLong(StoredNotice::id))
                .toList();
    }

    /** One condition for both cases would keep SQLite from using the index of areas. */
    private static String inArea(String area) {
        return area.isEmpty() ? "? = ''" : "area = ?";
    }

    /** Passes on each notice whose id is above the given one. The database is not locked while the consumer works. */
    public void forEachAfter(long id, Consumer<StoredNotice> consumer) {
        for (List<StoredNotice> page = after(id, "", NOTICES_PER_QUERY);
                !page.isEmpty();
                page = after(page.get(page.size() - 1).id(), "", NOTICES_PER_QUERY)) {
            page.forEach(consumer);
        }
    }

    /** Passes on each notice of the steps from which an incident's evidence is taken. */
    public void forEachAround(Incident incident, Consumer<StoredNotice> consumer) {
        String around = "watch = ? AND step > ? AND step <= ? AND id > ? ORDER BY id LIMIT ?";
        List<StoredNotice> page = List.of();
        do {
            page = query(
                    around,
                    incident.runId(),
                    EvidenceStore.stepBeforeFirst(incident),
                    EvidenceStore.lastStep(incident),
                    page.isEmpty() ? 0 : page.get(page.size() - 1).id(),
                    NOTICES_PER_QUERY);
            page.forEach(consumer);
        } while (!page.isEmpty());
    }

    private List<StoredNotice> query(String condition, Object... values) {
        return database.query(
                "SELECT id, recorded, json FROM notice WHERE " + condition,
                row -> new StoredNotice(row.getLong(1), Instant.ofEpochMilli(row.getLong(2)), row.getString(3)),
                values);
    }

    /** Deletes the oldest notices that are beyond the retention. It reads no further than the first that stays. */
    public void prune(EvidenceStore.Retention retention) {
        database.update(
                """
                DELETE FROM notice WHERE id < coalesce(
                    (SELECT id FROM notice WHERE id > ? AND recorded >= ? ORDER BY id LIMIT 1), ?)""",
                total() - retention.bytes() / EVIDENCE_BYTES_PER_NOTICE,
                System.currentTimeMillis() - retention.age().toMillis(),
                total() + 1);
    }
}
