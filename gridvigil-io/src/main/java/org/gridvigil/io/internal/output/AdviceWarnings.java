package org.gridvigil.io.internal.output;

import java.util.function.Consumer;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;

/** A sink that passes the detector's advice on as warnings, and ignores everything else. */
public record AdviceWarnings(Consumer<String> warnings) implements Sink {
    @Override
    public void event(Event event) {}

    @Override
    public void advice(String message) {
        warnings.accept(message);
    }
}
