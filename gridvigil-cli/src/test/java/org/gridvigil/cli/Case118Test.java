package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three days of SCADA on real loads, with three planted attacks. */
class Case118Test {
    @Test
    void findsNamesAndUndoesThePlantedAttacks(@TempDir Path folder) {
        Path stream = Needs.shared("streams/case118");
        Path states = folder.resolve("states.csv");
        Run run = Run.of(
                        "detect",
                        stream.resolve("measurements.csv"),
                        "--format jsonl --grid",
                        Needs.shared("cases/matpower/case118.m"),
                        "--meters",
                        stream.resolve("meters.csv"),
                        "--states",
                        states)
                .succeeded();
        Map<Integer, List<Map<String, String>>> attacks = Run.table(stream.resolve("attacks.csv")).stream()
                .collect(Collectors.groupingBy(
                        row -> Integer.parseInt(row.get("first_step")), TreeMap::new, Collectors.toList()));
        List<Map<String, String>> truth = Run.table(stream.resolve("true-states.csv"));
        List<Map<String, String>> recovered = Run.table(states);
        assertThat(run.events("alarm")).hasSize(3);
        int incident = 0;
        for (Map.Entry<Integer, List<Map<String, String>>> attack : attacks.entrySet()) {
            int first = attack.getKey();
            int last = Integer.parseInt(attack.getValue().get(0).get("last_step"));
            assertThat(run.events("alarm").get(incident).get("step").asInt()).isBetween(first, first + 3);
            JsonNode clear = run.events("clear").get(incident++);
            assertThat(clear.get("kind").asText()).isEqualTo("attack");
            assertThat(clear.get("step").asInt()).isBetween(last, last + 30);
            assertNamed(clear.get("meters"), attack.getValue());
            assertThat(error(truth, recovered, first + 9, last)).isLessThan(1.5 * error(truth, recovered, 1, 199));
        }
    }

    private static void assertNamed(JsonNode meters, List<Map<String, String>> planted) {
        assertThat(meters.findValuesAsText("id"))
                .containsExactlyInAnyOrderElementsOf(
                        planted.stream().map(row -> row.get("column")).toList());
        for (Map<String, String> row : planted) {
            JsonNode found = meters.get(meters.findValuesAsText("id").indexOf(row.get("column")));
            double bias = Double.parseDouble(row.get("bias"));
            boolean jammed = Double.parseDouble(row.get("jamming_variance")) > 0;
            assertThat(found.get("attack").asText()).isEqualTo(!jammed ? "fdi" : bias == 0 ? "jamming" : "hybrid");
            assertThat(found.get("bias").asDouble()).isCloseTo(bias, withinPercentage(jammed ? 25 : 15));
        }
    }

    private static double error(
            List<Map<String, String>> truth, List<Map<String, String>> recovered, int first, int last) {
        return Math.sqrt(IntStream.range(first - 1, last)
                .boxed()
                .flatMapToDouble(row -> truth.get(row).keySet().stream()
                        .filter(name -> !name.equals("time"))
                        .mapToDouble(name -> Math.pow(
                                Double.parseDouble(truth.get(row).get(name))
                                        - Double.parseDouble(recovered.get(row).get(name)),
                                2)))
                .average()
                .orElseThrow());
    }
}
