package org.gridvigil.io.internal.matpower;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Cost;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MatpowerTest {
    static final String CASE = """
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

    /** The ending of a distribution case that states ohms and kVA. */
    static final String CONVERSIONS = """
            [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
                VA, BASE_KV] = idx_bus;
            [~, ~, R, X] = idx_brch;
            ohms = (net.bus(1, BASE_KV) * 1e3)^2 / (net.baseMVA * 1e6);  %% one per unit
            net.branch(:, [R X]) = net.branch(:, [R X]) / ohms;
            net.bus(:, [PD, QD]) = net.bus(:, [PD, QD]) / 1e3;
            factor = 0.8;
            net.bus(:, QD) = net.bus(:, PD) * sin(acos(factor));
            net.bus(:, PD) = net.bus(:, PD) * factor;
            """;

    private static final String BODY = CASE.substring(CASE.indexOf("net.version"));

    private final List<String> warnings = new ArrayList<>();

    private Grid read(String source) {
        return Matpower.readScript("three.m", "three", source, warnings::add);
    }

    static List<Object> contents(Grid grid) {
        return List.of(grid.baseMva(), grid.buses(), grid.branches(), grid.generators());
    }

    @Test
    void readsEveryOrdinaryFeature() {
        Grid grid = read(CASE);
        assertThat(grid.baseMva()).isEqualTo(50);
        assertThat(grid.buses()).extracting(Bus::id).containsExactly("10", "7", "900");
        assertThat(grid.buses().get(1))
                .isEqualTo(
                        new Bus("7", Bus.Type.LOAD, 115, new Power(0.5, 0.1), new Admittance(0.02, -0.2), Voltage.FLAT)
                                .withAliases(List.of("b}")));
        assertThat(grid.buses().get(0).aliases()).containsExactly("it's 100% ]");
        assertThat(grid.branches().get(0).model()).isEqualTo(PiModel.of(0.01, 0.1, 0.02, 0.95, Math.toRadians(-3)));
        assertThat(grid.branches().get(1).model().tap()).isEqualTo(1);
        assertThat(grid.isLive(1)).isFalse();
        assertThat(grid.branchName(1)).isEqualTo("7-10#2");
        assertThat(grid.generators().get(0).cost()).isEqualTo(new Cost.Polynomial(List.of(5.0, 1000.0, 250.0)));
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "net = scale_load(2, net);",
                "for k = 1:3, net.bus(k, 3) = 0; end",
                "net.bus(:, 3) *= 2;",
                "net.bus(:, 3) = net.bus(:, PD);",
                "net.bus(2, 3)",
                "1 2 3",
                "net = loadcase('case9');",
                "net.branch(1, 4) = 0.1i;",
                "net.baseMVA = sqrt(-1);",
                "net.baseMVA = '100' + 0;",
                "net.bus = net.bus / net.bus;",
                "net.baseMVA = 2^-1^2;",
                "net(2).baseMVA = 1;",
                "clear",
                "end, net.baseMVA = 1;",
                "function x = sqrt(y)",
                "system('ls');",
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
    void namesThePlaceOfABadValue(String good, String bad, String message) {
        assertThatThrownBy(() -> read(CASE.replace(good, bad)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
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

    @Test
    void convertsOhmsAndKilovoltAmperes() {
        Grid grid = read(CASE + CONVERSIONS);
        // One per unit is 230 * 230 / 50 = 1058 ohms, and 25 kVA at a factor of 0.8 is 20 kW and 15 kvar.
        assertThat(grid.branches().get(0).model().resistance()).isCloseTo(0.01 / 1058, within(1e-18));
        assertThat(grid.branches().get(1).model().reactance()).isCloseTo(0.2 / 1058, within(1e-18));
        assertThat(grid.buses().get(1).load().active()).isCloseTo(0.020 / 50, within(1e-18));
        assertThat(grid.buses().get(1).load().reactive()).isCloseTo(0.015 / 50, within(1e-18));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "if true, net.baseMVA = 1; end|1",
                "if false, net = scale_load(2, net); end|50",
                "net.extra = [1 2]'; net.baseMVA = net.extra(2, 1);|2",
                "net.baseMVA = 12/3; end|4",
                "if nargin < 1, net.baseMVA = 7; end|7",
                "net.A = sparse([1 1], [1 2], [3 4], 1, 9); net.if.map = [1 -2];|50",
                "define_constants; net.baseMVA = ANGMIN * 100 + MU_PMAX;|1222",
                "c = idx_dcline; net.baseMVA = c.LOSS1;|17",
                "[a b c d e f g h i j k l m n o p q r s t] = idx_brch; net.baseMVA = l * 1e4 + r * 100 + t;|141220",
                "[a b c d e f g h i j k l m n o] = idx_gen; net.baseMVA = j * 1e4 + k * 100 + o;|102211",
                "[a b c d e f g] = idx_cost; net.baseMVA = b * 100 + c * 10 + g;|215"
            })
    void evaluatesStatementsAfterTheTables(String statement, double baseMva) {
        assertThat(read(CASE + statement).baseMva()).isEqualTo(baseMva);
    }

    @Test
    void aSwitchAtTheTopDecidesWhetherUnboundedGeneratorsAreFixed() {
        String ending = """
                if fixed
                    define_constants;
                    k = find(   isinf(net.gen(:, QMIN)) & ...
                                isinf(net.gen(:, QMAX))  );
                    net.gen(k, PMAX) = net.gen(k, PG);
                end
                """;
        assertThat(read("fixed = 0;" + BODY + ending).generators().get(0).maxOutput())
                .isEqualTo(1.6);
        assertThat(read("fixed = 1;" + BODY + ending).generators().get(0).maxOutput())
                .isEqualTo(0.5);
    }

    @Test
    void everyFormOfACaseGivesTheSameGrid() {
        String separate = BODY.replace("net.", "");
        List<Object> expected = contents(read(CASE));
        for (String form : List.of(
                "clear all; clc\n" + BODY,
                CASE.replace("\n", "\r\n"),
                CASE.replace("\n", "\r"),
                "function [net] = my-3.bus(~, scale)\n" + BODY + "endfunction",
                "function [net, extra] = three()\n" + BODY + "return;\nend",
                separate,
                "function [baseMVA, bus, gen, branch, areas, gencost] = three\n" + separate,
                "function [baseMVA, bus, gen, branch, gencost] = three\n" + separate,
                "function [baseMVA, bus, gen, ties, area, costs] = three\n"
                        + separate.replace("branch", "ties").replace("gencost", "costs"))) {
            assertThat(Matpower.isScript(form)).as(form).isTrue();
            assertThat(contents(read(form))).as(form).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "time,baseMVA\n1,2",
                "<case baseMVA=\"100\"/>",
                "0, 100.0, 33 / the function of it",
                "baseMVA = 1\0"
            })
    void otherTextsAreNotTakenForACase(String text) {
        assertThat(Matpower.isScript(text)).isFalse();
    }

    @Test
    void theEndsOfADcLineInjectWhatIsSentAndWhatArrives() {
        List<Generator> units = read(CASE + """
                        net.dcline = [10 7 1 10 99 2 -3 1.05 0.98 0 20 -9 9 -9 9 1 0.05
                                      7 10 0 10 10 0 0 1 1 0 20 -9 9 -9 9 0 0];
                        """).generators();
        assertThat(units).extracting(Generator::bus).containsExactly(0, 0, 1, 1, 0);
        assertThat(units).extracting(Generator::inService).containsExactly(true, true, true, false, false);
        assertThat(units.get(1).output()).isEqualTo(new Power(-10.0 / 50, 2.0 / 50));
        assertThat(units.get(2).output()).isEqualTo(new Power(8.5 / 50, -3.0 / 50));
        assertThat(units.get(2).minOutput()).isEqualTo(units.get(2).maxOutput()).isEqualTo(8.5 / 50);
        assertThat(units.get(1).voltage()).as("the generator's set point").isEqualTo(1.02);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "return; net.baseMVA = 1;|line 19: the case returns here",
                "if 1, return, end, net.baseMVA = 1;|line 19: the case returns here",
                "disp('done');|line 19: what the case prints",
                "net.bus_name(2) = [];|net.bus_name is not one text for each of the 3 buses",
                "net.storage = [7 5 0];|net.storage is not part of the model"
            })
    void warnsOfWhatHasNoEffect(String statement, String warning) {
        assertThat(read(CASE + statement).baseMva()).isEqualTo(50);
        assertThat(warnings).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "net.branch(2, 2) = 11;|row 2, column 2 of net.branch: bus 11 is not",
                "net.branch(:, 3) = 0; net.bus(2, 1) = 8;|line 14, column 2 of net.branch: bus 7 is not",
                "x = 1 + net.bus(4, 1);|line 19, column 16: cannot evaluate 'x = 1 + net.bus(4, 1);': there is no row 4",
                "x = [1 2] + [1 2 3];|line 19, column 11",
                "x = 'open|line 19, column 5",
                "if 0, x = 1;|ends inside the 'if' that starts on line 19. It is truncated",
                "net.bus(:, 3) = net.bus(:, 3) /|ends inside a statement. It is truncated",
                "%{|ends inside the block comment that starts on line 19",
                "net.gencost(4) = 1e12;|of net.gencost: the row has only 7 values",
                "net.gen = sparse(1, 10);|net.gen is a sparse matrix",
                "net.baseMVA = [100 10];|baseMVA is not one positive number",
                "net.version = '3';|net.version is '3'"
            })
    void saysWhatIsWrongAfterTheTables(String statement, String message) {
        assertThatThrownBy(() -> read(CASE + statement))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void amongSeveralCasesOnlyMpcIsChosen() {
        assertThatThrownBy(() -> read(BODY + "other = net;")).hasMessageContaining("several cases (net, other)");
        assertThat(read(BODY + "mpc = net; mpc.baseMVA = 1;").baseMva()).isEqualTo(1);
        assertThat(warnings).singleElement().asString().contains("Only mpc is read");
    }
}
