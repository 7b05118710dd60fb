package org.gridvigil.cli;

import picocli.CommandLine.Option;

/** The option of the commands that run many trials. */
final class ThreadOptions {
    private static final int MAX_THREADS = 1024;

    @Option(names = "--threads", paramLabel = "N", description = "Default: all cores. Results do not depend on it.")
    private int threads = Pool.ALL_CORES;

    Pool pool(Terminal terminal) {
        Limits.require("--threads", threads, 1, MAX_THREADS);
        return new Pool(terminal, threads);
    }
}
