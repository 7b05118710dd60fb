package org.gridvigil.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Runs a command until SIGTERM or Ctrl-C, and lets it finish in good order. Such an end has status 0. */
final class Lifetime {
    private static final long PATIENCE_SECONDS = 30;

    /** Work that goes on until its argument says that it should stop. */
    @FunctionalInterface
    interface Work {
        void run(BooleanSupplier stopping) throws InterruptedException;
    }

    private Lifetime() {}

    static int run(Terminal terminal, Work work) {
        AtomicBoolean stopping = new AtomicBoolean();
        CompletableFuture<Integer> status = new CompletableFuture<>();
        Thread hook = new Thread(() -> {
            stopping.set(true);
            Runtime.getRuntime()
                    .halt(status.completeOnTimeout(GridVigil.BUG, PATIENCE_SECONDS, TimeUnit.SECONDS)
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
            status.complete(GridVigil.failed(terminal, e));
        } finally {
            if (!stopping.get()) {
                Runtime.getRuntime().removeShutdownHook(hook);
            }
        }
        return status.join();
    }
}
