package org.gridvigil.io.internal.table;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Rows from the last to the first. Nothing is read until the first is asked for. */
final class ReversedRows implements Rows {
    private static final int BLOCK_BYTES = 1 << 16;

    private final Rows source;
    private final Spool spool;
    private final Deque<Supplier<ByteBuffer>> blocks = new ArrayDeque<>();
    private final Deque<Cells> rows = new ArrayDeque<>();
    private boolean stored;

    ReversedRows(Rows source, Spool spool) {
        this.source = source;
        this.spool = spool;
    }

    @Override
    public @Nullable Cells next() {
        if (!stored) {
            stored = true;
            store();
        }
        while (rows.isEmpty() && !blocks.isEmpty()) {
            load(blocks.pop().get());
        }
        return rows.poll();
    }

    private void store() {
        ByteBuffer buffer = ByteBuffer.allocate(2 * BLOCK_BYTES);
        for (Cells row = source.next(); row != null; row = source.next()) {
            buffer = Spool.room(buffer, Long.BYTES + Integer.BYTES);
            buffer.putLong(row.line()).putInt(row.count());
            for (int cell = 0; cell < row.count(); cell++) {
                String text = row.text(cell);
                buffer = Spool.room(buffer, 1 + Spool.size(text));
                Spool.put(buffer, text);
                buffer.put((byte) (row.isExact(cell) ? 1 : 0));
            }
            if (buffer.position() >= BLOCK_BYTES) {
                blocks.push(spool.keep(buffer));
            }
        }
        blocks.push(spool.keep(buffer));
    }

    private void load(ByteBuffer block) {
        while (block.hasRemaining()) {
            Cells row = new Cells();
            row.clear(block.getLong());
            for (int left = block.getInt(); left > 0; left--) {
                row.add(Spool.text(block), block.get() == 1);
            }
            rows.push(row);
        }
    }
}
