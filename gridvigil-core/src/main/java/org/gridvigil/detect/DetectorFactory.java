package org.gridvigil.detect;

import java.util.ServiceLoader;
import java.util.Set;
import org.gridvigil.BadInputException;

/** Makes one kind of detector. One that is listed for {@link ServiceLoader} can be used by its name everywhere. */
public interface DetectorFactory {
    String name();

    /** Returns the names of the settings that the detector reads from its set-up. */
    default Set<String> parameters() {
        return Set.of("h");
    }

    /**
     * Returns a new detector that has seen no readings.
     *
     * @throws BadInputException if it cannot work on this set-up
     */
    Detector create(Setup setup);
}
