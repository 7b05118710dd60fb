package org.gridvigil.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.monitor.Summary;

/** The standard streams. Results go to {@code out}; progress, warnings and errors to {@code err}. */
record Terminal(InputStream in, PrintWriter out, PrintWriter err) {
    /** What messages call standard input. */
    static final String STANDARD_INPUT = "standard input";

    /** Java 17 cannot tell whether standard error is a terminal, so the launch script sets a property. */
    boolean isInteractive() {
        return Boolean.getBoolean("gridvigil.terminal");
    }

    void result(String line) {
        out.print(Text.printable(line) + "\n");
        out.flush();
    }

    void note(String line) {
        err.println(Text.printable(line));
        err.flush();
    }

    void warn(String warning) {
        note("warning: " + warning);
    }

    /** Returns a sink that stops a run when standard output has failed. It must come after the sink that prints. */
    Sink outputGuard() {
        return new Sink() {
            private boolean printed;

            @Override
            public void event(Event event) {
                printed = true;
            }

            @Override
            public void step(Step step) {
                if (printed) {
                    printed = false;
                    requireOutput();
                }
            }

            @Override
            public void end(Summary summary) {
                requireOutput();
            }
        };
    }

    void requireOutput() {
        if (out.checkError()) {
            throw new BadInputException(
                    "standard output is closed or full, so results cannot be given. Keep its reader running, or send it to a file with room.");
        }
    }

    void error(String message) {
        note("error: " + message);
    }
}
