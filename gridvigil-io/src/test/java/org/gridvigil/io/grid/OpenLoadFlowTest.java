package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.powsybl.commons.datasource.DirectoryDataSource;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.io.grid.OpenLoadFlow.Link;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** At open-loadflow's voltages, our AC model must give open-loadflow's flows and injections. */
class OpenLoadFlowTest {
    private static final double PER_UNIT = 1e-6;
    private static final Pattern NUMBERED = Pattern.compile("(?:LINE|TWT|L|T)-?(\\d+)-(\\d+).*");

    @TempDir
    private Path folder;

    private final List<Site> sites = new ArrayList<>();
    private final List<Double> expected = new ArrayList<>();

    private static Path fixture(String name) {
        return Needs.ROOT.resolve("gridvigil-io/src/test/resources/grids").resolve(name);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "psse/IEEE_14_bus.raw", "psse/IEEE_14_bus_rev35.raw", "psse/IEEE_14_bus_rev35.rawx",
                "psse/IEEE_14_bus_nodeBreaker_rev35.raw", "psse/IEEE_118_Bus.RAW", "psse/RTS-GMLC.RAW",
                "ieee-cdf/ieee14cdf.txt", "ieee-cdf/ieee118cdf.txt"
            })
    void publicFiles(String name) {
        Path file = Needs.shared("cases/" + name);
        compare(Grids.read(file), Network.read(file));
    }

    @Test
    void cgmesWithItsBoundaryLinesAndThreeWindingTransformer() {
        Path files = Needs.shared("cases/cgmes-microgrid-be");
        compare(Grids.read(files), Network.read(new DirectoryDataSource(files, "MicroGridTestConfiguration")));
    }

    /** This PowSyBl cannot read the file, so it solves the one that the file was made from. */
    @Test
    void xiidmOfALaterVersion() {
        compare(
                Grids.read(Needs.shared("cases/xiidm/ieee14cdf.xiidm")),
                Network.read(Needs.shared("cases/ieee-cdf/ieee14cdf.txt")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"transformers.raw", "two-countries.uct", "substations.xiidm"})
    void ourOwnFiles(String name) {
        compare(Grids.read(fixture(name)), Network.read(fixture(name)));
    }

    @Test
    void nodeBreakerCgmes() throws IOException {
        Properties options = new Properties();
        options.put("iidm.export.cgmes.topology-kind", "NODE_BREAKER");
        Network.read(fixture("substations.xiidm"))
                .write(
                        "CGMES",
                        options,
                        Files.createDirectory(folder.resolve("case")).resolve("case"));
        compare(Grids.read(folder), Network.read(new DirectoryDataSource(folder.resolve("case"), "case")));
    }

    @Test
    void matpowerBinary() {
        Network.read(Needs.shared("cases/ieee-cdf/ieee14cdf.txt")).write("MATPOWER", null, folder.resolve("case"));
        compare(Grids.read(folder.resolve("case.mat")), Network.read(folder.resolve("case.mat")));
    }

    private void compare(Grid grid, Network network) {
        double[] state = new double[2 * grid.buses().size()];
        Arrays.fill(state, Double.NaN);
        List<Integer> unmatched = new ArrayList<>(
                IntStream.range(0, grid.branches().size()).boxed().toList());
        for (Link link : OpenLoadFlow.solve(network)) {
            Integer index = unmatched.stream()
                    .filter(candidate -> matches(grid, grid.branches().get(candidate), link))
                    .findFirst()
                    .orElseThrow(() ->
                            new AssertionError("no branch for " + link.source().getId()));
            unmatched.remove(index);
            Branch branch = grid.branches().get(index);
            link.inner().ifPresent(voltage -> set(state, branch.to(), voltage));
            for (int side = 0; side < link.terminals().size(); side++) {
                int bus = side == 0 ? branch.from() : branch.to();
                Terminal terminal = link.terminals().get(side);
                OpenLoadFlow.voltageAt(terminal).ifPresent(voltage -> {
                    set(state, bus, voltage);
                    expect(bus, index, new Power(terminal.getP(), terminal.getQ()));
                    expect(bus, Site.NO_BRANCH, OpenLoadFlow.injectionAt(terminal));
                });
            }
        }
        assertThat(unmatched).as("only open switches are left").noneMatch(grid::isLive);
        assertThat(sites.size()).isGreaterThan(4 * grid.branches().size());
        double[] readings = new double[sites.size()];
        new Layout(grid, sites, ModelKind.AC, Layout.Origin.REFERENCE_BUS)
                .newModel()
                .evaluate(state, readings);
        for (int meter = 0; meter < readings.length; meter++) {
            assertThat(readings[meter])
                    .as(sites.get(meter).name(grid))
                    .isCloseTo(expected.get(meter) / grid.baseMva(), within(PER_UNIT));
        }
    }

    private static boolean matches(Grid grid, Branch branch, Link link) {
        String from = grid.buses().get(branch.from()).id();
        String to = grid.buses().get(branch.to()).id();
        Matcher numbers = NUMBERED.matcher(link.source().getId());
        if (numbers.matches()) {
            return link.winding() == 0
                    ? from.equals(numbers.group(1)) && to.equals(numbers.group(2))
                    : to.startsWith(numbers.group(1) + "_" + numbers.group(2))
                            && branch.label().endsWith("winding " + link.winding());
        }
        return Stream.of(link.source().getId(), link.source().getNameOrId())
                .anyMatch(name -> branch.label().equals(name.strip().replaceAll(" +", " ")));
    }

    /** Branches that we join at one bus must have one voltage there. */
    private static void set(double[] state, int bus, Voltage voltage) {
        if (!Double.isNaN(state[bus])) {
            assertThat(voltage.angle()).isCloseTo(state[bus], within(1e-9));
        }
        state[bus] = voltage.angle();
        state[state.length / 2 + bus] = voltage.magnitude();
    }

    private void expect(int bus, int branch, Power power) {
        sites.addAll(
                List.of(new Site(Quantity.ACTIVE_POWER, bus, branch), new Site(Quantity.REACTIVE_POWER, bus, branch)));
        expected.addAll(List.of(power.active(), power.reactive()));
    }
}
