package org.gridvigil.monitor;

import java.util.List;
import org.gridvigil.detect.Notice;

/** Where a monitor's results go. It is called on the thread that feeds the monitor. */
@FunctionalInterface
public interface Sink {
    /** Called for each alarm, update and clear, in their order. */
    void event(Event event);

    /** Called for each notice, after the events of its interval. {@code time} is as in {@link Event#time}. */
    default void notice(Notice notice, String time) {}

    /** Called for every interval, after its events and notices. */
    default void step(Step step) {}

    /** Called when the detector has something to say about the set-up, as opposed to the grid. */
    default void advice(String message) {}

    /** Called once, when the readings end. */
    default void end(Summary summary) {}

    /** Returns a sink that tells each of these in turn. */
    static Sink all(List<? extends Sink> sinks) {
        List<Sink> each = List.copyOf(sinks);
        return new Sink() {
            @Override
            public void event(Event event) {
                each.forEach(sink -> sink.event(event));
            }

            @Override
            public void notice(Notice notice, String time) {
                each.forEach(sink -> sink.notice(notice, time));
            }

            @Override
            public void step(Step step) {
                each.forEach(sink -> sink.step(step));
            }

            @Override
            public void advice(String message) {
                each.forEach(sink -> sink.advice(message));
            }

            @Override
            public void end(Summary summary) {
                each.forEach(sink -> sink.end(summary));
            }
        };
    }
}
