package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.powsybl.commons.datasource.DirectoryDataSource;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.PhaseTapChangerHolder;
import com.powsybl.iidm.network.RatioTapChangerHolder;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.TapChanger;
import com.powsybl.iidm.serde.NetworkSerDe;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The positions of taps, phase shifters and shunts that grid files give. */
class ControlsTest {
    private static final String RAW = Samples.text("transformers.raw");

    /** Gives every kind of winding a control: in kV, in per unit, and of the phase. */
    private static final String CONTROLLED_RAW = RAW.replace(
                    "134.0,132.0,0.0,250,0,0,0,0,145,119,1.1,0.9,33", "134.0,132.0,0.0,250,0,0,1,30,146,122,1.1,0.9,13")
            .replace(
                    "1.025,390.0,4.0,240,0,0,0,0,1.1,0.9,1.1,0.9,33",
                    "1.025,390.0,4.0,240,0,0,3,0,12.0,-12.0,50,-50,13")
            .replace("0.97,0.0,0.0,50,0,0,0,0,1.1,0.9,1.1,0.9,33", "0.97,0.0,0.0,50,0,0,1,60,1.05,0.95,1.1,0.9,11");

    @Test
    void xiidmHasThePositionsThatPowsyblCanMoveTo() {
        assertHasExactlyTheReachablePositions(
                NetworkSerDe.read(new ByteArrayInputStream(Samples.bytes(Samples.text("substations.xiidm")))));
    }

    @Test
    @Tag("slow")
    void soHasCgmesWithItsPhaseShifter() {
        assertHasExactlyTheReachablePositions(Network.read(
                new DirectoryDataSource(Needs.shared("cases/cgmes-microgrid-be"), "MicroGridTestConfiguration")));
    }

    @Test
    @Tag("slow")
    void psseHasThePositionsThatPowsyblGivesTheSameFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("case.raw"), CONTROLLED_RAW);
        Grid ours = Grids.read(file);
        Grid theirs = convert(Network.read(file));

        for (String name : List.of("TAP:50-60", "SHIFT:20-50", "SHUNT:60")) {
            assertThat(positions(ours, name)).as(name).containsExactly(positions(theirs, name), within(1e-9));
        }
        assertThat(positions(ours, "TAP:30-10_30_40"))
                .containsExactly(
                        DoubleStream.iterate(122, kv -> kv <= 146, kv -> kv + 2)
                                .map(kv -> kv / 132)
                                .toArray(),
                        within(1e-12));
    }

    @Test
    void aPsseRangeWithNoControlCountsOnlyIfTheRatioIsOneOfItsSteps() {
        assertThat(names(Samples.read(RAW))).contains("TAP:20-50").doesNotContain("TAP:50-60");
    }

    @Test
    void psseBlocksAreSwitchedInTheirOrderOrInAny() {
        String blocks = "60,1,0,1,1.05,0.95,0,100.0,'',3.0,1,-4.0,1,3.0,1,10.0";
        String inOrder = RAW.replace("60,0,0,1,1.05,0.95,0,100.0,'',6.0,3,3.0", blocks);

        assertThat(positions(Samples.read(inOrder), "SHUNT:60"))
                .containsExactly(new double[] {-0.04, 0, 0.03, 0.13}, within(1e-12));
        assertThat(positions(Samples.read(inOrder.replace("60,1,0,1,1.05", "60,1,1,1,1.05")), "SHUNT:60"))
                .containsExactly(new double[] {-0.04, -0.01, 0, 0.03, 0.06, 0.09, 0.1, 0.13}, within(1e-12));
    }

    @Test
    void aShuntThatIsOffInTheFileCanBeSwitchedOn() {
        assertThat(positions(Samples.read(RAW), "SHUNT:50")).containsExactly(0, 0.4);
    }

    @Test
    void cdfGivesTheLimitsAndTheStep() {
        // The file has 0.9000 1.1000 .00200 for this transformer, and no limits for any in the 14-bus case.
        assertThat(positions(Grids.load("ieee300"), "TAP:7-5"))
                .containsExactly(
                        DoubleStream.iterate(450, step -> step <= 550, step -> step + 1)
                                .map(step -> step * 0.002)
                                .toArray(),
                        within(1e-9));
        assertThat(Grids.load("ieee14").controls()).isEmpty();
    }

    @Test
    void aLoadThatIsSwitchedOffIsRemembered() {
        Grid grid = Samples.read(RAW.replace("40,'1',1,1,1,15.0", "40,'1',0,1,1,15.0"));

        assertThat(grid.buses())
                .filteredOn(Bus::hasIdleLoad)
                .extracting(Bus::id)
                .containsExactly("40");
    }

    /** Moves each device through all its steps in PowSyBl, and reads the grid again at each. */
    private static void assertHasExactlyTheReachablePositions(Network network) {
        Grid grid = convert(network);
        Map<Control, List<Double>> reached = new HashMap<>();
        Runnable note = () -> {
            Grid moved = convert(network);
            for (Control control : grid.controls()) {
                reached.computeIfAbsent(control, key -> new ArrayList<>())
                        .add(control.kind().statedIn(moved, control.element()));
            }
            assertThat(names(moved)).isEqualTo(names(grid));
        };
        network.getTwoWindingsTransformers().forEach(transformer -> move(transformer, note));
        network.getThreeWindingsTransformers()
                .forEach(transformer -> transformer.getLegs().forEach(leg -> move(leg, note)));
        network.getShuntCompensators().forEach(shunt -> move(shunt, note));

        assertThat(grid.controls()).filteredOn(control -> control.step() > 0).hasSizeGreaterThan(2);
        reached.forEach((control, values) -> {
            assertThat(values)
                    .as(control.name(grid))
                    .allMatch(value -> Math.abs(control.nearest(value) - value) < 2e-5);
            assertThat(control.positions())
                    .as(control.name(grid))
                    .allMatch(position -> values.stream().anyMatch(value -> Math.abs(position - value) < 1e-9));
        });
    }

    private static <T extends RatioTapChangerHolder & PhaseTapChangerHolder> void move(T winding, Runnable note) {
        Stream.<TapChanger<?, ?, ?, ?>>concat(
                        winding.getOptionalRatioTapChanger().stream(), winding.getOptionalPhaseTapChanger().stream())
                .forEach(changer -> {
                    int stated = changer.getTapPosition();
                    for (int step = changer.getLowTapPosition(); step <= changer.getHighTapPosition(); step++) {
                        changer.setTapPosition(step);
                        note.run();
                    }
                    changer.setTapPosition(stated);
                });
    }

    private static void move(ShuntCompensator shunt, Runnable note) {
        int stated = shunt.getSectionCount();
        boolean switchedOn =
                !shunt.getTerminal().isConnected() && shunt.getTerminal().connect();
        for (int sections = 0; sections <= shunt.getMaximumSectionCount(); sections++) {
            shunt.setSectionCount(sections);
            note.run();
        }
        shunt.setSectionCount(stated);
        if (switchedOn) {
            shunt.getTerminal().disconnect();
        }
    }

    private static Grid convert(Network network) {
        return NetworkCase.read("case", network, Map.of(), "case", false, warning -> {});
    }

    private static List<String> names(Grid grid) {
        return grid.controls().stream().map(control -> control.name(grid)).toList();
    }

    private static double[] positions(Grid grid, String name) {
        assertThat(names(grid)).contains(name);
        return grid.controls().get(names(grid).indexOf(name)).positions().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }
}
