package org.gridvigil.cli;

import java.nio.file.Path;

/** Passes each call on to {@link org.gridvigil.testkit.Needs}. */
final class Needs {
    static final Path ROOT = org.gridvigil.testkit.Needs.ROOT;

    private Needs() {}

    static Path shared(String name) {
        return org.gridvigil.testkit.Needs.shared(name);
    }

    static Path program(String name) {
        return org.gridvigil.testkit.Needs.program(name);
    }

    static void require(boolean present, String message) {
        org.gridvigil.testkit.Needs.require(present, message);
    }
}
