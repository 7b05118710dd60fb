package org.gridvigil.testkit;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/**
 * Finds the data and the programs that a test needs from outside the project. If one is missing, the test is reported
 * as skipped. With {@code CI=true} it fails instead, so that CI cannot pass by skipping.
 */
public final class Needs {
    /** The top folder of the project. Maven gives it to the tests. */
    public static final Path ROOT = Path.of(Objects.requireNonNull(
            System.getProperty("gridvigil.root"), "set the property gridvigil.root to the project's top folder"));

    private Needs() {}

    /** Returns a file of the public data set, which is in {@code ../shared/data} beside the project. */
    public static Path shared(String name) {
        Path file = ROOT.resolveSibling("shared").resolve("data").resolve(name);
        require(Files.exists(file), file + " is missing");
        return file;
    }

    /** Returns a program that is on the PATH. */
    public static Path program(String name) {
        Optional<Path> found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), name + " is not on the PATH");
        return found.orElseThrow();
    }

    /** Skips the test, or fails it in CI, unless something that it needs is present. */
    public static void require(boolean present, String message) {
        if ("true".equals(System.getenv("CI"))) {
            Assertions.assertTrue(present, message);
        }
        Assumptions.assumeTrue(present, message);
    }
}
