package org.gridvigil.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import org.gridvigil.io.Text;

/** The standard streams. Results go to {@code out}; progress, warnings and errors to {@code err}. */
record Terminal(InputStream in, PrintWriter out, PrintWriter err) {
    void result(String line) {
        out.println(Text.printable(line));
        out.flush();
    }

    void note(String line) {
        err.println(Text.printable(line));
        err.flush();
    }

    void warn(String warning) {
        note("warning: " + warning);
    }

    void error(String message) {
        note("error: " + message);
    }
}
