package org.gridvigil.internal.vigil.recover;

import java.util.List;
import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Estimate;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.internal.vigil.track.DistrustedMeters;

/**
 * The recovery stage: the state and the readings with attacks undone. What a state is depends on the residual model, so
 * each model comes with one of these.
 */
public interface Recovery extends Estimate {
    /**
     * Follows a frame's final fit, before the residual model ends that frame.
     *
     * @param distrusted what tracking does not trust, if an attack is open
     */
    void update(ScreenedFrame frame, FittedFrame fit, Optional<DistrustedMeters> distrusted);

    /** Returns the ids of the buses that only the distrusted meters of this attack see. */
    List<String> busesUnobservedBy(long incident);

    /** Saves or restores the stage, in a section of its own. */
    void archive(Archive archive);
}
