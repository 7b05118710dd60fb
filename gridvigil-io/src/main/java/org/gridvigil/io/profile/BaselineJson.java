package org.gridvigil.io.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gridvigil.detect.Baseline;
import org.gridvigil.meter.Quantity;

/** The part of a profile that holds a baseline. */
final class BaselineJson {
    private BaselineJson() {}

    static void write(Baseline baseline, ObjectNode json) {
        json.put("rows", baseline.rows());
        ObjectNode meters = json.putObject("meters");
        baseline.meters().forEach((id, habit) -> {
            Baseline.Residual residual = habit.residual();
            meters.putObject(id)
                    .put("offset", habit.offset())
                    .put("gain", habit.gain())
                    .put("sigma", habit.sigma())
                    .put("movement", habit.movement())
                    .put("correlation", residual.correlation())
                    .put("innovation", residual.innovation())
                    .put("memory", residual.memory())
                    .put("slack", residual.slack())
                    .put("spike", residual.spike());
        });
        ObjectNode branches = json.putObject("branches");
        baseline.branches()
                .forEach((name, correction) -> branches.putObject(name)
                        .put("resistance", correction.resistance())
                        .put("reactance", correction.reactance())
                        .put("charging", correction.charging())
                        .put("tap", correction.tap()));
        write(baseline.routine(), json.putObject("routine"));
    }

    private static void write(Baseline.Routine routine, ObjectNode json) {
        ObjectNode deadbands = json.putObject("deadbands");
        routine.deadbands().forEach((id, band) -> deadbands.put(id, band));
        routine.movingControls().forEach(json.putArray("movingControls")::add);
        json.put("largestSpike", routine.largestSpike());
        ObjectNode moves = json.putObject("largestMoves");
        routine.largestMoves().forEach((quantity, move) -> moves.put(quantity.symbol(), move));
        routine.leftOut().forEach(json.putArray("leftOut")::add);
        routine.unlearnedMeters().forEach(json.putArray("unlearnedMeters")::add);
        routine.unlearnedBranches().forEach(json.putArray("unlearnedBranches")::add);
    }

    private static Baseline.Routine readRoutine(JsonFields json) {
        JsonFields moves = json.object("largestMoves");
        return new Baseline.Routine(
                json.object("deadbands").each(JsonFields::positive),
                Set.copyOf(json.texts("movingControls")),
                json.number("largestSpike"),
                Arrays.stream(Quantity.values())
                        .filter(quantity -> moves.has(quantity.symbol()))
                        .collect(Collectors.toMap(quantity -> quantity, quantity -> moves.number(quantity.symbol()))),
                Set.copyOf(json.texts("leftOut")),
                Set.copyOf(json.texts("unlearnedMeters")),
                Set.copyOf(json.texts("unlearnedBranches")));
    }

    /** Version 1 has no routine. */
    static Baseline read(JsonFields json, long version) {
        return new Baseline(
                readEach(
                        json.object("meters"),
                        meter -> new Baseline.Habit(
                                meter.number("offset"),
                                meter.nonZero("gain"),
                                meter.positive("sigma"),
                                meter.number("movement"),
                                new Baseline.Residual(
                                        meter.number("correlation"),
                                        meter.positive("innovation"),
                                        meter.positive("memory"),
                                        meter.number("slack"),
                                        meter.number("spike")))),
                readEach(
                        json.object("branches"),
                        branch -> new Baseline.Correction(
                                branch.positive("resistance"),
                                branch.positive("reactance"),
                                branch.positive("charging"),
                                branch.positive("tap"))),
                json.integer("rows"),
                version < 2 ? Baseline.Routine.NONE : readRoutine(json.object("routine")));
    }

    private static <T> Map<String, T> readEach(JsonFields json, Function<JsonFields, T> reader) {
        return json.each((parent, name) -> reader.apply(parent.object(name)));
    }
}
