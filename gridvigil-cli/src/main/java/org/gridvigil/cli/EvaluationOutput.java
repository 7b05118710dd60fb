package org.gridvigil.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Delays;
import org.gridvigil.evaluation.Evaluator;
import org.gridvigil.evaluation.MeasuredPeriod;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.output.MeasurementText;
import org.gridvigil.io.internal.text.Text;

/** One detector's results, as JSON or as a table. */
record EvaluationOutput(String detector, Setup setup, MeasuredPeriod period, int horizon) {
    ObjectNode json(String attack, Evaluator.Outcome outcome) {
        Delays delays = outcome.delays();
        ObjectNode json =
                JsonNodeFactory.instance.objectNode().put("detector", detector).put("attack", attack);
        EventJson.putNumber(json, "falseAlarmPeriod", period.mean());
        EventJson.putNumber(json, "delay", delays.delay().value());
        EventJson.putNumber(json, "delayError", delays.delay().error());
        EventJson.putNumber(json, "missed", delays.missed().value());
        json.put("trials", delays.trials())
                .put("early", delays.early())
                .put("cut", delays.cut())
                .put("horizon", horizon);
        EventJson.putNumber(json, "falseAlarmPeriodLow", period.low());
        EventJson.putNumber(json, "falseAlarmPeriodHigh", period.high());
        json.put("falseAlarms", period.alarms());
        outcome.naming().ifPresent(naming -> {
            EventJson.putNumber(json, "precision", naming.precision());
            EventJson.putNumber(json, "recall", naming.recall());
            EventJson.putNumber(json, "sinceWithin2", naming.onTime());
        });
        ObjectNode parameters = json.putObject("parameters");
        setup.parameters().forEach((name, value) -> EventJson.putNumber(parameters, name, value));
        return json;
    }

    List<String> table(Map<String, Evaluator.Outcome> outcomes) {
        boolean namesMeters =
                outcomes.values().stream().anyMatch(outcome -> outcome.naming().isPresent());
        int width = outcomes.keySet().stream().mapToInt(String::length).reduce("attack".length(), Math::max);
        List<String> lines = new ArrayList<>();
        lines.add(detector
                + (setup.parameters().isEmpty() ? "" : " (" + MeasurementText.settings(setup.parameters()) + ")")
                + ": false-alarm period " + MeasurementText.period(period));
        lines.add(row(
                width,
                "attack",
                Stream.concat(
                        Stream.of("delay", "error", "missed", "trials", "cut at " + horizon),
                        namesMeters ? Stream.of("precision", "recall", "since +-2") : Stream.empty())));
        outcomes.forEach((attack, outcome) -> {
            Delays delays = outcome.delays();
            lines.add(row(
                    width,
                    attack,
                    Stream.concat(
                            Stream.of(
                                    Text.number(delays.delay().value(), 3),
                                    Text.number(delays.delay().error(), 2),
                                    percent(delays.missed().value()),
                                    Integer.toString(delays.trials()),
                                    Integer.toString(delays.cut())),
                            outcome.naming().stream()
                                    .flatMap(naming -> Stream.of(
                                            percent(naming.precision()),
                                            percent(naming.recall()),
                                            percent(naming.onTime()))))));
        });
        lines.add("");
        return lines;
    }

    private static String row(int width, String attack, Stream<String> cells) {
        return "  " + attack + " ".repeat(width - attack.length())
                + cells.map(cell -> String.format(Locale.ROOT, "%11s", cell.startsWith("NaN") ? "-" : cell))
                        .collect(Collectors.joining(" "));
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }
}
