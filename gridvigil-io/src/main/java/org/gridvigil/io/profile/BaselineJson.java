package org.gridvigil.io.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gridvigil.detect.Baseline;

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
    }

    static Baseline read(JsonFields json) {
        return new Baseline(
                readEach(
                        json.object("meters"),
                        meter -> new Baseline.Habit(
                                meter.number("offset"),
                                meter.positive("gain"),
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
                json.integer("rows"));
    }

    private static <T> Map<String, T> readEach(JsonFields json, Function<JsonFields, T> reader) {
        return json.names().stream().collect(Collectors.toMap(name -> name, name -> reader.apply(json.object(name))));
    }
}
