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
final class AreaWatch {
    private final Area area;
    private final Blobs blobs;
    private final WorkerCounts counts;
    private final Intake intake;
    private final Announcer announcer;
    private @Nullable Watching watching;
    private boolean columnsChanged;

    private record Watching(AreaMonitor monitor, AreaMonitor.Route route) {}

    /** Thrown for a state that this release must leave alone. It stops the worker. */
    static final class UnreadableState extends RuntimeException {
        private static final long serialVersionUID = 1;

        UnreadableState(String name, BadInputException cause) {
            super("the saved state of area " + Text.quote(name) + " cannot be read: " + cause.getMessage(), cause);
        }
    }

    /** Goes on from the area's saved state, if there is one. */
    AreaWatch(
            String name,
            Area area,
            Blobs blobs,
            WorkerCounts counts,
            Consumer<ObjectNode> events,
            Consumer<String> warnings) {
        this.area = area;
        this.blobs = blobs;
        this.counts = counts;
        Function<String, Optional<ObjectNode>> saved = blob -> {
            try {
                return blobs.get(blob).map(JsonRecords::read);
            } catch (BadInputException e) {
                throw new UnreadableState(name, e);
            }
        };
        intake = saved.apply("intake").map(Intake::new).orElseGet(Intake::new);
        announcer = new Announcer(name, saved.apply("incidents").orElseGet(JsonRecords::create), events, warnings);
        watching = saved.apply("columns").map(this::resume).orElse(null);
    }

    private @Nullable Watching resume(JsonNode columns) {
        try {
            AreaMonitor monitor = new AreaMonitor(area, FrameColumns.read(columns.path("first")), announcer);
            Watching resumed = route(monitor, FrameColumns.read(columns.path("latest")));
            if (resumed.monitor.equals(monitor)) {
                monitor.restore(blobs.get("monitor").orElseThrow());
            } else {
                announcer.startAfresh("its meter file has changed");
                columnsChanged = true;
            }
            return resumed;
        } catch (BadInputException e) {
            announcer.startAfresh("its options no longer fit the columns that it had");
            columnsChanged = true;
            return null;
        }
    }

    /** Returns the monitor with a route for these columns, or a new monitor if it has none. */
    private Watching route(@Nullable AreaMonitor monitor, FrameColumns columns) {
        return Optional.ofNullable(monitor)
                .flatMap(present -> present.route(columns).map(route -> new Watching(present, route)))
                .orElseGet(() -> {
                    AreaMonitor fresh = new AreaMonitor(area, columns, announcer);
                    return new Watching(fresh, fresh.route(columns).orElseThrow());
                });
    }

    /**
     * Takes one record. {@code dropped} is given the parts of an earlier frame that stays incomplete.
     *
     * @throws BadInputException if it cannot be used. The monitor is then as it was
     */
    void accept(ObjectNode json, Consumer<ObjectNode> dropped) {
        FrameRecord piece = FrameRecord.read(json);
        if (piece.values().isEmpty()) {
            if (watching != null && intake.isLatest(piece)) {
                watching.monitor.finish();
            }
        } else if (intake.isRepeat(piece)) {
            counts.repeated().increment();
            if (JsonRecords.parts(json) == 1) {
                intake.requireSame(piece);
            }
        } else {
            intake.assemble(piece, json, dropped).ifPresent(this::watch);
        }
    }

    @SuppressWarnings("ReferenceEquality") // Comparing every column's name in every frame would be slow.
    private void watch(FrameRecord frame) {
        intake.offerColumns(frame);
        Watching next = watchingFor(frame);
        next.monitor.read(next.route, frame.values().orElseThrow());
        if (watching != null && next.monitor != watching.monitor) {
            announcer.startAfresh("a stream has meters that the earlier ones had not");
        }
        columnsChanged |= next != watching;
        watching = next;
        next.monitor.watch(frame.time(), intake.take(frame, next.route.digest()));
        counts.frames().increment();
    }

    private Watching watchingFor(FrameRecord frame) {
        Watching present = watching;
        Optional<FrameColumns> columns = intake.columnsOf(frame);
        if (present != null
                && columns.map(present.route.columns()::equals)
                        .orElseGet(() -> intake.hasStated(frame, present.route.digest()))) {
            return present;
        }
        return route(
                present == null ? null : present.monitor,
                columns.orElseThrow(
                        () -> new BadInputException(
                                "the columns of this stream are not known. Give 'columns' in its first frame, and let one stream at a time feed an area.")));
    }

    /** Replaces a monitor that has failed part of the way through a step. */
    void discardMonitor() {
        if (watching != null) {
            announcer.startAfresh("its monitor has failed");
            watching = route(null, watching.route.columns());
            columnsChanged = true;
        }
    }

    void save() {
        blobs.put("intake", JsonRecords.write(intake.save()));
        blobs.put("incidents", JsonRecords.write(announcer.save()));
        blobs.put("monitor", watching == null ? new byte[0] : watching.monitor.save());
        if (columnsChanged) {
            blobs.put("columns", watching == null ? new byte[0] : JsonRecords.write(columns(watching)));
            columnsChanged = false;
        }
    }

    private static ObjectNode columns(Watching watching) {
        ObjectNode json = JsonRecords.create();
        watching.monitor.firstColumns().write(json.putObject("first"));
        watching.route.columns().write(json.putObject("latest"));
        return json;
    }
}
