package org.gridvigil.fleet.internal.worker;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.format.DeadLetter;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.fleet.internal.worker.EventPublisher.Incidents;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.monitor.Event;
import org.gridvigil.wording.internal.Operation;
import org.jspecify.annotations.Nullable;

/** Passes each record of one partition to its area. A record that cannot be used becomes a dead letter. */
final class FrameProcessor implements FixedKeyProcessor<String, byte[], FrameProcessor.Output> {
    /** One minute. A broken sender can cause many dead letters a second, which must not flood the log. */
    private static final long MIN_WARNING_INTERVAL_NANOS = 60_000_000_000L;

    private final Function<String, Area> areaByName;
    private final Path stateFolder;
    private final WorkerCounts counts;
    private final Consumer<String> warnings;
    private final List<ObjectNode> events = new ArrayList<>();
    private final List<Output> noticesAndStatuses = new ArrayList<>();
    private final Map<String, SuspendedArea> unreadableAreas = new HashMap<>();
    /** The areas that are counted in {@link WorkerCounts#suspendedAreas}. */
    private final Set<String> countedAsSuspended = new HashSet<>();

    private @Nullable FixedKeyProcessorContext<String, Output> context;
    private Map<String, AreaState> areas = new HashMap<>();
    private long lastWarningNanos = System.nanoTime() - MIN_WARNING_INTERVAL_NANOS;

    /** Where an output goes: to one of the topics, or to the processor that saves the state. */
    enum Kind {
        EVENT,
        NOTICE,
        STATUS,
        DEAD_LETTER,
        STATE_CHANGED
    }

    @SuppressWarnings("ArrayRecordComponent")
    record Output(Kind kind, byte[] bytes) {}

    FrameProcessor(
            Function<String, Area> areaByName, Path stateFolder, WorkerCounts counts, Consumer<String> warnings) {
        this.areaByName = areaByName;
        this.stateFolder = stateFolder;
        this.counts = counts;
        this.warnings = warnings;
    }

    @Override
    public void init(FixedKeyProcessorContext<String, Output> taskContext) {
        context = taskContext;
        areas = taskContext
                .<LoadedAreasStore>getStateStore(LoadedAreasStore.NAME)
                .areas();
    }

    @Override
    public void process(FixedKeyRecord<String, byte[]> record) {
        String name = Objects.requireNonNullElse(record.key(), "");
        byte[] bytes = Objects.requireNonNullElse(record.value(), new byte[0]);
        List<Output> outputs = new ArrayList<>();
        try {
            ObjectNode json = JsonRecords.read(bytes);
            areas.computeIfAbsent(name, this::load)
                    .accept(
                            json,
                            part -> outputs.add(deadLetter(
                                    name,
                                    "another frame came before all parts of this one had arrived.",
                                    JsonRecords.write(part))));
        } catch (BadInputException e) {
            outputs.add(deadLetter(name, String.valueOf(e.getMessage()), bytes));
        } catch (KafkaException e) {
            throw e;
        } catch (RuntimeException e) {
            // If this exception stopped the worker, the next worker would get the same frame and stop too.
            outputs.add(deadLetter(
                    name,
                    "this is a bug in GridVigil or the detector: " + e + " at "
                            + Stream.of(e.getStackTrace()).limit(5).toList(),
                    bytes));
            Optional.ofNullable(areas.get(name)).ifPresent(AreaState::discardMonitor);
        }
        FixedKeyProcessorContext<String, Output> task = requireNonNull(context);
        for (ObjectNode event : events) {
            JsonRecords.split(event).forEach(part -> outputs.add(new Output(Kind.EVENT, part)));
            counts.events().increment();
            if (event.path("event").asText().equals(Event.Type.ALARM.label())) {
                task.commit();
            }
        }
        events.clear();
        outputs.addAll(noticesAndStatuses);
        noticesAndStatuses.clear();
        updateSuspendedCount(name);
        if (areas.containsKey(name)) {
            outputs.add(new Output(Kind.STATE_CHANGED, new byte[0]));
        }
        outputs.forEach(output -> task.forward(record.withValue(output).withHeaders(new RecordHeaders())));
    }

    /** Loads an area from the store. An area that fails to load is not kept, so its saved state is never written. */
    private AreaState load(String name) {
        Area area = areaByName.apply(name);
        AreaStore store = new AreaStore(new ChunkedStore(
                requireNonNull(context).getStateStore(FleetTopology.STATE_STORE), name, counts.stateBytes()));
        Consumer<String> areaWarnings = warning -> warnings.accept("area " + Text.quote(name) + ": " + warning);
        RoutinePublisher routine = new RoutinePublisher(name, area.profileCheckFailed(), noticesAndStatuses::add);
        Function<Incidents, AreaState> newState = incidents -> new AreaState(
                area, store, new EventPublisher(name, incidents, events::add, routine, areaWarnings), counts);
        SuspendedArea suspended = unreadableAreas.get(name);
        if (suspended == null) {
            try {
                AreaState state = newState.apply(
                        store.read(AreaStore.Part.INCIDENTS, Incidents::read).orElse(Incidents.after(0)));
                state.resume();
                counts.areas().increment();
                return state;
            } catch (UnreadableStateException e) {
                suspended = new SuspendedArea(e, store, stateFolder);
                unreadableAreas.put(name, suspended);
                areaWarnings.accept(suspended.explanation());
            }
        }
        Optional<Incidents> request = suspended.resetRequest();
        if (request.isEmpty()) {
            throw new BadInputException(suspended.explanation());
        }
        AreaState state = newState.apply(request.get());
        state.reset();
        unreadableAreas.remove(name);
        counts.areas().increment();
        return state;
    }

    private boolean isSuspended(String name) {
        AreaState state = areas.get(name);
        return state == null ? unreadableAreas.containsKey(name) : state.hasSetupError();
    }

    private void updateSuspendedCount(String name) {
        int before = countedAsSuspended.size();
        if (isSuspended(name)) {
            countedAsSuspended.add(name);
        } else {
            countedAsSuspended.remove(name);
        }
        counts.suspendedAreas().add(countedAsSuspended.size() - before);
    }

    private Output deadLetter(String name, String reason, byte[] bytes) {
        counts.deadLetters().increment();
        if (System.nanoTime() - lastWarningNanos >= MIN_WARNING_INTERVAL_NANOS) {
            lastWarningNanos = System.nanoTime();
            warnings.accept("a frame for " + Text.quote(name) + " became a dead letter: " + reason + " "
                    + Operation.READ_DEAD_LETTERS + " lists them all.");
        }
        RecordMetadata position = requireNonNull(context).recordMetadata().orElseThrow();
        return new Output(
                Kind.DEAD_LETTER,
                DeadLetter.write(name, reason, isSuspended(name), position.partition(), position.offset(), bytes));
    }

    /** Forgets the areas when the task leaves this worker, because their state in memory may not be committed. */
    @Override
    public void close() {
        counts.areas().add(-areas.size());
        counts.suspendedAreas().add(-countedAsSuspended.size());
        areas.clear();
        unreadableAreas.clear();
        countedAsSuspended.clear();
    }
}
