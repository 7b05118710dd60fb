package org.gridvigil.server.internal.watch;

import java.util.List;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.recording.Channel;

/** What is watched, and how. The channels are those of the set-up's meters. */
public record MonitorDefinition(Setup setup, DetectorFactory detector, List<Channel> channels) {}
