package org.gridvigil.cli;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.Workers;
import org.gridvigil.io.internal.config.ThresholdSearch;
import org.gridvigil.io.internal.output.MeasurementText;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** Threads for a simulation. Progress is shown as a bar on a terminal, and otherwise as one line for each task. */
final class SimulationThreads implements AutoCloseable {
    static final int ALL_CORES = Runtime.getRuntime().availableProcessors();

    private static final int BAR_WIDTH = 79;

    private final Terminal terminal;
    private final ExecutorService threads;
    private String task = "";
    private @Nullable ProgressBar bar;

    SimulationThreads(Terminal terminal, int count) {

        this.terminal = terminal;
        threads = Executors.newFixedThreadPool(count);
    }

    /** Returns a search for a threshold that shows its progress on the terminal, and then its result. */
    static ThresholdSearch thresholdSearch(Terminal terminal) {
        return (setup, detector) -> {
            try (SimulationThreads simulation = new SimulationThreads(terminal, ALL_CORES)) {
                Calibration calibration =
                        ThresholdSearch.on(simulation.workers()).calibrate(setup, detector);
                simulation.note(MeasurementText.settings(calibration.parameters()) + " gave a period of "
                        + MeasurementText.period(calibration.measured())
                        + ". A profile from 'gridvigil calibrate' saves this wait.");
                return calibration;
            }
        };
    }

    Workers workers() {
        return new Workers(threads, this::report);
    }

    private void report(String newTask, int done, int total) {
        if (!newTask.equals(task) || done == 0) {
            endBar();
            if (terminal.isInteractive()) {
                bar = new ProgressBarBuilder()
                        .setTaskName(Text.printable(newTask))
                        .setInitialMax(total)
                        .setStyle(ProgressBarStyle.ASCII)
                        .setUpdateIntervalMillis(200)
                        .setConsumer(new DelegatingProgressBarConsumer(this::draw, BAR_WIDTH))
                        .build();
            } else if (!newTask.equals(task)) {
                terminal.note(newTask + ": " + Text.count(total, "run") + "...");
            }
            task = newTask;
        }
        if (bar != null) {
            bar.stepTo(done);
        }
        if (done == total) {
            endBar();
        }
    }

    private void draw(String line) {
        terminal.err().print("\r" + line + "\r");
        terminal.err().flush();
    }

    private void endBar() {
        if (bar != null) {
            bar.close();
            bar = null;
            draw(" ".repeat(BAR_WIDTH));
        }
    }

    /** Removes the progress bar, and writes a line to standard error. */
    void note(String line) {
        endBar();
        terminal.note(line);
    }

    @Override
    public void close() {
        endBar();
        threads.shutdownNow();
    }
}
