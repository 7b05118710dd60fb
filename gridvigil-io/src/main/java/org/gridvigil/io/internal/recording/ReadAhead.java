package org.gridvigil.io.internal.recording;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parses a file on a second thread while the caller works on the rows before. Rows are handed over in batches, so it
 * does not suit a live stream.
 */
public final class ReadAhead {
    private static final int BATCHES = 4;
    private static final int READINGS_PER_BATCH = 1 << 15;

    private final BlockingQueue<Batch> full = new ArrayBlockingQueue<>(BATCHES + 1);
    private final BlockingQueue<Batch> empty = new ArrayBlockingQueue<>(BATCHES);
    private Batch filling;

    private static final class Batch {
        private final String[] times;
        private final double[][] rows;
        private final boolean[] afterGap;
        private int size;
        private boolean last;
        private @Nullable Throwable failure;

        Batch(int meters) {
            rows = new double[Math.max(1, READINGS_PER_BATCH / meters)][meters];
            times = new String[rows.length];
            afterGap = new boolean[rows.length];
        }
    }

    private ReadAhead(int meters) {
        filling = new Batch(meters);
        Stream.generate(() -> new Batch(meters)).limit(BATCHES - 1).forEach(empty::add);
    }

    /** Does what {@link Recording#forEach} does. The recording's warnings then come from the second thread. */
    public static void forEach(Recording recording, Recording.Rows rows) {
        ReadAhead queue = new ReadAhead(recording.meters());
        Thread parser = new Thread(() -> queue.fill(recording), "gridvigil-reader");
        parser.setDaemon(true);
        parser.start();
        try {
            queue.drain(rows);
        } finally {
            parser.interrupt();
        }
    }

    private void fill(Recording recording) {
        try {
            recording.forEach((time, row, afterGap) -> {
                filling.afterGap[filling.size] = afterGap;
                filling.times[filling.size] = time;
                System.arraycopy(row, 0, filling.rows[filling.size++], 0, row.length);
                if (filling.size == filling.rows.length) {
                    full.add(filling);
                    filling = take(empty);
                }
            });
        } catch (RuntimeException | Error e) {
            filling.failure = e;
        }
        filling.last = true;
        full.add(filling);
    }

    private void drain(Recording.Rows rows) {
        while (true) {
            Batch batch = take(full);
            for (int row = 0; row < batch.size; row++) {
                rows.accept(batch.times[row], batch.rows[row], batch.afterGap[row]);
            }
            if (batch.failure instanceof Error error) {
                throw error;
            }
            if (batch.failure instanceof RuntimeException failure) {
                throw failure;
            }
            if (batch.last) {
                return;
            }
            batch.size = 0;
            empty.add(batch);
        }
    }

    private static Batch take(BlockingQueue<Batch> queue) {
        try {
            return queue.take();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the reading was interrupted");
        }
    }
}
