package org.gridvigil.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.gridvigil.testkit.ThreePmus;

/** {@link ThreePmus}, with the command-line options that name its files and its devices. */
final class PmuOptions extends ThreePmus {
    PmuOptions(Path folder) throws IOException {
        super(folder);
    }

    Object[] options() {
        return new Object[] {"--grid", gridFile(), "--meters", meterFile(), sources()};
    }

    Object[] sources() {
        return new Object[] {"--wait 400 --source " + String.join(" --source ", addresses())};
    }
}
