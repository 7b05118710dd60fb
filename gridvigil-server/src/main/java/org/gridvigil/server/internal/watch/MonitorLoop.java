package org.gridvigil.server.internal.watch;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.output.NoticeFile;
import org.gridvigil.io.internal.run.StartLearning;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.source.FeedPosition;
import org.gridvigil.server.internal.source.Row;
import org.gridvigil.server.internal.store.EvidenceStore;
import org.gridvigil.server.internal.store.IncidentStore;

/**
 * Passes the rows of a feed to a monitor, and stores the monitor's checkpoint together with every event. After a
 * restart, the monitor is therefore in the state that produced exactly the stored events, even if the source cannot be
 * read again.
 */
public final class MonitorLoop {
    private static final long SECOND_NANOS = 1_000_000_000L;
    private static final long MAX_COMMIT_INTERVAL_NANOS = 60 * SECOND_NANOS;
    private static final long PRUNE_INTERVAL_NANOS = 60 * SECOND_NANOS;

    /** While there are no events, commits are spaced so that they take about this share of the time, or less. */
    private static final double COMMIT_TIME_SHARE = 0.005;

    private final IncidentStore store;
    private final MonitorDefinition definition;
    private final Feed feed;
    private final EvidenceStore.Retention retention;
    private final LiveStatus live;
    private final IncidentStore.MonitorRun run;
    private final EvidenceRecorder recorder;
    private final Monitor monitor;
    private FeedPosition position;
    private long committedRows;
    private long lastCommitNanos = System.nanoTime();
    private long commitDurationNanos;
    private long lastPruneNanos = System.nanoTime() - PRUNE_INTERVAL_NANOS;
    private Runnable afterCommit = () -> {};
    private volatile boolean ended;

    /**
     * Resumes the monitor from the store's checkpoint, or starts one if the store is new.
     *
     * @param acceptChanges whether to start a new monitor if the set-up or the recording has changed. If false, such a
     *     change is refused
     */
    public MonitorLoop(
            IncidentStore store,
            MonitorDefinition definition,
            Feed feed,
            EvidenceStore.Retention retention,
            boolean acceptChanges,
            Consumer<String> warnings) {
        this(
                store,
                definition,
                feed,
                retention,
                new RunStarter(store, definition, feed).resumeOrStart(acceptChanges, warnings),
                warnings);
    }

    /** Goes on with a run whose checkpoint the store holds. */
    MonitorLoop(
            IncidentStore store,
            MonitorDefinition definition,
            Feed feed,
            EvidenceStore.Retention retention,
            IncidentStore.MonitorRun run,
            Consumer<String> warnings) {
        this.run = run;
        this.store = store;
        this.definition = definition;
        this.feed = feed;
        this.retention = retention;
        live = new LiveStatus(definition.setup(), warnings);
        store.upgrade();
        position = run.position();
        committedRows = position.rows();
        recorder = new EvidenceRecorder(definition.setup(), run, live::update, warnings);
        monitor = Monitor.restore(
                definition.setup(),
                definition.detector(),
                recorder,
                store.checkpoint().orElseThrow());
        live.setSteps(monitor.steps());
    }

    public MonitorDefinition definition() {
        return definition;
    }

    public LiveStatus live() {
        return live;
    }

    /** Writes the stored notices to a file now, and each later one as soon as it is stored. */
    public void copyNoticesTo(NoticeFile file) {
        AtomicLong lastId = new AtomicLong();
        afterCommit = () -> store.notices().forEachAfter(lastId.get(), notice -> {
            file.write(notice.json());
            lastId.set(notice.id());
        });
        afterCommit.run();
    }

    /** Returns whether the last row of a recording has been processed. */
    public boolean hasEnded() {
        return ended;
    }

    /**
     * Runs until {@code stopping} returns true, and then commits. {@code onRow} receives each row after the monitor
     * has.
     */
    public void run(BooleanSupplier stopping, Consumer<Row> onRow) throws InterruptedException {
        while (!stopping.getAsBoolean()) {
            Optional<Row> row = ended ? Optional.empty() : nextRow();
            row.ifPresent(this::accept);
            if (ended) {
                Thread.sleep(50);
            } else if (feed.hasEnded()) {
                monitor.finish();
                commit();
                ended = true;
            } else if (isCommitDue()) {
                commit();
            }
            if (!recorder.hasEventsOrNotices()) {
                live.setSteps(monitor.steps());
            }
            row.ifPresent(onRow);
            if (System.nanoTime() - lastPruneNanos > PRUNE_INTERVAL_NANOS) {
                prune();
            }
        }
        commit();
    }

    /** Takes the rows that were read from the feed to learn from, and commits. */
    void catchUp(List<StartLearning.Row> rows) {
        for (StartLearning.Row row : rows) {
            recorder.addRowTime(row.time());
            row.giveTo(monitor);
            position = position.after(new Row(row.time(), row.readings(), row.afterGap(), 0));
        }
        commit();
    }

    private Optional<Row> nextRow() throws InterruptedException {
        try {
            return feed.poll();
        } catch (BadInputException e) {
            commit();
            throw e;
        }
    }

    private void accept(Row row) {
        if (row.afterGap()) {
            monitor.gap();
        }
        recorder.addRowTime(row.time());
        monitor.accept(row.time(), row.readings());
        position = position.after(row);
    }

    /**
     * Events and notices are committed at once, unless they come so fast that commits would take more than half of the time.
     * Without events, a commit is due every 1 to 60 s, and sooner within that range while evidence is waiting.
     */
    private boolean isCommitDue() {
        long sinceCommit = System.nanoTime() - lastCommitNanos;
        if (recorder.hasEventsOrNotices() || recorder.isFull()) {
            return sinceCommit >= commitDurationNanos;
        }
        double share = recorder.hasEvidence() ? 10 * COMMIT_TIME_SHARE : COMMIT_TIME_SHARE;
        return position.rows() > committedRows
                && sinceCommit
                        >= Math.max(SECOND_NANOS, Math.min(MAX_COMMIT_INTERVAL_NANOS, (long)
                                ((double) commitDurationNanos / share)));
    }

    private void commit() {
        long started = System.nanoTime();
        boolean grows = recorder.hasEvidence() || recorder.hasEventsOrNotices();
        recorder.commit(store, run, position, monitor.save());
        afterCommit.run();
        if (grows) {
            prune();
        }
        committedRows = position.rows();
        lastCommitNanos = System.nanoTime();
        commitDurationNanos = lastCommitNanos - started;
    }

    private void prune() {
        store.evidence().prune(retention);
        store.notices().prune(retention);
        lastPruneNanos = System.nanoTime();
    }
}
