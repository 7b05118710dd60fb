package org.gridvigil.detect;

import java.util.ServiceLoader;
import java.util.Set;
import org.gridvigil.BadInputException;

/** Makes one kind of detector. One that is listed for {@link ServiceLoader} can be used by its name everywhere. */
public interface DetectorFactory {
    /** Returns the name by which users and profiles know it. */
    String name();

    /** Returns the names of the settings that the detector reads from its set-up. */
    default Set<String> parameters() {
        return Set.of(threshold());
    }

    /** Returns the parameter that {@link Detector#score} is compared with, and that calibration sets. */
    default String threshold() {
        return "h";
    }

    /**
     * Returns whether the threshold for a false-alarm period must be found by simulation. If not, the detector derives
     * it from the set-up's period, and the period grows as e to the power of the threshold.
     */
    default boolean needsCalibration() {
        return true;
    }

    /**
     * Returns a new detector that has seen no readings.
     *
     * @throws BadInputException if it cannot work on this set-up
     */
    Detector create(Setup setup);
}
