package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.PowerFlow;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IeeeGridsTest {
    /** The archive's own sizes, and its solved voltages, which it prints to three or four digits. */
    @ParameterizedTest
    @CsvSource({"ieee14,14,20", "ieee30,30,41", "ieee57,57,80", "ieee118,118,186", "ieee300,300,411"})
    void builtInGridsAreWholeAndSolve(String name, int buses, int branches) {
        Grid grid = Grids.load(name);
        assertThat(grid.buses()).hasSize(buses);
        assertThat(grid.branches()).hasSize(branches);
        PowerFlow flow = new PowerFlow(grid, ModelKind.AC);
        assertThat(flow.solve()).isTrue();
        for (int bus = 0; bus < buses; bus++) {
            assertThat(flow.state()[buses + bus])
                    .isCloseTo(grid.buses().get(bus).voltage().magnitude(), within(0.02));
        }
    }
}
