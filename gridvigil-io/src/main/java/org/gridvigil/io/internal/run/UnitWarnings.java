package org.gridvigil.io.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.inspection.UnitCheck;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.output.HintText;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.FirstRows;
import org.gridvigil.io.internal.recording.Recording;
import org.gridvigil.meter.Meter;
import org.jspecify.annotations.Nullable;

/**
 * Warns of columns whose unit or sign looks wrong in the first rows. The check runs on its own thread, so that it does
 * not delay the rows that follow.
 */
public final class UnitWarnings {
    /** A share. A larger error of a gain is on the profile's worklist. */
    private static final double MAX_USUAL_GAIN_ERROR = 0.1;

    private final UnitCheck check;
    private final Optional<Baseline> baseline;
    private final HintText text;
    private final Consumer<String> warnings;
    private @Nullable CompletableFuture<Void> task;

    public UnitWarnings(Setup setup, List<Channel> channels, InputFiles inputs) {
        check = new UnitCheck(setup);
        baseline = setup.baseline();
        text = new HintText(setup.grid(), channels, inputs.hasMeterFile());
        warnings = inputs.warnings();
    }

    /** Takes a row, and starts the check as soon as there are enough rows. Later rows are ignored. */
    public void add(double[] row) {
        if (task == null) {
            check.add(row);
            task = check.hasEnough() ? start() : null;
        }
    }

    /**
     * Reads only the start of a recording, gives its warnings, and returns up to {@code count} of its rows. A row that
     * cannot be read is one more warning.
     */
    public List<double[]> checkFirstRows(Recording recording, int count) {
        List<double[]> rows = new ArrayList<>();
        try {
            FirstRows.read(
                    recording,
                    row -> {
                        add(row);
                        if (rows.size() < count) {
                            rows.add(row.clone());
                        }
                    },
                    () -> task != null && rows.size() == count);
        } catch (BadInputException e) {
            warnings.accept("units and signs could not be checked in full. " + e.getMessage());
        }
        finish();
        return rows;
    }

    /** Waits until the warnings have been given. If the check has not started, it runs on the rows that it has. */
    void finish() {
        task = task == null ? start() : task;
        try {
            task.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e;
        }
    }

    /** A profile corrects such a meter or leaves it out, and has a warning of its own. */
    private boolean isKnownToBeBad(Meter meter) {
        return baseline.filter(known -> Math.abs(known.of(meter).gain() - 1) > MAX_USUAL_GAIN_ERROR
                        || known.routine().leftOut().contains(meter.id()))
                .isPresent();
    }

    private CompletableFuture<Void> start() {
        return CompletableFuture.runAsync(
                () -> text.warnings(check.hints().stream()
                                .filter(hint -> !hint.stated().stream().allMatch(this::isKnownToBeBad))
                                .toList())
                        .forEach(warnings),
                runnable -> {
                    Thread thread = new Thread(runnable, "gridvigil-hints");
                    thread.setDaemon(true);
                    thread.start();
                });
    }
}
