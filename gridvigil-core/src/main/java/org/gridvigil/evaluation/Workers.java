package org.gridvigil.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/** Runs numbered trials on the threads that it is given. Results depend on the seed and never on the threads. */
public final class Workers {
    /** Receives reports of progress, on the thread that started the work. */
    @FunctionalInterface
    public interface Progress {
        /** Says how many of a task's trials are done. */
        void report(String task, int done, int total);
    }

    private final Executor executor;
    private final Progress progress;

    /** Makes workers on an executor. The caller remains responsible for shutting it down. */
    public Workers(Executor executor, Progress progress) {
        this.executor = executor;
        this.progress = progress;
    }

    /** Returns workers that use the caller's own thread, and report no progress. */
    public static Workers inline() {
        return new Workers(Runnable::run, (task, done, total) -> {});
    }

    /** Returns a seed that is unrelated to {@code seed} and to those of other purposes. */
    public static long derive(long seed, long purpose) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + purpose).nextLong();
    }

    /**
     * Runs trials {@code first} to {@code end} − 1 of {@code total}, each with a seed of its own, and returns them in
     * order.
     */
    public <T> List<T> run(String task, long seed, int first, int end, int total, LongFunction<T> trial) {
        List<CompletableFuture<T>> pending = IntStream.range(first, end)
                .mapToObj(index -> CompletableFuture.supplyAsync(() -> trial.apply(derive(seed, index)), executor))
                .toList();
        List<T> results = new ArrayList<>();
        try {
            progress.report(task, first, total);
            for (CompletableFuture<T> future : pending) {
                results.add(future.join());
                progress.report(task, first + results.size(), total);
            }
        } catch (CompletionException e) {
            pending.forEach(future -> future.cancel(false));
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        return results;
    }

    /** Runs {@code count} trials, each with a seed of its own, and returns their results in order. */
    public <T> List<T> run(String task, long seed, int count, LongFunction<T> trial) {
        return run(task, seed, 0, count, count, trial);
    }
}
