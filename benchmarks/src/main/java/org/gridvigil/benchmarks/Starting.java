package org.gridvigil.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** From starting {@code ./gridvigil detect} on a recording of one row until it has ended. */
@State(Scope.Thread)
@Fork(1)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.SECONDS)
public class Starting {
    @Param({"case14/ac", "case_ACTIVSg10k/ac"})
    public String workload = "";

    private Path file;

    @org.openjdk.jmh.annotations.Setup
    public void prepare() throws IOException {
        file = Files.createTempFile("gridvigil", ".csv");
        Reading.write(file, Workloads.setup(workload), 1);
    }

    @Benchmark
    public void detect() throws IOException, InterruptedException {
        ProcessBuilder command = new ProcessBuilder(
                ProductProcess.LAUNCHER,
                "detect",
                file.toString(),
                "--format",
                "jsonl",
                "--grid",
                Workloads.caseFile(workload.split("/", -1)[0]).toString());
        command.environment().put("JAVA_OPTS", "-Xmx1g");
        if (command.redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .redirectError(ProcessBuilder.Redirect.INHERIT)
                        .start()
                        .waitFor()
                != 0) {
            throw new IllegalStateException("detect failed");
        }
    }

    @TearDown
    public void delete() throws IOException {
        Files.delete(file);
    }
}
