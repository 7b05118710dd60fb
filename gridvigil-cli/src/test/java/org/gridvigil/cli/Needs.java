package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** Things outside the project. A test that lacks one is skipped visibly, and fails where CI=true. */
final class Needs {
    static final Path ROOT = Path.of(System.getProperty("gridvigil.root"));

    private Needs() {}

    /** Returns a file of the public data set that sits beside the project. */
    static Path shared(String name) {
        Path file = ROOT.resolveSibling("shared").resolve("data").resolve(name);
        require(Files.exists(file), file + " is missing");
        return file;
    }

    static Path program(String name) {
        Optional<Path> found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), name + " is not on the PATH");
        return found.orElseThrow();
    }

    static void require(boolean present, String complaint) {
        if ("true".equals(System.getenv("CI"))) {
            assertThat(present).withFailMessage(complaint).isTrue();
        }
        Assumptions.assumeTrue(present, complaint);
    }
}
