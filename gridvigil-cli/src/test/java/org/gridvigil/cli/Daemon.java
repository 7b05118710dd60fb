package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.gridvigil.io.internal.text.TextFiles;

/** A command that runs until it is stopped, in a process of its own on 127.0.0.1. */
final class Daemon implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(90);
    private static final Pattern ADDRESS = Pattern.compile("https?://127\\.0\\.0\\.1:\\d+/");

    private final Process process;
    private final Path log;
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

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

    /** Waits for a condition. The time limit only keeps a failure from hanging. */
    static void await(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime()).as("waiting for " + what).isPositive();
            LockSupport.parkNanos(25_000_000);
        }
    }

    String log() {
        return TextFiles.read(log);
    }

    /** Waits until it listens. */
    String url() {
        await("an address", () -> ADDRESS.matcher(log()).results().findAny().isPresent() || !process.isAlive());
        return log().lines()
                .filter(line -> !line.startsWith("warning"))
                .flatMap(line -> ADDRESS.matcher(line).results())
                .findFirst()
                .orElseThrow(() -> new AssertionError(log()))
                .group();
    }

    HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(url() + path)).timeout(PATIENCE);
    }

    HttpResponse<String> send(HttpRequest.Builder request) {
        return client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    String text(String path) {
        HttpResponse<String> response = send(request(path));
        assertThat(response.statusCode()).as(path + ": " + response.body()).isEqualTo(200);
        return response.body();
    }

    JsonNode json(String path) {
        return Run.parse(text(path));
    }

    JsonNode awaitStatus(String what, Predicate<JsonNode> condition) {
        try {
            await(what, () -> condition.test(json("api/status")));
        } catch (AssertionError e) {
            throw new AssertionError(what + ": " + log() + json("api/status"), e);
        }
        return json("api/status");
    }

    /** Sends SIGTERM, and returns the exit status. */
    int terminate() {
        process.destroy();
        return exitStatus();
    }

    int exitStatus() {
        await("the end", () -> !process.isAlive());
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

    /** Returns a metric that has no labels. */
    double metric(String name) {
        return text("metrics")
                .lines()
                .filter(line -> line.startsWith("gridvigil_" + name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(' '))))
                .findFirst()
                .orElseThrow();
    }
}
