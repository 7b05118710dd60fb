package org.gridvigil.server.internal.watch;

import java.util.List;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.recording.Channel;

/**
 * The set-up and the detector that a service runs. There is one channel for each of the set-up's meters.
 *
 * @param profileCheckFailed whether the set-up has a profile that failed the check on its own history
 */
public record MonitorDefinition(
        Setup setup, DetectorFactory detector, List<Channel> channels, boolean profileCheckFailed) {
    /** Defines a monitor with no profile. */
    public MonitorDefinition(Setup setup, DetectorFactory detector, List<Channel> channels) {
        this(setup, detector, channels, false);
    }
}
