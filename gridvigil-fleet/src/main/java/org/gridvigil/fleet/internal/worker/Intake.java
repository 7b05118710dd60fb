package org.gridvigil.fleet.internal.worker;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.fleet.internal.format.FrameRecord;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.io.internal.recording.Times;
import org.gridvigil.wording.internal.Operation;
import org.jspecify.annotations.Nullable;

/** Lets each of an area's frames through once and whole, and knows where rows are missing between them. */
final class Intake {
    /** Senders that start again get new names, so the streams that were heard from longest ago are forgotten. */
    private static final int MAX_STREAMS = 1000;

    private final Map<String, Mark> marks = new LinkedHashMap<>();
    private final SortedMap<Integer, ObjectNode> parts = new TreeMap<>();
    private String lastStream = "";
    private String lastTime = "";
    private String timeBefore = "";
    private @Nullable Offer offer;

    /** A stream's last sequence number, a digest of its columns, and a hash of its last values, or 0 if unknown. */
    private record Mark(long sequence, String columns, long values) {}

    /** The columns that a refused frame stated. The later frames of its stream count on them. */
    private record Offer(String stream, FrameColumns columns) {}

    Intake() {}

    Intake(JsonNode saved) {
        saved.path("streams")
                .forEachEntry((stream, mark) -> marks.put(
                        stream,
                        new Mark(
                                mark.path("sequence").asLong(),
                                mark.path("columns").asText(),
                                mark.path("values").asLong())));
        saved.path("parts").forEach(part -> parts.put(JsonRecords.part(part), (ObjectNode) part));
        lastStream = saved.path("lastStream").asText();
        lastTime = saved.path("lastTime").asText();
        timeBefore = saved.path("timeBefore").asText();
        if (saved.has("offer")) {
            offer = new Offer(saved.get("offer").path("stream").asText(), FrameColumns.read(saved.get("offer")));
        }
    }

    ObjectNode save() {
        ObjectNode json = JsonRecords.create()
                .put("lastStream", lastStream)
                .put("lastTime", lastTime)
                .put("timeBefore", timeBefore);
        ObjectNode streams = json.putObject("streams");
        marks.forEach((stream, mark) -> streams.putObject(stream)
                .put("sequence", mark.sequence)
                .put("columns", mark.columns)
                .put("values", mark.values));
        if (offer != null) {
            offer.columns.write(json.putObject("offer").put("stream", offer.stream));
        }
        json.putArray("parts").addAll(parts.values());
        return json;
    }

    private Mark mark(FrameRecord frame) {
        return marks.getOrDefault(frame.stream(), new Mark(0, "", 0));
    }

    boolean isRepeat(FrameRecord frame) {
        return frame.sequence() <= mark(frame).sequence;
    }

    /** Refuses a repeat, given whole, that is not what its stream last sent under that number. */
    void requireSame(FrameRecord repeat) {
        Mark mark = mark(repeat);
        if (repeat.sequence() == mark.sequence && mark.values != 0 && mark.values != hash(repeat)) {
            throw new BadInputException("its stream has already had frame " + mark.sequence
                    + ", with other values, so the frames up to this one were dropped as repeats. Give another recording a new 'stream', as with "
                    + Operation.SEND_NEW_STREAM + ".");
        }
    }

    private static long hash(FrameRecord frame) {
        long hash = 1;
        for (JsonNode value : frame.values().orElseThrow()) {
            hash = 31 * hash + Double.hashCode(value.asDouble());
        }
        return hash;
    }

    /** Keeps the columns that a frame states, until a frame of its stream is taken. */
    void offerColumns(FrameRecord frame) {
        frame.columns().ifPresent(columns -> offer = new Offer(frame.stream(), columns));
    }

    /** Returns the columns that a frame states, or else those of a refused one before it, if they fit its values. */
    Optional<FrameColumns> columnsOf(FrameRecord frame) {
        return frame.columns()
                .or(() -> Optional.ofNullable(offer)
                        .filter(earlier -> earlier.stream.equals(frame.stream()))
                        .map(Offer::columns)
                        .filter(columns -> columns.header().size()
                                == frame.values().orElseThrow().size()));
    }

    /** Returns whether this is the frame that was watched last, or the mark of an end that follows it. */
    boolean isLatest(FrameRecord frame) {
        return frame.stream().equals(lastStream) && frame.sequence() == mark(frame).sequence;
    }

    /** Returns whether a frame's stream last stated the columns with this digest. */
    boolean hasStated(FrameRecord frame, String columns) {
        return mark(frame).columns.equals(columns);
    }

    /** Returns the whole frame once it has all its parts. {@code dropped} is given the parts of one that never will. */
    Optional<FrameRecord> assemble(FrameRecord frame, ObjectNode json, Consumer<ObjectNode> dropped) {
        int count = JsonRecords.parts(json);
        int part = JsonRecords.part(json);
        if (parts.values().stream()
                .limit(1)
                .anyMatch(waiting -> JsonRecords.parts(waiting) != count || !isOf(frame, waiting))) {
            parts.values().forEach(dropped);
            parts.clear();
        }
        if (count == 1) {
            return Optional.of(frame);
        }
        parts.put(part, json);
        if (parts.size() < count) {
            return Optional.empty();
        }
        ObjectNode whole = JsonRecords.join(parts.values());
        parts.clear();
        return Optional.of(FrameRecord.read(whole));
    }

    private static boolean isOf(FrameRecord frame, JsonNode part) {
        return part.path("sequence").asLong() == frame.sequence()
                && part.path("stream").asText("").equals(frame.stream());
    }

    /** Notes a frame as watched, and returns whether time is missing before it. */
    boolean take(FrameRecord frame, String columns) {
        boolean gap = frame.gap()
                || (!marks.isEmpty()
                        && (frame.stream().equals(lastStream)
                                ? frame.sequence() != mark(frame).sequence + 1
                                : Times.endInGap(timeBefore, lastTime, frame.time())));
        marks.remove(frame.stream());
        marks.put(frame.stream(), new Mark(frame.sequence(), columns, hash(frame)));
        if (offer != null && offer.stream.equals(frame.stream())) {
            offer = null;
        }
        if (marks.size() > MAX_STREAMS) {
            marks.remove(marks.keySet().iterator().next());
        }
        lastStream = frame.stream();
        timeBefore = lastTime;
        lastTime = frame.time();
        return gap;
    }
}
