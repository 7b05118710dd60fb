package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;

class InspectCommandTest {
    @Test
    void inspectKnowsThePapersCriticalMeter() {
        assertThat(Run.of("inspect --grid paper14").succeeded().out())
                .containsPattern("Critical meters.*: P:7-8\\R")
                .containsPattern("P:7 +checks the critical P:7-8");
        assertThat(Run.of("inspect --grid paper14 --format jsonl")
                        .succeeded()
                        .json()
                        .get(0)
                        .get("meters"))
                .hasSize(23);
    }

    @Test
    void inspectListsTheNamesOfAGridWithoutNumbers() {
        Path grid = Needs.ROOT.resolve("gridvigil-io/src/test/resources/grids/substations.xiidm");
        assertThat(Run.of("inspect --grid", grid).succeeded().out())
                .containsPattern("West A +400 kV +also West B")
                .containsPattern("West A-East #1#2 +line 2 \\(open at West A\\)");
    }
}
