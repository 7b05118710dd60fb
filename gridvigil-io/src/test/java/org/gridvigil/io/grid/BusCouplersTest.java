package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.powsybl.iidm.serde.NetworkSerDe;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.IntStream;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Site;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BusCouplersTest {
    private static final String XIIDM = Samples.text("substations.xiidm");

    @TempDir
    private Path folder;

    @Test
    void eachBusbarIsABusAndEachCouplerABranch() throws IOException {
        Grid grid = withCouplers(XIIDM);

        assertThat(grid.buses()).extracting(Bus::id).startsWith("West A", "West B", "West C");
        assertThat(IntStream.range(0, 2).boxed())
                .extracting(grid::branchName, grid::isLive)
                .containsExactly(tuple("West A-West B", true), tuple("West B-West C", false));
        assertThat(Site.parse("P:West B-East #1", grid).branch()).isNotNegative();
    }

    @Test
    void aCouplerMayStandBetweenDisconnectorsAndABusbarMayHaveNoFeeder() throws IOException {
        Grid grid = withCouplers(XIIDM.replace(
                        "<busbarSection id=\"West C\" node=\"2\"/>",
                        "<busbarSection id=\"West C\" node=\"2\"/><busbarSection id=\"Spare\" node=\"20\"/>")
                .replace(
                        "<switch id=\"A to B\" kind=\"BREAKER\" retained=\"true\" open=\"false\" node1=\"0\" node2=\"1\"/>",
                        """
                        <switch id="d1" kind="DISCONNECTOR" retained="false" open="false" node1="0" node2="21"/>
                        <switch id="c1" kind="BREAKER" retained="false" open="false" node1="21" node2="22"/>
                        <switch id="d2" kind="DISCONNECTOR" retained="false" open="false" node1="22" node2="20"/>
                        <switch id="c2" kind="BREAKER" retained="true" open="false" node1="20" node2="1"/>
                        """));

        assertThat(IntStream.range(0, 2).filter(grid::isLive).mapToObj(grid::branchName))
                .containsExactly("West A-Spare", "Spare-West B");
    }

    @Test
    @Tag("slow")
    void cgmesHasThemToo() {
        Properties options = new Properties();
        options.put("iidm.export.cgmes.topology-kind", "NODE_BREAKER");
        NetworkSerDe.read(new ByteArrayInputStream(Samples.bytes(XIIDM)))
                .write("CGMES", options, folder.resolve("case"));
        Grid grid = Grids.loadWithCouplers(folder.toString(), warning -> {});

        assertThat(grid.isLive(Site.parse("S:West A-West B", grid).branch())).isTrue();
        assertThat(grid.isLive(Site.parse("S:West B-West C", grid).branch())).isFalse();
    }

    @Test
    void byDefaultTheBusbarsAreOneBusAndAMeterBetweenThemSaysWhatToDo() {
        assertThatThrownBy(() -> Site.parse("S:West A-West B", Samples.read(XIIDM)))
                .hasMessageContaining("couplers keeps them apart");
    }

    private Grid withCouplers(String text) throws IOException {
        return Grids.loadWithCouplers(
                Files.writeString(folder.resolve("grid.xiidm"), text).toString(), warning -> {});
    }
}
