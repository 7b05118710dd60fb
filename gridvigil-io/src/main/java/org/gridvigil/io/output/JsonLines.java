package org.gridvigil.io.output;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.PrintWriter;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.io.Text;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Summary;

/** Writes events as one JSON object a line, each flushed as it happens. */
public final class JsonLines implements Sink {
    private static final int DIGITS = 6;

    private final PrintWriter out;

    public JsonLines(PrintWriter out) {
        this.out = out;
    }

    public static ObjectNode toJson(Event event) {
        Finding finding = event.finding();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("event", event.type().label())
                .put("incident", event.incident())
                .put("kind", finding.kind().label())
                .put("step", event.step())
                .put("time", event.time().isEmpty() ? null : event.time())
                .put("since", finding.since());
        finding.tests().forEach(json.putArray("tests")::add);
        ArrayNode meters = json.putArray("meters");
        for (Accusation accused : finding.meters()) {
            ObjectNode meter = meters.addObject()
                    .put("id", accused.meter().id())
                    .put("attack", accused.attack().label());
            putNumber(meter, "bias", accused.bias());
            putNumber(meter, "variance", accused.variance());
            meter.put("unit", accused.meter().unit().symbol());
            if (accused.group() > 0) {
                meter.put("group", accused.group());
            }
        }
        finding.branches().forEach(json.putArray("branches")::add);
        if (!finding.buses().isEmpty()) {
            finding.buses()
                    .forEach(json.putArray(finding.kind() == Finding.Kind.MOVEMENT ? "moved" : "unobserved")::add);
        }
        return finding.note().isEmpty() ? json : json.put("note", finding.note());
    }

    /** Adds a number to six digits; JSON has no NaN or infinity, so those are null. */
    public static void putNumber(ObjectNode json, String field, double value) {
        if (!Double.isFinite(value)) {
            json.putNull(field);
        } else {
            json.putRawValue(field, new RawValue(Text.number(value, DIGITS)));
        }
    }

    @Override
    public void event(Event event) {
        write(toJson(event));
    }

    @Override
    public void end(Summary summary) {
        write(JsonNodeFactory.instance
                .objectNode()
                .put("event", "summary")
                .put("steps", summary.steps())
                .put("incidents", summary.incidents())
                .put("open", summary.open()));
    }

    public void write(ObjectNode json) {
        // JSON lets a string hold characters that move a terminal's cursor, or that some readers take for a line end.
        out.print(Text.printable(json.toString()) + "\n");
        out.flush();
    }
}
