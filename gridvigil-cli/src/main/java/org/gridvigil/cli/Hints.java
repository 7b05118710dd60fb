package org.gridvigil.cli;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.gridvigil.detect.Setup;
import org.gridvigil.inspection.UnitCheck;
import org.gridvigil.io.internal.output.HintText;
import org.gridvigil.io.internal.recording.Channel;
import org.jspecify.annotations.Nullable;

/** Warns of wrong units and signs in the first rows. It works on a thread of its own, so that no row waits for it. */
final class Hints {
    private final UnitCheck check;
    private final HintText wording;
    private final Consumer<String> warnings;
    private @Nullable CompletableFuture<Void> work;

    Hints(Setup setup, List<Channel> channels, GridOptions options, Consumer<String> warnings) {
        check = new UnitCheck(setup);
        wording = new HintText(setup.grid(), channels, options.meterFile().isPresent());
        this.warnings = warnings;
    }

    void add(double[] row) {
        if (work == null) {
            check.add(row);
            work = check.hasEnough() ? start() : null;
        }
    }

    boolean hasEnough() {
        return work != null;
    }

    /** Waits until the warnings have been given, if need be for fewer rows than usual. */
    void finish() {
        work = work == null ? start() : work;
        try {
            work.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e;
        }
    }

    private CompletableFuture<Void> start() {
        return CompletableFuture.runAsync(() -> wording.warnings(check.hints()).forEach(warnings), task -> {
            Thread thread = new Thread(task, "gridvigil-hints");
            thread.setDaemon(true);
            thread.start();
        });
    }
}
