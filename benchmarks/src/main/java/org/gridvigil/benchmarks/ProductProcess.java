package org.gridvigil.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.io.internal.text.TextFiles;

/** A command of the product that serves HTTP, in a process of its own. */
final class ProductProcess implements AutoCloseable {
    static final String LAUNCHER =
            Path.of(System.getProperty("gridvigil.root"), "gridvigil").toString();

    private static final Pattern ADDRESS = Pattern.compile("http://127\\.0\\.0\\.1:\\d+/");

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Process process;
    private final Path log;
    private final String url;

    ProductProcess(Path folder, String heap, List<String> arguments) throws IOException, InterruptedException {
        log = Files.createTempFile(folder, "process", ".log");
        ProcessBuilder command = new ProcessBuilder(
                Stream.concat(Stream.of(LAUNCHER), arguments.stream()).toList());
        command.environment().put("JAVA_OPTS", "-Xmx" + heap);
        process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        await(() -> ADDRESS.matcher(log()).find());
        url = ADDRESS.matcher(log()).results().findFirst().orElseThrow().group();
    }

    String log() {
        return TextFiles.read(log);
    }

    void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            if (!process.isAlive()) {
                throw new IllegalStateException(log());
            }
            Thread.sleep(100);
        }
    }

    /** Returns an answer's lines as they come. */
    Stream<String> lines(String path) {
        return client.sendAsync(
                        HttpRequest.newBuilder(URI.create(url + path)).build(), HttpResponse.BodyHandlers.ofLines())
                .join()
                .body();
    }

    /** Returns the metrics by their names without the prefix, each summed over its labels. */
    Map<String, Double> metrics() {
        return lines("metrics")
                .filter(line -> line.startsWith("gridvigil_"))
                .collect(Collectors.toMap(
                        line -> line.replaceAll("^gridvigil_|[{ ].*", ""),
                        line -> Double.valueOf(line.substring(line.lastIndexOf(' '))),
                        Double::sum));
    }

    double metric(String name) {
        return requireNonNull(metrics().get(name), name);
    }

    /** Returns the heap after a full collection, which stops the process for a moment. */
    double liveMegabytes() {
        try {
            new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "jcmd")
                                    .toString(),
                            Long.toString(process.pid()),
                            "GC.run")
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .onExit()
                    .join();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return metric("heap_live_bytes") / 1e6;
    }

    /** Sends SIGKILL. */
    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
