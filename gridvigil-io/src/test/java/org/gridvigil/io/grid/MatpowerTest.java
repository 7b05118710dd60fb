package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Cost;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.gridvigil.internal.estimation.PowerFlow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MatpowerTest {
    private static final String CASE = """
            function net = three % a comment with ] and ;
            %{
            net.baseMVA = 1;
            %}
            net.version = '2';
            net.baseMVA = 50;
            net.bus = [ % trailing
              10 3 0   0  0 0  1 1.02 30 230 1 1.1 0.9;
              7, 1, 25, 5, 1, -10, 1, 1, 0, ...
                 115, 1, 1.1, 0.9
              900 4 0 0 0 0 1 1 0 115 1 1.1 .9 ];
            net.gen = [10 25 0 Inf -Inf 1.02 100 1 80 0];
            net.branch = [
              10 7 1e-2 0.1 0.02 40 0 0 0.95 -3 1;
              7 10 0 0.2 0 0 0 0 0 0 0;
            ];
            net.gencost = [2 0 0 3 0.1 20 5];
            net.bus_name = { 'it''s 100% ]'; 'b}'; "c" };
            """;

    private static Grid read(String source) {
        return MatpowerCase.read("three.m", "three", source);
    }

    @Test
    void readsEveryOrdinaryFeature() {
        Grid grid = read(CASE);
        assertThat(grid.baseMva()).isEqualTo(50);
        assertThat(grid.buses()).extracting(Bus::id).containsExactly("10", "7", "900");
        assertThat(grid.buses().get(1))
                .isEqualTo(new Bus(
                        "7", Bus.Type.LOAD, 115, new Power(0.5, 0.1), new Admittance(0.02, -0.2), Voltage.FLAT));
        assertThat(grid.branches().get(0).model()).isEqualTo(PiModel.of(0.01, 0.1, 0.02, 0.95, Math.toRadians(-3)));
        assertThat(grid.branches().get(1).model().tap()).isEqualTo(1);
        assertThat(grid.isLive(1)).isFalse();
        assertThat(grid.branchName(1)).isEqualTo("7-10#2");
        assertThat(grid.generators().get(0).cost()).isEqualTo(new Cost.Polynomial(List.of(5.0, 1000.0, 250.0)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "net = scale_load(2, net);",
                "if true, net.baseMVA = 1; end",
                "system('ls');",
                "net.extra = [1 2]';",
                "eval(x)"
            })
    void refusesAStatementThatItDoesNotUnderstand(String statement) {
        assertThatThrownBy(() -> read(CASE + statement))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("three.m, line 19,")
                .hasMessageContaining(statement);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "7 10 0 0.2|7 11 0 0.2|line 15, column 2 of net.branch: bus 11 is not",
                "900 4|7 4|line 11, column 1 of net.bus: bus 7 is already on line 9",
                "0.95 -3|NaN -3|line 14, column 9",
                "0.2 0 0|0.2 0|line 15, column 11 of net.branch: the row has 10 values",
                "900 4|900 5|line 11, column 2",
                "1e-2|abc|line 14, column 8"
            })
    void namesThePlaceOfABadValue(String good, String bad, String complaint) {
        assertThatThrownBy(() -> read(CASE.replace(good, bad)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void aFileCutAnywhereInItsTablesIsRefused() {
        for (int length = 0; length < CASE.indexOf("];\nnet.gencost"); length++) {
            String stump = CASE.substring(0, length);
            assertThatThrownBy(() -> read(stump))
                    .as(stump)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageStartingWith("three.m, line ");
        }
    }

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
