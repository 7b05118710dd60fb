package org.gridvigil.fleet.internal.worker;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.function.Consumer;
import org.gridvigil.detect.Notice;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.fleet.internal.worker.FrameProcessor.Kind;
import org.gridvigil.fleet.internal.worker.FrameProcessor.Output;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.event.NoticeJson;
import org.gridvigil.io.internal.output.WatchedShare;
import org.gridvigil.monitor.Step;

/**
 * Publishes what an area gives besides events: its notices, and a status that says how well it is watched. They have
 * topics of their own, so programs that read the events meet nothing new.
 */
final class RoutinePublisher {
    /** One minute. A console that has just started soon knows every area, and a fast area does not flood the topic. */
    private static final long STATUS_INTERVAL_MILLIS = 60_000;

    private final String area;
    private final boolean profileCheckFailed;
    private final Consumer<Output> outputs;
    private final WatchedShare watched = new WatchedShare();
    private long statusSentMillis;

    RoutinePublisher(String area, boolean profileCheckFailed, Consumer<Output> outputs) {
        this.area = area;
        this.profileCheckFailed = profileCheckFailed;
        this.outputs = outputs;
    }

    void notice(Notice notice, String time) {
        publish(Kind.NOTICE, JsonRecords.create().put("area", area).setAll(NoticeJson.toJson(notice, time)));
    }

    /** Publishes the status if it is due. Returns a sentence if the watched share has become low, or is no longer. */
    Optional<String> step(Step step) {
        Optional<String> change = watched.add(step);
        long now = System.currentTimeMillis();
        if (change.isPresent() || Math.abs(now - statusSentMillis) >= STATUS_INTERVAL_MILLIS) {
            statusSentMillis = now;
            ObjectNode status = JsonRecords.create()
                    .put("area", area)
                    .put("step", step.number())
                    .put("sent", now);
            watched.last().ifPresent(share -> EventJson.putNumber(status, "watchedShare", share));
            publish(Kind.STATUS, status.put("profileCheckFailed", profileCheckFailed));
        }
        return change;
    }

    private void publish(Kind kind, ObjectNode json) {
        outputs.accept(new Output(kind, JsonRecords.write(json)));
    }
}
