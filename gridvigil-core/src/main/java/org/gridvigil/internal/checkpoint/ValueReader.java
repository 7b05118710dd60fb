package org.gridvigil.internal.checkpoint;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import org.gridvigil.detect.Archive;

/** Restores bare values. It throws {@link BufferUnderflowException} when asked for more than was saved. */
abstract class ValueReader implements Archive {
    /** Returns the buffer that the next value is in. */
    abstract ByteBuffer next();

    @Override
    public final boolean isRestoring() {
        return true;
    }

    @Override
    public final long keep(long value) {
        return next().getLong();
    }

    @Override
    public final double keep(double value) {
        return next().getDouble();
    }

    @Override
    public final String keep(String value) {
        return Values.text(next());
    }

    @Override
    public final void keep(double[] values) {
        for (int index = 0; index < values.length; index++) {
            values[index] = next().getDouble();
        }
    }

    @Override
    public final void keep(float[] values) {
        for (int index = 0; index < values.length; index++) {
            values[index] = next().getFloat();
        }
    }
}
