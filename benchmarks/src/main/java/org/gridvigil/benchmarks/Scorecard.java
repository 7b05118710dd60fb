package org.gridvigil.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gridvigil.evaluation.Mean;
import org.gridvigil.internal.study.Figure;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.study.Charts;
import org.gridvigil.io.internal.text.Text;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * Runs the benchmarks, and prints each target beside what was measured. With a pattern, it only runs those that match.
 */
public final class Scorecard {
    private static final String PEGASE = "case9241pegase/dc";

    private static final List<Curve> CURVES = List.of(
            new Curve("DC, median", "dc", 50),
            new Curve("AC, median", "ac", 50),
            new Curve("AC, 99th percentile", "ac", 99));

    private final Map<String, RunResult> results = new HashMap<>();

    private record Curve(String label, String model, double rank) {}

    private Scorecard() {}

    /** Takes nothing, {@code service}, {@code fleet}, {@code field}, or a pattern of benchmarks and then any workloads. */
    public static void main(String[] arguments) throws Exception {
        switch (String.join(" ", arguments)) {
            case "service" -> LiveService.run();
            case "fleet" -> FleetRates.run();
            case "field" -> FieldTable.run(List.of("case118", "case300"));
            default -> runSteps(arguments);
        }
    }

    private static void runSteps(String[] arguments) throws RunnerException {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(arguments.length == 0 ? ".*" : arguments[0])
                .shouldFailOnError(true)
                .warmupIterations(3)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(6)
                .measurementTime(TimeValue.seconds(1))
                .addProfiler(GCProfiler.class)
                .jvmArgsAppend("-XX:+UseSerialGC");
        if (arguments.length > 1) {
            options.param("workload", Arrays.copyOfRange(arguments, 1, arguments.length));
        }
        Scorecard scorecard = new Scorecard();
        for (RunResult result : new Runner(options.build()).run()) {
            scorecard.results.put(
                    result.getPrimaryResult().getLabel() + " "
                            + Objects.requireNonNullElse(result.getParams().getParam("workload"), ""),
                    result);
        }
        if (arguments.length == 0) {
            scorecard.printTargets();
            printLongRuns();
            scorecard.printScaling(
                    Path.of(System.getProperty("gridvigil.root"), "benchmarks", "target", "scaling.png"));
        }
    }

    private RunResult result(String key) {
        return Objects.requireNonNull(results.get(key), key);
    }

    private double mean(String key) {
        return result(key).getPrimaryResult().getScore();
    }

    private double percentile(String key, double rank) {
        return result(key).getPrimaryResult().getStatistics().getPercentile(rank);
    }

    private void printTargets() {
        System.out.println("\n| Work | Measured | Target | |\n|---|---|---|---|");
        againstPeer("hybridStealth", "paper14", 50);
        againstPeer("vigil", "paper14", 30);
        againstPeer("hybridStealth", "case118/unit", 200);
        for (String key : List.of("hybridStealth paper14", "vigil paper14")) {
            atMost(
                    key + ", allocation",
                    Objects.requireNonNull(result(key).getSecondaryResults().get("gc.alloc.rate.norm"))
                            .getScore(),
                    1,
                    "bytes a step");
        }
        double bare = percentile("fit " + PEGASE, 50);
        atMost(
                "vigil " + PEGASE + ", median over a bare fit's " + Text.number(bare, 3) + " ms",
                percentile("vigil " + PEGASE, 50) / bare,
                2.5,
                "times");
        percentile99(PEGASE, 8);
        Stream.of("missing", "attacked", "missing+attacked")
                .forEach(condition -> percentile99(PEGASE + "/" + condition, 16));
        for (String attack : List.of("", "/attacked")) {
            median("case1354pegase/ac" + attack, 5);
            median("case9241pegase/ac" + attack, 50);
            percentile99("case_ACTIVSg10k/pmu" + attack, 16);
        }
        for (String key : List.of("read case118/ac", "readAndDetect case118/dc", "readAndDetect case118/ac")) {
            atLeast(key, Reading.MEGABYTES / mean(key), 150, "MB/s");
        }
        atMost("start to result, case14", mean("detect case14/ac"), 1, "s");
        atMost("start to result, case_ACTIVSg10k", mean("detect case_ACTIVSg10k/ac"), 10, "s");
    }

    private static void printLongRuns() {
        System.out.println("\n| 3,600 frames | Frames a second | 99th percentile, ms | Longest, ms"
                + " | Longest wait at 60 a second, ms | Live heap, MB |\n|---|---|---|---|---|---|");
        for (String workload : List.of(
                PEGASE + "/attacked",
                PEGASE + "/missing+attacked",
                "case9241pegase/ac/attacked",
                "case_ACTIVSg10k/pmu",
                "case_ACTIVSg10k/pmu/attacked")) {
            OneMinuteRun run = OneMinuteRun.of(workload);
            System.out.println(DoubleStream.of(
                            run.framesPerSecond(), run.percentile99(), run.longest(), run.longestWait(), run.heap())
                    .mapToObj(figure -> Text.number(figure, 3))
                    .collect(Collectors.joining(" | ", "| " + workload + " | ", " |")));
        }
        System.out.println("\nLive heap in MB after each 2 million steps: "
                + Endurance.heaps().stream().map(heap -> Text.number(heap, 4)).toList());
    }

    private void againstPeer(String detector, String workload, double times) {
        double own = mean(detector + " " + workload);
        double peer = mean("hipparchus " + workload);
        atLeast(
                detector + " " + workload + ", " + Text.number(own, 3) + " us against Hipparchus's "
                        + Text.number(peer, 3),
                peer / own,
                times,
                "times faster");
    }

    private void median(String workload, double limit) {
        atMost("vigil " + workload + ", median", percentile("vigil " + workload, 50), limit, "ms");
    }

    private void percentile99(String workload, double limit) {
        atMost("vigil " + workload + ", 99th percentile", percentile("vigil " + workload, 99), limit, "ms");
    }

    private static void atMost(String work, double measured, double limit, String unit) {
        row(work, measured, unit, "under " + Text.number(limit, 3), measured < limit);
    }

    private static void atLeast(String work, double measured, double limit, String unit) {
        row(work, measured, unit, "at least " + Text.number(limit, 3), measured >= limit);
    }

    private static void row(String work, double measured, String unit, String target, boolean met) {
        System.out.println(
                "| " + String.join(" | ", work, Text.number(measured, 3) + " " + unit, target, met ? "met" : "missed")
                        + " |");
    }

    private void printScaling(Path picture) {
        System.out.println(
                "\n| Case | Buses | DC, median ms | AC, median ms | AC, 99th percentile |\n|---|---|---|---|---|");
        Map<String, List<Figure.Point>> curves = new LinkedHashMap<>();
        for (String name : LargeGrids.SCALING) {
            int buses = Grids.read(Workloads.caseFile(name)).buses().size();
            StringJoiner row = new StringJoiner(" | ", "| ", " |").add(name).add(Text.whole(buses));
            for (Curve curve : CURVES) {
                double time = percentile("vigil " + name + "/" + curve.model(), curve.rank());
                row.add(Text.number(time, 3));
                curves.computeIfAbsent(curve.label(), key -> new ArrayList<>())
                        .add(new Figure.Point(buses, buses, buses, new Mean(time, 0)));
            }
            System.out.println(row);
        }
        Charts.write(
                picture,
                new Figure(
                        "scaling",
                        "One step of vigil",
                        "",
                        new Figure.Axis("Buses", true, List.of()),
                        new Figure.Axis("Time (ms)", true, List.of()),
                        curves.entrySet().stream()
                                .map(curve -> new Figure.Series(curve.getKey(), curve.getValue()))
                                .toList()),
                Stream.concat(Stream.of(""), curves.keySet().stream()).toList());
        System.out.println("\nPlot: " + picture);
    }
}
