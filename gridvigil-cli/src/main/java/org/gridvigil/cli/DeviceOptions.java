package org.gridvigil.cli;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.server.internal.source.PmuAddress;
import org.gridvigil.server.internal.source.PmuConnections;
import picocli.CommandLine.Option;

/** The options of live devices. */
final class DeviceOptions {

    @Option(
            names = "--wait",
            paramLabel = "MS",
            description = "How long a row that is due waits for a device's missing frame. Default: 100.")
    private long waitMillis = 100;

    PmuConnections connect(List<String> sources, Consumer<String> warnings) {
        OptionRange.require("--wait", waitMillis, 1, 30_000);
        return new PmuConnections(
                sources.stream().distinct().map(PmuAddress::parse).toList(), Duration.ofMillis(waitMillis), warnings);
    }

    /** Returns whether the sources are devices, and refuses a mixture of devices and files. */
    static boolean areDevices(List<String> sources) {
        long devices = sources.stream().filter(PmuAddress::isAddress).count();
        if (devices > 0 && devices < sources.size()) {
            throw new BadInputException(
                    "the sources mix files and devices, whose times would never meet. Give only one kind.");
        }
        return devices > 0;
    }
}
