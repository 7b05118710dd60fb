package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.PowerFlow;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** MATPOWER's cases that compute their values. The sums are those of GNU Octave 7.3 after running each file. */
class MatpowerCasesTest {
    @ParameterizedTest
    @CsvSource({
        "case16ci,10,28.7,0.09733234503568,12.66",
        "case33bw,10,3.715,1.546355153249,12.66",
        "case533mt_hi,16.66666666667,14.873542325,21.287137468,6.928203230276"
    })
    void computedValuesAgreeWithOctave(String name, double baseMva, double megawatts, double reactance, double kv) {
        Grid grid = Grids.read(Needs.shared("cases/matpower/" + name + ".m"));
        assertThat(grid.baseMva()).isCloseTo(baseMva, within(1e-9));
        assertThat(grid.buses().stream()
                        .mapToDouble(bus -> bus.load().active() * baseMva)
                        .sum())
                .isCloseTo(megawatts, within(1e-9));
        assertThat(grid.branches().stream()
                        .mapToDouble(branch -> branch.model().reactance())
                        .sum())
                .isCloseTo(reactance, within(1e-9));
        assertThat(grid.buses().get(1).baseKv()).isCloseTo(kv, within(1e-9));
        assertThat(new PowerFlow(grid, ModelKind.AC).solve()).isTrue();
    }

    /** The lowest voltage of Baran and Wu's feeder is widely published. */
    @Test
    void theFeederOf33BusesSagsToItsKnownVoltage() {
        PowerFlow flow = new PowerFlow(Grids.read(Needs.shared("cases/matpower/case33bw.m")), ModelKind.AC);
        assertThat(flow.solve()).isTrue();
        assertThat(Arrays.stream(flow.state(), 33, 66).min().orElseThrow()).isCloseTo(0.9131, within(0.00005));
    }
}
