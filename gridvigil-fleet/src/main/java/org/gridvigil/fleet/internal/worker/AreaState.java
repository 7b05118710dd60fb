package org.gridvigil.fleet.internal.worker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.fleet.internal.format.FrameRecord;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** All that is known of one area. It lives in memory, and {@link #save} brings the store up to date. */
final class AreaState {
    private final Area area;
    private final ChunkedStore store;
    private final WorkerCounts counts;
    private final FrameSequencer sequencer;
    private final EventPublisher publisher;
    private @Nullable ActiveMonitor active;
    private boolean columnsChanged;

    private record ActiveMonitor(AreaMonitor monitor, AreaMonitor.MeterMapping mapping) {}

    /** Thrown for a state that this release must leave alone. It stops the worker. */
    static final class UnreadableState extends RuntimeException {
        private static final long serialVersionUID = 1;

        UnreadableState(String name, BadInputException cause) {
            super("the saved state of area " + Text.quote(name) + " cannot be read: " + cause.getMessage(), cause);
        }
    }

    /** Goes on from the area's saved state, if there is one. */
    AreaState(
            String name,
            Area area,
            ChunkedStore store,
            WorkerCounts counts,
            Consumer<ObjectNode> events,
            Consumer<String> warnings) {
        this.area = area;
        this.store = store;
        this.counts = counts;
        Function<String, Optional<ObjectNode>> saved = part -> {
            try {
                return store.get(part).map(JsonRecords::read);
            } catch (BadInputException e) {
                throw new UnreadableState(name, e);
            }
        };
        sequencer = saved.apply("intake").map(FrameSequencer::new).orElseGet(FrameSequencer::new);
        publisher = new EventPublisher(name, saved.apply("incidents").orElseGet(JsonRecords::create), events, warnings);
        active = saved.apply("columns").map(this::resume).orElse(null);
    }

    private @Nullable ActiveMonitor resume(JsonNode columns) {
        try {
            AreaMonitor monitor = new AreaMonitor(area, FrameColumns.read(columns.path("first")), publisher);
            ActiveMonitor resumed = mapping(monitor, FrameColumns.read(columns.path("latest")));
            if (resumed.monitor.equals(monitor)) {
                monitor.restore(store.get("monitor").orElseThrow());
            } else {
                publisher.closeOpenIncidents("its meter file has changed");
                columnsChanged = true;
            }
            return resumed;
        } catch (BadInputException e) {
            publisher.closeOpenIncidents("its options no longer fit the columns that it had");
            columnsChanged = true;
            return null;
        }
    }

    /** Returns the monitor with a route for these columns, or a new monitor if it has none. */
    private ActiveMonitor mapping(@Nullable AreaMonitor monitor, FrameColumns columns) {
        return Optional.ofNullable(monitor)
                .flatMap(present -> present.mapping(columns).map(mapping -> new ActiveMonitor(present, mapping)))
                .orElseGet(() -> {
                    AreaMonitor fresh = new AreaMonitor(area, columns, publisher);
                    return new ActiveMonitor(fresh, fresh.mapping(columns).orElseThrow());
                });
    }

    /**
     * Takes one record. {@code dropped} is given the parts of an earlier frame that stays incomplete.
     *
     * @throws BadInputException if it cannot be used. The monitor is then as it was
     */
    void accept(ObjectNode json, Consumer<ObjectNode> dropped) {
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
            sequencer.assemble(frame, json, dropped).ifPresent(this::process);
        }
    }

    @SuppressWarnings("ReferenceEquality") // Comparing every column's name in every frame would be slow.
    private void process(FrameRecord frame) {
        sequencer.rememberColumns(frame);
        ActiveMonitor next = monitorFor(frame);
        next.monitor.read(next.mapping, frame.values().orElseThrow());
        if (active != null && next.monitor != active.monitor) {
            publisher.closeOpenIncidents("a stream has meters that the earlier ones had not");
        }
        columnsChanged |= next != active;
        active = next;
        next.monitor.process(frame.time(), sequencer.advance(frame, next.mapping.digest()));
        counts.frames().increment();
    }

    private ActiveMonitor monitorFor(FrameRecord frame) {
        ActiveMonitor present = active;
        Optional<FrameColumns> columns = sequencer.columnsOf(frame);
        if (present != null
                && columns.map(present.mapping.columns()::equals)
                        .orElseGet(() -> sequencer.hasColumns(frame, present.mapping.digest()))) {
            return present;
        }
        return mapping(
                present == null ? null : present.monitor,
                columns.orElseThrow(
                        () -> new BadInputException(
                                "the columns of this stream are not known. Give 'columns' in its first frame, and let one stream at a time feed an area.")));
    }

    /** Replaces a monitor that has failed part of the way through a step. */
    void discardMonitor() {
        if (active != null) {
            publisher.closeOpenIncidents("its monitor has failed");
            active = mapping(null, active.mapping.columns());
            columnsChanged = true;
        }
    }

    void save() {
        store.put("intake", JsonRecords.write(sequencer.save()));
        store.put("incidents", JsonRecords.write(publisher.save()));
        store.put("monitor", active == null ? new byte[0] : active.monitor.save());
        if (columnsChanged) {
            store.put("columns", active == null ? new byte[0] : JsonRecords.write(columns(active)));
            columnsChanged = false;
        }
    }

    private static ObjectNode columns(ActiveMonitor active) {
        ObjectNode json = JsonRecords.create();
        active.monitor.firstColumns().write(json.putObject("first"));
        active.mapping.columns().write(json.putObject("latest"));
        return json;
    }
}
