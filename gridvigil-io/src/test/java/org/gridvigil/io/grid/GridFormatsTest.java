package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.powsybl.commons.datasource.ZipArchiveDataSource;
import com.powsybl.iidm.network.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.internal.estimation.PowerFlow;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.config.RecordingMonitor;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.monitor.Event;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One recording of IEEE 14, watched with the grid in every format. */
class GridFormatsTest {
    private static final String ATTACKED = "P:4-7";

    @TempDir
    private Path folder;

    private Path recording;
    private final List<String> warnings = new ArrayList<>();

    @BeforeEach
    void simulate() throws IOException {
        Grid grid = Grids.load("ieee14");
        List<Meter> meters = Metering.scada(grid, 0.01);
        Simulation simulation = Scenario.of(Setup.builder(grid, meters).build())
                .with(Attack.parse("fdi:bias=0.08,start=40,end=60,meters=" + ATTACKED))
                .start(3);
        List<String> lines = new ArrayList<>();
        lines.add(meters.stream().map(Meter::id).collect(Collectors.joining(",", "time,", "")));
        double[] row = new double[meters.size()];
        for (int step = 1; step <= 80; step++) {
            simulation.next().copyRow(0, row);
            lines.add(Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",", step + ",", "")));
        }
        recording = Files.write(folder.resolve("readings.csv"), lines);
    }

    private List<JsonNode> watch(Object grid, UnaryOperator<String> nameOfBus) {
        Path meters = folder.resolve("meters.csv");
        TextFiles.write(
                meters,
                Stream.of(TextFiles.read(recording)
                                .lines()
                                .findFirst()
                                .orElseThrow()
                                .split(","))
                        .skip(1)
                        .map(column -> column + ","
                                + Pattern.compile("(?<=[:-])\\d+")
                                        .matcher(column)
                                        .replaceAll(number -> nameOfBus.apply(number.group()))
                                + ",,\n")
                        .collect(Collectors.joining("", "column,meter,unit,sigma\n", "")));
        warnings.clear();
        List<Event> events = new ArrayList<>();
        MonitorConfig config =
                MonitorConfig.builder().grid(grid.toString()).meterFile(meters).build();
        try (RecordingMonitor monitor = config.open(recording, warnings::add)) {
            monitor.watch(events::add);
        }
        return events.stream()
                .filter(event -> event.type() == Event.Type.CLEAR)
                .<JsonNode>map(EventJson::toJson)
                .toList();
    }

    private void assertFindsTheAttack(Path grid, UnaryOperator<String> nameOfBus, String... warned) {
        JsonNode builtIn = watch("ieee14", UnaryOperator.identity()).get(0);
        assertThat(watch(grid, nameOfBus)).singleElement().satisfies(event -> {
            assertThat(event.get("since").asInt()).isEqualTo(40);
            assertThat(event.get("step")).isEqualTo(builtIn.get("step"));
            assertThat(event.get("meters").findValuesAsText("id")).containsExactly(ATTACKED);
            assertThat(event.at("/meters/0/bias").asDouble())
                    .isCloseTo(builtIn.at("/meters/0/bias").asDouble(), within(2e-4));
        });
        assertThat(warnings)
                .hasSameSizeAs(warned)
                .zipSatisfy(List.of(warned), (line, part) -> assertThat(line).contains(part));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "matpower/case14.m",
                "psse/IEEE_14_bus.raw",
                "psse/IEEE_14_bus_rev35.raw",
                "psse/IEEE_14_bus_rev35.rawx",
                "psse/IEEE_14_bus_nodeBreaker_rev35.raw",
                "ieee-cdf/ieee14cdf.txt",
                "xiidm/ieee14cdf.xiidm"
            })
    void publicFilesUnderAnyName(String name) throws IOException {
        assertFindsTheAttack(
                Files.copy(Needs.shared("cases/" + name), folder.resolve("grid.dat")), UnaryOperator.identity());
    }

    private static Network ieee14() {
        return Network.read(Needs.shared("cases/ieee-cdf/ieee14cdf.txt"));
    }

    @Test
    void matpowerBinary() {
        Network network = ieee14();
        network.write("MATPOWER", null, folder.resolve("case"));
        // PowSyBl numbers the buses anew, in the order of its bus view.
        List<String> order =
                network.getBusView().getBusStream().map(bus -> bus.getId()).toList();
        assertFindsTheAttack(
                folder.resolve("case.mat"),
                number -> String.valueOf(1
                        + order.indexOf(network.getBusBreakerView()
                                .getBus("B" + number)
                                .getConnectedTerminalStream()
                                .findFirst()
                                .orElseThrow()
                                .getBusView()
                                .getBus()
                                .getId())));
    }

    @Test
    void zippedCgmesByBusName() {
        Network network = ieee14();
        network.write("CGMES", null, new ZipArchiveDataSource(folder, "case"));
        assertFindsTheAttack(
                folder.resolve("case.zip"),
                number -> network.getIdentifiable("B" + number).getNameOrId());
    }

    @Test
    void ucteByNodeCode() {
        UnaryOperator<String> code = number -> String.format(Locale.ROOT, "DBUS%02d51", Integer.parseInt(number));
        TextFiles.write(folder.resolve("case.uct"), ucte(Grids.load("ieee14"), code));
        assertFindsTheAttack(folder.resolve("case.uct"), code, "both ends on one bus");
    }

    /** UCTE has no shunts, so bus 9 gets a line to itself that is all charging. Code 5 is 110 kV. */
    private static String ucte(Grid grid, UnaryOperator<String> code) {
        double ohms = 110.0 * 110 / grid.baseMva();
        List<String> nodes = new ArrayList<>(List.of("##C 2007.05.01", "##N", "##ZDE"));
        List<String> lines = new ArrayList<>(List.of("##L"));
        List<String> transformers = new ArrayList<>(List.of("##T"));
        String node = "%s              0 0        0.00000 0.00000 0.00000 0.00000";
        String line = "%s %s 1 0 %6.3f %6.3f %8.3f   1000";
        for (Bus bus : grid.buses()) {
            nodes.add(node.formatted(code.apply(bus.id())));
        }
        for (Branch branch : grid.branches()) {
            String from = code.apply(grid.buses().get(branch.from()).id());
            String to = code.apply(grid.buses().get(branch.to()).id());
            PiModel model = branch.model();
            if (model.tap() == 1) {
                lines.add(String.format(
                        Locale.ROOT,
                        line,
                        from,
                        to,
                        model.resistance() * ohms,
                        model.reactance() * ohms,
                        2e6 * model.fromShunt().susceptance() / ohms));
            } else {
                // The impedance is on the side of the first node, so that is the side without the tap.
                transformers.add(String.format(
                        Locale.ROOT,
                        "%s %s 1 0 100.0 %5.1f 100.0 0.0000 %6.3f 0.000000 0.0000   1000",
                        to,
                        from,
                        100 * model.tap(),
                        model.reactance() * ohms));
            }
        }
        lines.add(String.format(
                Locale.ROOT,
                line,
                code.apply("9"),
                code.apply("9"),
                0.0,
                1.0,
                1e6 * grid.buses().get(8).shunt().susceptance() / ohms));
        return Stream.of(nodes, lines, transformers).flatMap(List::stream).collect(Collectors.joining("\n"));
    }

    @Test
    void everyPublicGridLoadsAndHasAPowerFlow() throws IOException {
        List<Path> grids = new ArrayList<>(List.of(Needs.shared("cases/cgmes-microgrid-be")));
        for (String part : List.of("cases", "solutions")) {
            try (Stream<Path> files = Files.walk(Needs.shared(part))) {
                files.filter(file -> file.getFileName().toString().matches("(?i).*(\\.(m|mat|rawx?|xiidm)|cdf\\.txt)"))
                        .forEach(grids::add);
            }
        }
        assertThat(grids)
                .hasSizeGreaterThan(25)
                .allSatisfy(file -> assertThat(new PowerFlow(Grids.read(file), ModelKind.AC).solve())
                        .as(file.toString())
                        .isTrue());
    }
}
