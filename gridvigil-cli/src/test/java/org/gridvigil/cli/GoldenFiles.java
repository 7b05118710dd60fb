package org.gridvigil.cli;

import java.nio.file.Path;
import org.gridvigil.testkit.Needs;

/** The recordings of the paper's set-up, which gridvigil-io keeps beside their golden traces. */
final class GoldenFiles {
    private GoldenFiles() {}

    static Path path(String name) {
        return Needs.ROOT.resolve("gridvigil-io/src/test/resources/golden").resolve(name);
    }
}
