package org.gridvigil.cli;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Twelve hours of SCADA from IEEE 118 as it is operated, watched with a profile from the day before. */
@Tag("slow")
class OperatedDayTest {
    /** The most scans until all meters are named: of one meter, of three in a substation, and of a ramp. */
    private static final Map<String, Integer> ALLOWED_DELAYS = Map.of("one", 6, "three", 12, "ramp", 90);

    private static final int ALLOWED_OTHER_INCIDENTS = 10;

    /** An incident clears only after the readings have been sound for a while. */
    private static final int CLEARING_SCANS = 30;

    /** What an incident says of each true effect, as its kind and its cause. */
    private static final Map<String, String> REPORTED_AS = Map.of(
            "breaker", "topology branch",
            "split", "topology split",
            "stale", "data-loss stale",
            "silent", "data-loss silent");

    @Test
    void namesEachAttackInTimeAndReportsNothingUntrue(@TempDir Path folder) {
        Path stream = Needs.shared("streams/operated118");
        Run run = calibrateAndWatch(stream, folder.resolve("profile.json"));
        List<Map<String, String>> planted = Run.table(stream.resolve("attacks.csv"));
        List<Map<String, String>> effects = Run.table(stream.resolve("events.csv"));
        List<JsonNode> events =
                run.json().stream().filter(event -> event.has("incident")).toList();
        List<JsonNode> attacks =
                events.stream().filter(OperatedDayTest::isAttack).toList();
        List<JsonNode> others =
                events.stream().filter(event -> !isAttack(event)).toList();
        Map<String, List<Map<String, String>>> byName = planted.stream().collect(groupingBy(row -> row.get("attack")));

        assertSoftly(softly -> {
            softly.assertThat(byName.keySet()).isEqualTo(ALLOWED_DELAYS.keySet());
            ALLOWED_DELAYS.forEach((name, allowed) -> softly.assertThat(delay(attacks, byName.get(name)))
                    .as("the delay of the attack '%s'", name)
                    .isLessThanOrEqualTo(allowed));
            softly.assertThat(attacks.stream().flatMap(event -> innocentMeters(event, planted)))
                    .as("innocent meters that are named")
                    .isEmpty();
            softly.assertThat(incidents(attacks))
                    .as("the planted attacks, and at most one false one")
                    .hasSizeLessThanOrEqualTo(byName.size() + 1);
            softly.assertThat(incidents(others)).hasSizeLessThanOrEqualTo(ALLOWED_OTHER_INCIDENTS);
            softly.assertThat(others.stream().filter(event -> effects.stream().noneMatch(row -> reports(event, row))))
                    .as("other events that are not true")
                    .isEmpty();
            softly.assertThat(others)
                    .as("the bus split")
                    .anyMatch(event -> event.path("cause").asText().equals("split"));
        });
    }

    private static Run calibrateAndWatch(Path stream, Path profile) {
        Run.of(
                        "calibrate",
                        stream.resolve("history.csv.gz"),
                        "--grid",
                        stream.resolve("history-grid.m"),
                        "--meters",
                        stream.resolve("history-meters.csv"),
                        "--strict --out",
                        profile)
                .succeeded();
        return Run.of(
                        "detect",
                        stream.resolve("measurements.csv.gz"),
                        "--grid",
                        stream.resolve("grid.m"),
                        "--meters",
                        stream.resolve("meters.csv"),
                        "--format jsonl --profile",
                        profile)
                .succeeded();
    }

    private static boolean isAttack(JsonNode event) {
        return event.get("kind").asText().equals("attack");
    }

    private static List<Integer> incidents(List<JsonNode> events) {
        return events.stream()
                .map(event -> event.get("incident").asInt())
                .distinct()
                .toList();
    }

    /** Returns the scans until one event names all meters of an attack. */
    private static int delay(List<JsonNode> attacks, List<Map<String, String>> rows) {
        int first = Integer.parseInt(rows.get(0).get("first_step"));
        List<String> columns = rows.stream().map(row -> row.get("column")).toList();
        return attacks.stream()
                .filter(event -> event.get("meters").findValuesAsText("id").containsAll(columns))
                .mapToInt(event -> event.get("step").asInt() - first)
                .filter(delay -> delay >= 0)
                .min()
                .orElse(Integer.MAX_VALUE);
    }

    private static Stream<String> innocentMeters(JsonNode event, List<Map<String, String>> planted) {
        return event.get("meters").findValuesAsText("id").stream()
                .filter(id -> planted.stream().noneMatch(row -> id.equals(row.get("column")) && isDuring(event, row)))
                .map(id -> id + " at step " + event.get("step"));
    }

    private static boolean reports(JsonNode event, Map<String, String> effect) {
        String said = event.get("kind").asText() + " " + event.path("cause").asText();
        return said.equals(REPORTED_AS.get(effect.get("effect")))
                && isDuring(event, effect)
                && places(event).equals(Set.of(effect.get("where")));
    }

    /** Returns the branches or buses that an event names. A meter belongs to the first bus of its name. */
    private static Set<String> places(JsonNode event) {
        Set<String> places = new TreeSet<>();
        event.path(event.path("cause").asText().equals("split") ? "buses" : "branches")
                .forEach(place -> places.add(place.asText()));
        event.get("meters").findValuesAsText("id").forEach(id -> places.add(id.replaceAll(".*:(\\d+).*", "$1")));
        return places;
    }

    private static boolean isDuring(JsonNode event, Map<String, String> truth) {
        int step = event.get("step").asInt();
        return step >= Integer.parseInt(truth.get("first_step"))
                && step <= Integer.parseInt(truth.get("last_step")) + CLEARING_SCANS;
    }
}
