package org.gridvigil.internal.vigil.detection;

import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;

/**
 * A test of whether the fitted state moved further than it usually does. What a state is depends on the residual model,
 * so each model comes with one of these. It is given only frames whose fit converged.
 */
public interface MovementDetector {
    /** Forgets the last interval's statistic. */
    void beginInterval();

    /** Keeps the next frame from being compared with the last. */
    void forgetLastFrame();

    /** Tests the residual model's final fit of this frame. */
    Optional<Movement> update(ScreenedFrame frame);

    /** Returns the largest value in this interval, with its threshold. */
    Statistic statistic();

    /** Returns the largest h at which it would have fired in this interval. */
    double score();

    /** Saves or restores what it has learned, in a section of its own. */
    void archive(Archive archive);
}
