package org.gridvigil.cli;

import picocli.CommandLine.Option;

/** The option of the commands that run many trials. */
final class ThreadOptions {
    private static final int MAX_THREADS = 1024;

    @Option(names = "--threads", paramLabel = "N", description = "Default: all cores. Results do not depend on it.")
    private int threads = SimulationThreads.ALL_CORES;

    SimulationThreads start(Terminal terminal) {
        OptionRange.require("--threads", threads, 1, MAX_THREADS);
        return new SimulationThreads(terminal, threads);
    }
}
