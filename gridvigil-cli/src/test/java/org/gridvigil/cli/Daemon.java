package org.gridvigil.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.testkit.Await;
import org.gridvigil.testkit.ServiceClient;

/** A command that runs until it is stopped, in a process of its own on 127.0.0.1. */
final class Daemon extends ServiceClient implements AutoCloseable {
    private static final Pattern ADDRESS = Pattern.compile("https?://127\\.0\\.0\\.1:\\d+/");

    private final Process process;
    private final Path log;

    Daemon(Path folder, Object... arguments) throws IOException {
        this(List.of(), folder, arguments);
    }

    /** {@code wrapper} is put before the command line. */
    Daemon(List<String> wrapper, Path folder, Object... arguments) throws IOException {
        log = Files.createTempFile(folder, "process", ".log");
        List<String> command = new ArrayList<>(wrapper);
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Xmx512m",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                GridVigil.class.getName()));
        command.addAll(List.of(Run.words(arguments)));
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    @Override
    public String log() {
        return TextFiles.read(log);
    }

    /** Waits until it listens. */
    @Override
    public String url() {
        Await.until(
                "an address", () -> ADDRESS.matcher(log()).results().findAny().isPresent() || !process.isAlive());
        return log().lines()
                .filter(line -> !line.startsWith("warning"))
                .flatMap(line -> ADDRESS.matcher(line).results())
                .findFirst()
                .orElseThrow(() -> new AssertionError(log()))
                .group();
    }

    /** Sends SIGTERM, and returns the exit status. */
    int terminate() {
        process.destroy();
        return exitStatus();
    }

    int exitStatus() {
        Await.until("the end", () -> !process.isAlive());
        return process.exitValue();
    }

    /** Sends SIGKILL. */
    void kill() {
        process.destroyForcibly();
        exitStatus();
    }

    @Override
    public void close() {
        kill();
    }
}
