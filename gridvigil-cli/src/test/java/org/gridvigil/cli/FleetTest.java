package org.gridvigil.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.testkit.LocalBroker;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real broker, and workers in processes of their own. */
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
            Daemon.await(
                    "a share for each",
                    () -> survivor.log().contains("Watching 2") && victim.log().contains("Watching 2"));
            List<Future<?>> sending = expected.keySet().stream()
                    .<Future<?>>map(
                            area -> senders.submit(() -> fleet.send(area, folder.resolve(area + ".csv"), "--rate 100")))
                    .toList();
            Daemon.await(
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
    void whatCannotBeUsedBecomesADeadLetterAndStopsNothing() throws IOException {
        TestFleet fleet = new TestFleet(broker, "letters", folder);
        fleet.area("north", "--grid ieee14");
        fleet.area("broken", "--grid nowhere.m");
        Path file = simulate("north", "--grid ieee14 --steps 150 --attack fdi:max=0.1");
        Map<String, String> faults = new LinkedHashMap<>();
        faults.put("[1, 2", "not JSON");
        faults.put("[]", "not a JSON object");
        faults.put("{'sequence':1,'values':[]}", "'version' must be");
        faults.put("{'version':2,'sequence':1,'values':[]}", "format 2");
        faults.put("{'version':1,'sequence':1.5,'values':[]}", "'sequence' must be");
        faults.put("{'version':1,'sequence':1,'values':[1]}", "columns of this stream are not known");
        faults.put("{'version':1,'sequence':1,'columns':['P:1-2'],'values':[1,2]}", "as long as 'columns'");
        faults.put("{'version':1,'sequence':1,'columns':['P:1-2'],'values':['high']}", "(P:1-2): 'high' is not");
        faults.put("{'version':1,'sequence':1,'columns':['P:1-99'],'values':[1]}", "'columns', item 1");
        faults.put("{'version':1,'sequence':1,'part':3,'parts':2,'values':[1]}", "'part' must be");
        faults.put("{'version':1,'sequence':1,'part':1,'parts':2,'values':[1]}", "before all parts");
        try (Daemon worker = fleet.worker()) {
            fleet.produce(
                    "north", faults.keySet().stream().map(FleetTest::bytes).toArray(byte[][]::new));
            byte[] sound = bytes("{'version':1,'sequence':1,'columns':['P:1-2'],'values':[1]}");
            Stream.of("south", "../areas/north", "broken", null).forEach(key -> fleet.produce(key, sound));
            fleet.produce("odd", null, new byte[] {-1}, new byte[1_000_000]);
            fleet.send("north", file);

            assertThat(fleet.events()).isEqualTo(Map.of("north", TestFleet.detect(file, "--grid ieee14")));
            Map<String, List<JsonNode>> letters = fleet.events("--dead-letters");
            assertThat(letters.get("north")).zipSatisfy(faults.entrySet(), (letter, fault) -> {
                assertThat(letter.get("reason").asText()).contains(fault.getValue());
                assertThat(letter.get("frame").asText()).contains(fault.getKey().replace('\'', '"'));
            });
            Map.of("south", "no area 'south'", "../areas/north", "no area", "broken", "nowhere.m", "", "no key")
                    .forEach((key, reason) -> assertThat(
                                    letters.get(key).get(0).get("reason").asText())
                            .contains(reason));
            assertThat(letters.get("odd")).hasSize(3);
            assertThat(letters.get("odd").get(1).get("frameBase64").asText()).isEqualTo("/w==");
            assertThat(worker.metric("dead_letters_total")).isEqualTo(faults.size() + 7);
        }
    }

    @Test
    void aFirstFrameThatIsRefusedStillGivesItsColumns() throws IOException {
        TestFleet fleet = new TestFleet(broker, "first", folder);
        fleet.area("north", "--grid ieee14");
        Path file = simulate("north", "--grid ieee14 --steps 150 --attack fdi:max=0.1");
        List<String> lines = new ArrayList<>(Files.readAllLines(file));
        lines.set(1, lines.get(1).replaceFirst(",[^,]+$", ",oops"));
        fleet.send("north", Files.write(file, lines.subList(0, 2)), "--continues --stream scada");
        // One worker refuses the frame, and another takes the rest.
        try (Daemon worker = fleet.worker()) {
            assertThat(fleet.events("--dead-letters").get("north")).hasSize(1);
            assertThat(worker.terminate()).isZero();
        }
        lines.remove(1);
        fleet.produce(
                "north",
                IntStream.range(1, lines.size())
                        .mapToObj(row -> bytes("{'version':1,'stream':'scada','sequence':%d,'time':'%s','values':[%s]}"
                                .formatted(
                                        row + 1,
                                        lines.get(row).split(",")[0],
                                        lines.get(row).split(",", 2)[1])))
                        .toArray(byte[][]::new));
        try (Daemon worker = fleet.worker()) {
            assertThat(fleet.events().get("north").get(0))
                    .isEqualTo(TestFleet.detect(Files.write(file, lines), "--grid ieee14")
                            .get(0));
            assertThat(worker.metric("frames_total")).isEqualTo(149);
        }
    }

    @Test
    void whatWouldPassUnseenOrStallOtherAreasIsSaid() throws IOException {
        TestFleet fleet = new TestFleet(broker, "said", folder);
        assertThat(Run.of("fleet events --until-idle 0", fleet.options())
                        .succeeded()
                        .err())
                .contains("no fleet named 'said'")
                .doesNotContain("--dead-letters");
        fleet.area("twice", "--grid ieee14");
        fleet.send("twice", simulate("clean", "--grid ieee14 --steps 150"));
        fleet.send("twice", simulate("attacked", "--grid ieee14 --steps 150 --attack fdi:max=0.1"));
        fleet.area("slow", "--grid ieee118 --process-sigma 0.001 --detector hybrid-stealth");
        fleet.send("slow", simulate("slow", "--grid ieee118 --steps 2"));
        try (Daemon worker = fleet.worker()) {
            Map<String, List<JsonNode>> letters = fleet.events("--dead-letters");
            assertThat(letters.get("twice")).singleElement().asString().contains("with other values", "--stream");
            assertThat(letters.get("slow"))
                    .hasSize(2)
                    .allMatch(letter -> letter.toString().contains("--profile"));
            assertThat(Run.of("fleet events --until-idle 0", fleet.options()).err())
                    .contains("--dead-letters");
            assertThat(worker.metric("frames_repeated_total")).isEqualTo(150);
        }
    }

    @Test
    void aLongFormExportIsGatheredAndItsMarksOfMissingReadingsHold() throws IOException {
        TestFleet fleet = new TestFleet(broker, "gathered", folder);
        String options = "--grid ieee14 --missing -9999,0";
        fleet.area("north", options);
        List<String> wide = Files.readAllLines(simulate("wide", "--grid ieee14 --steps 150 --attack fdi:max=0.1"));
        String[] tags = wide.get(0).split(",");
        List<String> lines = new ArrayList<>(List.of("time;tag;value"));
        for (int row = 1; row < wide.size(); row++) {
            String[] cells = wide.get(row).split(",");
            for (int tag = 1; tag < tags.length; tag++) {
                lines.add(Instant.parse(cells[0]).plusMillis(tag) + ";" + tags[tag] + ";"
                        + (row == 30 && tag == 2 ? "-9999,0" : cells[tag].replace('.', ',')));
            }
        }
        Path file = Files.write(folder.resolve("long.csv"), lines);
        Run.of("fleet send --area north", fleet.options(), file).refused("--gather");
        fleet.send("north", file, "--gather 300");
        try (Daemon worker = fleet.worker()) {
            assertThat(fleet.events().get("north"))
                    .as(worker.log())
                    .isEqualTo(TestFleet.detect(file, options, "--gather 300"));
        }
    }

    @Test
    void aRecordingGoesOnAcrossFilesAndWorkersUntilItsOptionsChange() throws IOException {
        TestFleet fleet = new TestFleet(broker, "onward", folder);
        Path stream = Needs.shared("streams/case118");
        Path area = fleet.area("east", "--grid grid.m --meters=meters.csv");
        Files.copy(Needs.shared("cases/matpower/case118.m"), area.resolve("grid.m"));
        Files.copy(stream.resolve("meters.csv"), area.resolve("meters.csv"));
        List<String> lines = Files.readAllLines(stream.resolve("measurements.csv"));
        List<Path> files = new ArrayList<>();
        for (int[] rows : new int[][] {{1, 221}, {221, 431}, {431, 451}}) {
            files.add(Files.write(
                    folder.resolve(rows[0] + ".csv"),
                    Stream.concat(Stream.of(lines.get(0)), lines.subList(rows[0], rows[1]).stream())
                            .toList()));
        }
        List<JsonNode> expected = TestFleet.detect(
                Files.write(folder.resolve("both.csv"), lines.subList(0, 431)),
                "--grid",
                area.resolve("grid.m"),
                "--meters",
                area.resolve("meters.csv"));
        List<JsonNode> events = List.of();
        for (int run = 0; run < files.size(); run++) {
            if (run == 2) {
                assertThat(events).isEqualTo(expected);
                fleet.area("east", "--grid grid.m --meters meters.csv --samples 2");
            }
            fleet.send("east", files.get(run), run == 0 ? "--continues" : "--rate 1e6");
            try (Daemon worker = fleet.worker()) {
                events = fleet.events().get("east");
                assertThat(worker.log().contains("a new monitor starts")).isEqualTo(run == 2);
                assertThat(worker.terminate()).isZero();
            }
        }
        assertThat(events.subList(expected.size(), expected.size() + 2))
                .extracting(event -> event.get("event").asText() + event.get("incident"))
                .containsExactly("clear2", "alarm3");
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
        try (Bench bench = new Bench(fleet.area("Harbour&Co", "--grid grid.m --meters meters.csv"));
                Daemon console = new Daemon(folder, "fleet console --port 0 --data", folder.resolve("data"), kafka);
                Daemon sender = new Daemon(folder, "fleet send --area Harbour&Co", kafka, bench.sources());
                Browser browser = new Browser(console.url())) {
            browser.awaitText("no worker is running");
            try (Daemon worker = fleet.worker(kafka)) {
                Daemon.await("frames", () -> worker.metric("frames_total") > 100);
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
    void mistakesAreNamed() throws IOException {
        TestFleet fleet = new TestFleet(broker, "mistakes", folder);
        Run.of("fleet events").refused("--bootstrap is missing");
        Run.of("fleet events --bootstrap 127.0.0.1").refused("bootstrap.servers");
        Run.of("fleet events --until-idle soon", fleet.options()).refused("--until-idle", "10s");
        Run.of(
                        "fleet events",
                        fleet.options(),
                        "--kafka",
                        Files.writeString(folder.resolve("k"), "processing.guarantee=at_least_once"))
                .refused("must be exactly_once_v2");
        Run.of(
                        "fleet events",
                        fleet.options(),
                        "--kafka",
                        Files.writeString(folder.resolve("k"), "replication.factor=3"))
                .refused("replication factor of 3");
        Run.of("fleet send --area a", fleet.options()).refused("name one recording");
        fleet.area("a", "--grid ieee14 --report out.html");
        Run run = Run.of("fleet run --state-dir", folder, "--areas", folder.resolve("areas"), fleet.options());
        run.refused("no usable area");
        assertThat(run.err()).contains("options", "--report");
    }

    /** The topics stand as they did after step 80, with the later frames still to be watched. */
    @Test
    void theRecordsAndTheStateOfFormatOneStillServe() throws Exception {
        TestFleet fleet = new TestFleet(broker, "formats", folder);
        Path fixtures = StoredFormatsTest.FIXTURES;
        fleet.area("north", "--grid ieee14");
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
            admin.createTopics(Stream.of("frames", "events", "state-changelog")
                            .map(topic -> new NewTopic("formats-" + topic, 1, (short) 1))
                            .toList())
                    .all()
                    .get();
        }
        for (String line : Files.readAllLines(fixtures.resolve("state.tsv"))) {
            fleet.produceTo(
                    "state-changelog", line.split("\t")[0], Base64.getDecoder().decode(line.split("\t")[1]));
        }
        for (String topic : List.of("events", "frames")) {
            fleet.produceTo(
                    topic,
                    "north",
                    Files.readAllLines(fixtures.resolve(topic + ".jsonl")).stream()
                            .map(line -> line.getBytes(UTF_8))
                            .toArray(byte[][]::new));
        }
        try (Daemon worker = fleet.worker()) {
            List<JsonNode> events = fleet.events().get("north");
            assertThat(events)
                    .extracting(event -> event.get("event").asText() + event.get("incident"))
                    .startsWith("alarm1")
                    .endsWith("clear1");
            assertThat(events.get(events.size() - 1).findValuesAsText("id")).containsExactly("P:2-4");
            assertThat(List.of(worker.metric("frames_repeated_total"), worker.metric("frames_total")))
                    .containsExactly(80.0, 80.0);
        }
    }
}
