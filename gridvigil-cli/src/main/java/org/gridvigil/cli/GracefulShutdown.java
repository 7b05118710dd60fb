package org.gridvigil.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Runs a command until SIGTERM or Ctrl-C, and then waits for it to shut down. The exit status is then 0. */
final class GracefulShutdown {
    /** A command that has not stopped after this time is taken to hang, and the process ends with the status of a bug. */
    private static final long MAX_SHUTDOWN_SECONDS = 30;

    /** Work that continues until {@code stopping} returns true. */
    @FunctionalInterface
    interface Work {
        void run(BooleanSupplier stopping) throws InterruptedException;
    }

    private GracefulShutdown() {}

    static int run(Terminal terminal, Work work) {
        AtomicBoolean stopping = new AtomicBoolean();
        CompletableFuture<Integer> status = new CompletableFuture<>();
        Thread hook = new Thread(() -> {
            stopping.set(true);
            Runtime.getRuntime()
                    .halt(status.completeOnTimeout(GridVigil.BUG, MAX_SHUTDOWN_SECONDS, TimeUnit.SECONDS)
                            .join());
        });
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            work.run(stopping::get);
            status.complete(GridVigil.FINISHED);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            status.complete(GridVigil.FINISHED);
        } catch (RuntimeException e) {
            status.complete(GridVigil.reportFailure(terminal, e));
        } finally {
            if (!stopping.get()) {
                Runtime.getRuntime().removeShutdownHook(hook);
            }
        }
        return status.join();
    }
}
