package org.gridvigil.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.testkit.Await;
import org.gridvigil.testkit.Browser;
import org.gridvigil.testkit.LocalBroker;
import org.gridvigil.testkit.Needs;
import org.gridvigil.testkit.ScriptedDay;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What needs a real broker, or workers in processes of their own. How a worker treats each record is tested directly, in
 * gridvigil-fleet.
 */
@Tag("slow")
class FleetTest {
    private static final String ATTACKS = "--attack fdi:max=0.1,start=50,end=120 --attack fdi:max=0.1,start=170";

    private static LocalBroker broker;

    @TempDir
    Path folder;

    @BeforeAll
    static void start(@TempDir Path logs) throws Exception {
        broker = new LocalBroker(logs);
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    private Path simulate(String name, String options) {
        Path file = folder.resolve(name + ".csv");
        Run.of("simulate", options, "--out", file).succeeded();
        return file;
    }

    private static byte[] bytes(String json) {
        return json.replace('\'', '"').getBytes(UTF_8);
    }

    @Test
    void everyAreaHasTheEventsOfDetectThoughAWorkerIsKilledMidStream() throws Exception {
        TestFleet fleet = new TestFleet(broker, "failover", folder);
        List<String> kinds = List.of(
                "--grid ieee14", "--grid ieee30 --model ac", "--grid paper14 --detector hybrid-stealth --param h=25");
        Map<String, List<JsonNode>> expected = new HashMap<>();
        for (int area = 0; area < 9; area++) {
            String options = kinds.get(area % kinds.size());
            fleet.area("area" + area, options);
            Path file = simulate(
                    "area" + area,
                    options.replaceAll(" --detector.*", "") + " --steps " + (options.contains("paper") ? 240 : 1200)
                            + " --seed " + (area + 1) + " " + ATTACKS);
            expected.put("area" + area, TestFleet.detect(file, options));
        }
        ExecutorService senders = Executors.newCachedThreadPool();
        try (Daemon survivor = fleet.worker();
                Daemon victim = fleet.worker()) {
            Await.until(
                    "a share for each",
                    () -> survivor.log().contains("Watching 2") && victim.log().contains("Watching 2"));
            List<Future<?>> sending = expected.keySet().stream()
                    .<Future<?>>map(
                            area -> senders.submit(() -> fleet.send(area, folder.resolve(area + ".csv"), "--rate 100")))
                    .toList();
            Await.until(
                    "events and saved state",
                    () -> victim.metric("events_total") > 2 && victim.metric("state_written_bytes_total") > 0);
            assertThat(victim.metric("frames_total")).isLessThan(1200 * victim.metric("areas"));
            victim.kill();
            for (Future<?> sent : sending) {
                sent.get();
            }
            fleet.send("area0", folder.resolve("area0.csv"));
            assertThat(fleet.events()).isEqualTo(expected);
            assertThat(fleet.events("--dead-letters")).isEmpty();
            assertThat(survivor.metric("frames_repeated_total")).isEqualTo(1200);
            assertThat(survivor.metric("areas")).isEqualTo(9);
            assertThat(survivor.text("healthz")).contains("ok");
            assertThat(survivor.terminate()).isZero();
        } finally {
            senders.shutdownNow();
        }
    }

    @Test
    void deadLettersOfAnySizeAreListedAndPointedTo() throws IOException {
        TestFleet fleet = new TestFleet(broker, "letters", folder);
        assertThat(Run.of("fleet events --until-idle 0", fleet.options())
                        .succeeded()
                        .err())
                .contains("no fleet named 'letters'")
                .doesNotContain("--dead-letters");
        fleet.area("twice", "--grid ieee14");
        fleet.produce(null, bytes("{'version':1,'sequence':1,'columns':['P:1-2'],'values':[1]}"));
        fleet.produce("odd", null, new byte[] {-1}, new byte[1_000_000]);
        fleet.send("twice", simulate("clean", "--grid ieee14 --steps 150"));
        fleet.send("twice", simulate("attacked", "--grid ieee14 --steps 150 --attack fdi:max=0.1"));
        try (Daemon worker = fleet.worker()) {
            Map<String, List<JsonNode>> letters = fleet.events("--dead-letters");
            assertThat(letters.get("")).singleElement().asString().contains("no key");
            assertThat(letters.get("odd")).hasSize(3);
            assertThat(letters.get("twice")).singleElement().asString().contains("with other values", "--stream");
            assertThat(Run.of("fleet events --until-idle 0", fleet.options()).err())
                    .contains("--dead-letters");
            assertThat(worker.metric("dead_letters_total")).isEqualTo(5);
            assertThat(worker.metric("frames_repeated_total")).isEqualTo(150);
        }
    }

    @Test
    void aLongFormExportAndARecordingInTwoFilesHaveTheEventsOfDetect() throws IOException {
        TestFleet fleet = new TestFleet(broker, "sending", folder);
        String options = "--grid ieee14 --missing -9999,0";
        fleet.area("north", options);
        Path export = longForm(simulate("wide", "--grid ieee14 --steps 150 --attack fdi:max=0.1"));
        Run.of("fleet send --area north", fleet.options(), export).refused("--gather");
        fleet.send("north", export, "--gather 300");

        // The first file ends in the middle of an interval, which must stay open for the second.
        String eastOptions = "--grid ieee14 --samples 2";
        fleet.area("east", eastOptions);
        Path whole = simulate("east", eastOptions + " --steps 150 --attack fdi:max=0.1");
        List<String> lines = new ArrayList<>(Files.readAllLines(whole));
        fleet.send("east", Files.write(folder.resolve("first.csv"), lines.subList(0, 222)), "--continues");
        lines.subList(1, 222).clear();
        fleet.send("east", Files.write(folder.resolve("second.csv"), lines), "--rate 1e6");
        try (Daemon worker = fleet.worker()) {
            assertThat(fleet.events())
                    .as(worker.log())
                    .isEqualTo(Map.of(
                            "north", TestFleet.detect(export, options, "--gather 300"),
                            "east", TestFleet.detect(whole, eastOptions)));
            assertThat(worker.terminate()).isZero();
        }
    }

    /** Writes a recording with one reading on each line, decimal commas, and one mark of a missing reading. */
    private Path longForm(Path recording) throws IOException {
        List<String> wide = Files.readAllLines(recording);
        String[] tags = wide.get(0).split(",");
        List<String> lines = new ArrayList<>(List.of("time;tag;value"));
        for (int row = 1; row < wide.size(); row++) {
            String[] cells = wide.get(row).split(",");
            for (int tag = 1; tag < tags.length; tag++) {
                lines.add(Instant.parse(cells[0]).plusMillis(tag) + ";" + tags[tag] + ";"
                        + (row == 30 && tag == 2 ? "-9999,0" : cells[tag].replace('.', ',')));
            }
        }
        return Files.write(folder.resolve("long.csv"), lines);
    }

    @Test
    void tenThousandBusesFitTheDefaultMessageSize() throws IOException {
        TestFleet fleet = new TestFleet(broker, "large", folder);
        Path grid = Needs.shared("cases/matpower/case_ACTIVSg10k.m");
        Files.copy(grid, fleet.area("west", "--grid grid.m").resolve("grid.m"));
        Path file = folder.resolve("west.csv");
        Run.of("simulate --steps 2 --grid", grid, "--out", file).succeeded();
        // Then every meter falls silent, and one event names them all.
        String empty = ",".repeat(Files.readAllLines(file).get(0).split(",").length - 1);
        Files.write(
                file,
                IntStream.range(2, 30)
                        .mapToObj(row -> Timeline.SYNTHETIC.time(row + 1) + empty)
                        .toList(),
                StandardOpenOption.APPEND);
        List<JsonNode> expected = TestFleet.detect(file, "--grid", grid);
        assertThat(expected.get(0).toString().length()).isGreaterThan(1 << 20);
        fleet.send("west", file);
        try (Daemon worker = fleet.worker()) {
            assertThat(expected.equals(fleet.events().get("west")))
                    .as(worker.log())
                    .isTrue();
            assertThat(worker.metric("state_written_bytes_total")).isGreaterThan(1 << 20);
        }
    }

    @Test
    void liveDevicesReachTheConsoleThroughAKafkaThatWantsAPassword() throws IOException {
        TestFleet fleet = new TestFleet(broker, "live", folder);
        String login = """
  security.protocol=SASL_PLAINTEXT
  sasl.mechanism=PLAIN
  sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username="%s" password="%s";
  """;
        Path settings =
                Files.writeString(folder.resolve("kafka.properties"), login.formatted(LocalBroker.USER, "wrong"));
        Object[] kafka = {"--name live --partitions 2 --bootstrap", broker.saslAddress(), "--kafka", settings};
        Run.of("fleet events", kafka).refused("Authentication failed");
        Files.writeString(settings, login.formatted(LocalBroker.USER, LocalBroker.PASSWORD));
        fleet.area("quiet", "--grid ieee14");
        try (PmuOptions bench = new PmuOptions(fleet.area("Harbour&Co", "--grid grid.m --meters meters.csv"));
                Daemon console = new Daemon(folder, "fleet console --port 0 --data", folder.resolve("data"), kafka);
                Daemon sender = new Daemon(folder, "fleet send --area Harbour&Co", kafka, bench.sources());
                Browser browser = new Browser(console.url())) {
            browser.awaitText("no worker is running");
            try (Daemon worker = fleet.worker(kafka)) {
                Await.until("frames", () -> worker.metric("frames_total") > 100);
                bench.shift(2000);
                browser.awaitText("<img src=x>|a=b.V.mag");
                browser.awaitText("1 worker thread");
                assertThat(browser.text()).contains("Harbour&Co #1");
                assertThat(browser.errors()).isEmpty();
                browser.screenshot("fleet");
                assertThat(console.json("api/incidents").findValuesAsText("area"))
                        .containsOnly("Harbour&Co");
                assertThat(sender.terminate()).isZero();
                assertThat(worker.log() + sender.log() + console.log()).doesNotContain(LocalBroker.PASSWORD);
            }
        }
    }

    @Test
    void noticesAndALowShareReachTheConsoleOnceThoughItIsRestarted() throws IOException {
        TestFleet fleet = new TestFleet(broker, "notices", folder);
        String options = "--grid ieee14 --detector " + ScriptedDay.class.getName();
        fleet.area("north", options);
        Path file = simulate("north", "--grid ieee14 --steps 45");
        Object[] start = {"fleet console --port 0 --data", folder.resolve("data"), fleet.options()};
        try (Daemon worker = fleet.worker()) {
            fleet.send("north", file);
            assertThat(fleet.events()).isEqualTo(Map.of("north", TestFleet.detect(file, options)));
            assertThat(fleet.events("--notices").get("north")).hasSize(10);
            try (Daemon console = new Daemon(folder, start);
                    Browser browser = new Browser(console.url())) {
                browser.awaitText("north: The tap of 4-9 moved");
                browser.awaitText("25% of the meters are watched in north");
                browser.awaitText("A bus split at bus 4");
                assertThat(browser.errors()).isEmpty();
                browser.screenshot("fleet-notices");
            }
            fleet.send("north", "--stream second", file);
            try (Daemon console = new Daemon(folder, start)) {
                Await.until("step 90", () -> console.text("api/notices").contains("\"step\":90,"));
                assertThat(console.json("api/notices")).hasSize(15);
            }
            assertThat(worker.terminate()).isZero();
        }
    }

    @Test
    void moreReplicasThanBrokersAreRefused() throws IOException {
        Path settings = Files.writeString(folder.resolve("kafka.properties"), "replication.factor=3");
        Run.of("fleet events", new TestFleet(broker, "replicas", folder).options(), "--kafka", settings)
                .refused("replication factor of 3");
    }

    /** Both areas have the topics that the first release left in mid-attack, but one has a damaged checkpoint. */
    @Test
    void releasedStateResumesWhileADamagedAreaIsReportedUntilItIsReset() throws Exception {
        TestFleet fleet = new TestFleet(broker, "formats", folder);
        Path sample = Needs.ROOT.resolve("gridvigil-fleet/src/test/resources/formats/1/three-attacks");
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
            admin.createTopics(Stream.of("frames", "events", "state-changelog")
                            .map(topic -> new NewTopic("formats-" + topic, 1, (short) 1))
                            .toList())
                    .all()
                    .get();
        }
        List<String> events = Files.readAllLines(sample.resolve("events.jsonl"));
        byte[][] frames = Files.readAllLines(sample.resolve("frames.jsonl")).stream()
                .map(FleetTest::bytes)
                .toArray(byte[][]::new);
        for (String area : List.of("north", "south")) {
            fleet.area(area, "--grid ieee14 --samples 2 --false-alarm 1000000");
            for (String line : Files.readAllLines(sample.resolve("state.tsv"))) {
                String key = line.split("\t")[0].replace("north", area);
                String value = new String(Base64.getDecoder().decode(line.split("\t")[1]), ISO_8859_1);
                value = key.equals("south/monitor/0") ? value.substring(0, 1000) : value.replace("north", area);
                fleet.produceTo("state-changelog", key, value.getBytes(ISO_8859_1));
            }
            events.subList(0, 3).forEach(event -> fleet.produceTo("events", area, bytes(event.replace("north", area))));
            fleet.produce(area, frames);
        }
        try (Daemon worker = fleet.worker();
                Daemon console =
                        new Daemon(folder, "fleet console --port 0 --data", folder.resolve("data"), fleet.options())) {
            Map<String, List<JsonNode>> resumed = fleet.events();
            List<ObjectNode> expected = events.stream()
                    .map(event -> ((ObjectNode) Run.parse(event)).remove(List.of("version", "area")))
                    .toList();
            // The events that are written after the upgrade have a cause.
            expected.subList(3, 6).forEach(event -> event.put("cause", "meter"));
            assertThat(resumed.get("north")).isEqualTo(expected);
            assertThat(resumed.get("south")).hasSize(3);
            assertThat(fleet.events("--dead-letters").get("south")).hasSize(frames.length);
            assertThat(List.of(worker.metric("frames_repeated_total"), worker.metric("frames_total")))
                    .containsExactly(161.0, 139.0);
            HttpResponse<String> health = worker.send(worker.request("healthz"));
            assertThat(health.statusCode()).isEqualTo(503);
            assertThat(health.body()).contains("1 area cannot be monitored").doesNotContain("south");
            assertThat(worker.metric("areas_suspended")).isOne();
            console.awaitStatus(
                    "the suspended area", status -> status.toString().contains("minutes: south."));

            Matcher remedy =
                    Pattern.compile("create the file (.+?) on the worker").matcher(worker.log());
            assertThat(remedy.find()).as(worker.log()).isTrue();
            Files.createFile(Path.of(remedy.group(1)));
            fleet.produce("south", frames);
            assertThat(fleet.events().get("south").subList(3, 5))
                    .extracting(event -> event.get("event").asText() + event.get("incident"))
                    .containsExactly("clear2", "alarm3");
            assertThat(worker.text("healthz")).contains("ok");
            assertThat(worker.metric("areas_suspended")).isZero();
        }
    }
}
