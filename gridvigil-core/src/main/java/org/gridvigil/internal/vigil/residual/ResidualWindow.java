package org.gridvigil.internal.vigil.residual;

import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/** The deviations of consecutive frames, up to the newest. Immutable. */
public final class ResidualWindow {
    private final long oldest;
    private final List<FrameDeviations> frames;
    private final int rowsPerFrame;
    private final double[] addedVariances;

    ResidualWindow(long oldest, List<FrameDeviations> frames, int rowsPerFrame, double[] addedVariances) {
        this.addedVariances = addedVariances;
        this.oldest = oldest;
        this.frames = frames;
        this.rowsPerFrame = rowsPerFrame;
    }

    /** Returns the number of the first frame. */
    public long oldest() {
        return oldest;
    }

    /** Returns the number of the last frame. */
    public long newest() {
        return oldest + frames.size() - 1;
    }

    /** Returns how many rows a full frame has. */
    public int rowsPerFrame() {
        return rowsPerFrame;
    }

    /** Returns a frame by its number. */
    public FrameDeviations frame(long number) {
        return frames.get((int) (number - oldest));
    }

    /** Returns what each frame from {@code first} on says of a meter. A frame with no reading gives an empty entry. */
    public List<Optional<MeterSample>> samples(long first, int meter, ResidualSensitivity sensitivity) {
        return LongStream.rangeClosed(first, newest())
                .mapToObj(number -> frame(number).sample(meter, sensitivity, addedVariances[meter]))
                .toList();
    }

    /** Returns a window in which the frames from {@code first} on are fitted again, with this sensitivity. */
    public ResidualWindow refitted(long first, ResidualSensitivity sensitivity) {
        MissingReadings fit = new MissingReadings(sensitivity);
        return new ResidualWindow(
                oldest,
                LongStream.rangeClosed(oldest, newest())
                        .mapToObj(number ->
                                number < first ? frame(number) : frame(number).refitted(fit))
                        .toList(),
                rowsPerFrame,
                addedVariances);
    }
}
