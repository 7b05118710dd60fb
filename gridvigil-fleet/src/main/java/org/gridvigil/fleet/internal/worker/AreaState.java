package org.gridvigil.fleet.internal.worker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.fleet.internal.format.FrameRecord;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.fleet.internal.worker.AreaStore.Part;
import org.jspecify.annotations.Nullable;

/** One area's state in memory. It takes the area's frames in order, and {@link #save} writes it to the store. */
final class AreaState {
    private final Area area;
    private final AreaStore store;
    private final WorkerCounts counts;
    private final EventPublisher publisher;
    private FrameSequencer sequencer = new FrameSequencer();
    private @Nullable ActiveMonitor active;
    private boolean columnsChanged;
    /** Why the options give no monitor for the saved columns. The saved monitor then stays in the store. */
    private @Nullable String setupError;

    /** The monitor, and the mapping for the columns of the latest frame. */
    private record ActiveMonitor(AreaMonitor monitor, AreaMonitor.MeterMapping mapping) {}

    /** The columns from which the monitor's set-up was built, and those of the latest frame. */
    private record SavedColumns(FrameColumns first, FrameColumns latest) {
        static SavedColumns read(JsonNode json) {
            return new SavedColumns(FrameColumns.read(json.path("first")), FrameColumns.read(json.path("latest")));
        }

        ObjectNode write() {
            ObjectNode json = JsonRecords.create();
            first.write(json.putObject("first"));
            latest.write(json.putObject("latest"));
            return json;
        }
    }

    /** Makes a state with no monitor. Call {@link #resume} or {@link #reset} before the first frame. */
    AreaState(Area area, AreaStore store, EventPublisher publisher, WorkerCounts counts) {
        this.area = area;
        this.store = store;
        this.publisher = publisher;
        this.counts = counts;
    }

    /**
     * Continues from the saved state, if there is one.
     *
     * @throws UnreadableStateException before anything has been written or published
     */
    void resume() {
        sequencer = store.read(Part.SEQUENCER, FrameSequencer::new).orElseGet(FrameSequencer::new);
        Optional<SavedColumns> columns = store.read(Part.COLUMNS, SavedColumns::read);
        store.requireAllParts();
        columns.ifPresent(this::resumeMonitor);
    }

    private void resumeMonitor(SavedColumns columns) {
        try {
            AreaMonitor monitor = new AreaMonitor(area, columns.first, publisher);
            boolean sameSetup = monitor.restore(store.checkpoint());
            ActiveMonitor resumed = reuseOrStart(monitor, columns.latest);
            if (!resumed.monitor.equals(monitor)) {
                retireSavedMonitor("its meter file has changed");
            } else if (!sameSetup) {
                retireSavedMonitor("its grid, meters or options have changed");
            }
            active = resumed;
        } catch (BadInputException e) {
            setupError = "the area is not monitored, because its options no longer fit its columns: " + e.getMessage()
                    + " Its saved state is kept. Correct the options and restart the workers, and the area resumes.";
            publisher.advice(setupError);
        }
    }

    private void retireSavedMonitor(String reason) {
        publisher.closeOpenIncidents(reason);
        reportKeptState(store.backUp());
        columnsChanged = true;
    }

    private void reportKeptState(String keyPrefix) {
        publisher.advice("its earlier state is kept in the changelog topic, under the keys " + keyPrefix + "*.");
    }

    /** Sets an unreadable state aside. The sequence numbers and the columns stay in use if they can be read. */
    void reset() {
        Optional<SavedColumns> columns = store.salvage(Part.COLUMNS, SavedColumns::read);
        try {
            active = columns.map(saved -> start(saved.latest)).orElse(null);
        } catch (BadInputException e) {
            publisher.advice("its options no longer fit its columns: " + e.getMessage());
        }
        // With no monitor, the first frame of a recording must not be dropped as a duplicate, since it has the columns.
        if (active != null) {
            sequencer = store.salvage(Part.SEQUENCER, FrameSequencer::new).orElseGet(FrameSequencer::new);
        }
        publisher.closeOpenIncidentsAtReset();
        reportKeptState(store.quarantine());
        columnsChanged = true;
    }

    /** Returns whether the area has a saved monitor that cannot run with the present options. */
    boolean hasSetupError() {
        return setupError != null;
    }

    /**
     * Takes one record of the frame topic.
     *
     * @param droppedParts receives the parts of an earlier frame that will never be complete
     * @throws BadInputException if the record cannot be used. The monitor is then unchanged
     */
    void accept(ObjectNode json, Consumer<ObjectNode> droppedParts) {
        FrameRecord frame = FrameRecord.read(json);
        if (frame.values().isEmpty()) {
            if (active != null && sequencer.isLatest(frame)) {
                active.monitor.finish();
            }
        } else if (sequencer.isDuplicate(frame)) {
            counts.repeated().increment();
            if (JsonRecords.parts(json) == 1) {
                sequencer.requireSameValues(frame);
            }
        } else {
            sequencer.assemble(frame, json, droppedParts).ifPresent(this::process);
        }
    }

    @SuppressWarnings("ReferenceEquality") // Comparing every column's name in every frame would be slow.
    private void process(FrameRecord frame) {
        sequencer.rememberColumns(frame);
        ActiveMonitor next = monitorFor(frame);
        next.monitor.read(next.mapping, frame.values().orElseThrow());
        if (setupError != null) {
            retireSavedMonitor("its options and its columns have changed");
            setupError = null;
        } else if (active != null && next.monitor != active.monitor) {
            publisher.closeOpenIncidents("a stream has meters that the earlier streams did not have");
        }
        columnsChanged |= next != active;
        active = next;
        next.monitor.process(frame.time(), sequencer.advance(frame, next.mapping.digest()));
        counts.frames().increment();
    }

    private ActiveMonitor monitorFor(FrameRecord frame) {
        ActiveMonitor current = active;
        Optional<FrameColumns> columns = sequencer.columnsOf(frame);
        if (columns.isPresent()) {
            if (current == null) {
                return start(columns.get());
            }
            return columns.get().equals(current.mapping.columns())
                    ? current
                    : reuseOrStart(current.monitor, columns.get());
        }
        if (current != null && sequencer.hasColumns(frame, current.mapping.digest())) {
            return current;
        }
        throw new BadInputException(
                setupError != null
                        ? setupError
                        : "the columns of this stream are not known. Give 'columns' in its first frame,"
                                + " and let one stream at a time feed an area.");
    }

    /** Returns this monitor if it has all the meters among these columns, and otherwise a new one. */
    private ActiveMonitor reuseOrStart(AreaMonitor monitor, FrameColumns columns) {
        return monitor.mapping(columns)
                .map(mapping -> new ActiveMonitor(monitor, mapping))
                .orElseGet(() -> start(columns));
    }

    private ActiveMonitor start(FrameColumns columns) {
        AreaMonitor monitor = new AreaMonitor(area, columns, publisher);
        return new ActiveMonitor(monitor, monitor.mapping(columns).orElseThrow());
    }

    /** Replaces a monitor that has thrown an exception in the middle of a step, and may be inconsistent. */
    void discardMonitor() {
        if (active != null) {
            publisher.closeOpenIncidents("its monitor has failed");
            active = start(active.mapping.columns());
            columnsChanged = true;
        }
    }

    void save() {
        store.write(Part.SEQUENCER, sequencer.save());
        store.write(Part.INCIDENTS, publisher.save());
        if (active != null) {
            store.writeCheckpoint(active.monitor.save());
            if (columnsChanged) {
                store.write(
                        Part.COLUMNS,
                        new SavedColumns(active.monitor.firstColumns(), active.mapping.columns()).write());
                columnsChanged = false;
            }
        }
    }
}
