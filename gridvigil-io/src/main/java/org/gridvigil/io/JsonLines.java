package org.gridvigil.io;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.output.WatchedShare;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.monitor.Summary;

/** Writes events as one JSON object a line, each flushed as it happens. Notices are not written. */
public final class JsonLines implements Sink {

    private final PrintWriter out;
    private final WatchedShare watched = new WatchedShare();

    /** The caller remains responsible for closing the writer. */
    public JsonLines(PrintWriter out) {
        this.out = out;
    }

    @Override
    public void event(Event event) {
        write(EventJson.toJson(event));
    }

    @Override
    public void step(Step step) {
        watched.add(step);
    }

    @Override
    public void end(Summary summary) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("event", "summary")
                .put("steps", summary.steps())
                .put("incidents", summary.incidents())
                .put("open", summary.open());
        write(EventJson.putWatchedShare(json, watched));
    }

    private void write(ObjectNode json) {
        // JSON allows characters that move a terminal's cursor, or that some readers take for a line end. Escape them.
        out.print(Text.printable(json.toString()) + "\n");
        out.flush();
    }
}
