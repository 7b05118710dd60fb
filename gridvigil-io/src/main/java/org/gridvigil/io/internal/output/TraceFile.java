package org.gridvigil.io.internal.output;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gridvigil.io.internal.table.TableWriter;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;

/** Writes {@code step} and the values of the detector's trace, for every step that has a trace. */
public final class TraceFile implements Sink, AutoCloseable {
    private final TableWriter table;
    private List<String> columns = List.of();

    public TraceFile(Path file) {
        table = new TableWriter(file);
    }

    @Override
    public void event(Event event) {}

    @Override
    public void step(Step step) {
        Map<String, Object> trace = step.detector().trace();
        if (trace.isEmpty()) {
            return;
        }
        if (columns.isEmpty()) {
            columns = List.copyOf(trace.keySet());
            table.add("step").addAll(columns).endRow();
        }
        table.add(step.number());
        for (String column : columns) {
            Object value = trace.getOrDefault(column, "");
            if (value instanceof Double number) {
                table.add(number);
            } else {
                table.add(value.toString());
            }
        }
        table.endRow();
    }

    @Override
    public void close() {
        table.close();
    }
}
