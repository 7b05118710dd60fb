package org.gridvigil.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.TextFiles;

/** Checks the files that a command is about to write, before it does any work. */
final class OutputFiles {
    private OutputFiles() {}

    /** Refuses an output that cannot be written, or that is the same file as an input or another output. */
    static void check(List<Path> inputs, List<Path> outputs) {
        List<Path> taken = new ArrayList<>(inputs);
        for (Path output : outputs) {
            if (taken.stream().anyMatch(other -> isSame(output, other))) {
                throw new BadInputException(output
                        + ": this command already reads or writes that file. Choose another name for the output.");
            }
            Path existing = output.toAbsolutePath();
            while (!Files.exists(existing)) {
                existing = Objects.requireNonNull(existing.getParent());
            }
            if (Files.isDirectory(output)
                    || !Files.isWritable(existing)
                    || !(Files.exists(output) || Files.isDirectory(existing))) {
                throw new BadInputException(
                        output + ": cannot be written. Name a file in a folder that you may write to.");
            }
            taken.add(output);
        }
    }

    private static boolean isSame(Path one, Path other) {
        try {
            if (Files.isRegularFile(one) && Files.isRegularFile(other)) {
                return Files.isSameFile(one, other);
            }
            return !Files.exists(one)
                    && one.toAbsolutePath()
                            .normalize()
                            .equals(other.toAbsolutePath().normalize());
        } catch (IOException e) {
            throw TextFiles.cannotWrite(one, e);
        }
    }
}
