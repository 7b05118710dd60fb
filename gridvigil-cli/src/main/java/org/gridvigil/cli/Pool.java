package org.gridvigil.cli;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.gridvigil.evaluation.Workers;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** Threads for a simulation, with a progress bar on a terminal and one line for each task in a log. */
final class Pool implements AutoCloseable {
    static final int ALL_CORES = Runtime.getRuntime().availableProcessors();

    private static final int WIDTH = 79;

    private final Terminal terminal;
    private final ExecutorService threads;
    private String task = "";
    private @Nullable ProgressBar bar;

    Pool(Terminal terminal, int count) {

        this.terminal = terminal;
        threads = Executors.newFixedThreadPool(count);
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
                        .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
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
            draw(" ".repeat(WIDTH));
        }
    }

    /** Writes a line to standard error, clear of the bar. */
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
