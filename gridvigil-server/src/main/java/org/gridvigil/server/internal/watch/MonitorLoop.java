package org.gridvigil.server.internal.watch;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.source.FeedPosition;
import org.gridvigil.server.internal.source.Row;
import org.gridvigil.server.internal.store.EvidenceStore;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.wording.internal.Setting;

/**
 * Feeds a monitor, and commits its state with every event. A restart therefore goes on from a state that has given
 * exactly the stored events, whether or not the source can be read again.
 */
public final class MonitorLoop {
    private static final long SECOND = 1_000_000_000L;
    private static final long LONGEST_REST = 60 * SECOND;

    /** Without events, commits take about this share of the time, or less. */
    private static final double QUIET_SHARE = 0.005;

    private final IncidentStore store;
    private final MonitorDefinition subject;
    private final Feed feed;
    private final EvidenceStore.Retention retention;
    private final LiveStatus live;
    private final IncidentStore.Watch watch;
    private final Recorder recorder;
    private final Monitor monitor;
    private FeedPosition position;
    private long committedRows;
    private long lastCommit = System.nanoTime();
    private long commitNanos;
    private long lastPruned = System.nanoTime() - LONGEST_REST;
    private volatile boolean ended;

    /**
     * Goes on where the store's monitor stopped, or starts one.
     *
     * @param acceptChanges whether another set-up or recording starts a new monitor. Else it is refused
     */
    public MonitorLoop(
            IncidentStore store,
            MonitorDefinition subject,
            Feed feed,
            EvidenceStore.Retention retention,
            boolean acceptChanges,
            Consumer<String> warnings) {
        this.store = store;
        this.subject = subject;
        this.feed = feed;
        this.retention = retention;
        live = new LiveStatus(subject.setup());
        Optional<IncidentStore.Watch> earlier = store.watch();
        if (earlier.isEmpty() && store.tally().incidents() > 0) {
            throw new BadInputException(
                    "the data folder holds a fleet's incidents. Give another " + Setting.DATA_FOLDER + ".");
        }
        Optional<String> obstacle = earlier.flatMap(stored -> obstacle(stored, subject));
        if (obstacle.isPresent()) {
            if (!acceptChanges) {
                throw new BadInputException("the data folder " + obstacle.get()
                        + ". Give the same as before or another " + Setting.DATA_FOLDER + ", or add "
                        + Setting.ACCEPT_CHANGES + " to keep its incidents and start a new monitor.");
            }
            warnings.accept("the data folder " + obstacle.get()
                    + ", so a new monitor starts. Incidents that were open are closed.");
        }
        watch = earlier.filter(stored -> obstacle.isEmpty()).orElseGet(() -> start(subject));
        position = watch.position();
        committedRows = position.rows();
        recorder = new Recorder(subject.setup(), watch, live::follow, warnings);
        monitor = Monitor.restore(subject.setup(), subject.detector(), recorder, store.checkpoint());
        live.resume(monitor.steps());
    }

    private Optional<String> obstacle(IncidentStore.Watch stored, MonitorDefinition subject) {
        boolean wasSimulated = stored.source().equals(Feed.Kind.SIMULATION.label());
        if (wasSimulated != (feed.kind() == Feed.Kind.SIMULATION)) {
            throw new BadInputException("the data folder holds " + (wasSimulated ? "simulated" : "real")
                    + " incidents, and simulated and real ones must not mix. Give another " + Setting.DATA_FOLDER
                    + ".");
        }
        try {
            Monitor.restore(subject.setup(), subject.detector(), event -> {}, store.checkpoint());
        } catch (BadInputException e) {
            return Optional.of(
                    "cannot be resumed: " + String.valueOf(e.getMessage()).replaceFirst("\\. .*", ""));
        }
        return stored.source().equals(feed.kind().label()) && feed.resume(stored.position())
                ? Optional.empty()
                : Optional.of("was used with another source, or the recording's rows have changed");
    }

    private IncidentStore.Watch start(MonitorDefinition subject) {
        List<EvidenceStore.Column> columns = subject.channels().stream()
                .map(channel -> new EvidenceStore.Column(
                        channel.meter().id(), channel.meter().unit().symbol(), channel.scale()))
                .toList();
        try {
            return store.startWatch(
                    feed.kind().label(), columns, new Monitor(subject.setup(), subject.detector(), event -> {}).save());
        } catch (UnsupportedOperationException e) {
            throw new BadInputException(
                    "the detector " + subject.detector().name()
                            + " cannot save its state, which a service needs. Implement Detector.archive.",
                    e);
        }
    }

    public MonitorDefinition subject() {
        return subject;
    }

    public LiveStatus live() {
        return live;
    }

    /** Returns whether a recording has been watched to its end. */
    public boolean hasEnded() {
        return ended;
    }

    /** Watches until {@code stopping} says so. {@code watched} is given each row once the monitor has it. */
    public void run(BooleanSupplier stopping, Consumer<Row> watched) throws InterruptedException {
        while (!stopping.getAsBoolean()) {
            Optional<Row> row = ended ? Optional.empty() : next();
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
            if (!recorder.hasEvents()) {
                live.resume(monitor.steps());
            }
            row.ifPresent(watched);
            if (System.nanoTime() - lastPruned > LONGEST_REST) {
                prune();
            }
        }
        commit();
    }

    private Optional<Row> next() throws InterruptedException {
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
        recorder.noteRow(row.time());
        monitor.accept(row.time(), row.readings());
        position = position.after(row);
    }

    /** Events go at once, unless they come so fast that storing them would take over half of the time. */
    private boolean isCommitDue() {
        long rested = System.nanoTime() - lastCommit;
        if (recorder.hasEvents() || recorder.isFull()) {
            return rested >= commitNanos;
        }
        double share = recorder.hasEvidence() ? 10 * QUIET_SHARE : QUIET_SHARE;
        return position.rows() > committedRows
                && rested >= Math.max(SECOND, Math.min(LONGEST_REST, (long) ((double) commitNanos / share)));
    }

    private void commit() {
        long started = System.nanoTime();
        boolean grows = recorder.hasEvidence();
        recorder.commit(store, watch, position, monitor.save());
        if (grows) {
            prune();
        }
        committedRows = position.rows();
        lastCommit = System.nanoTime();
        commitNanos = lastCommit - started;
    }

    private void prune() {
        store.evidence().prune(retention);
        lastPruned = System.nanoTime();
    }
}
