package org.gridvigil.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.TestGrids;
import org.gridvigil.Watch;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Mean;
import org.gridvigil.grid.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AttackTest {
    private static final Grid GRID = TestGrids.meshed(10, 1);
    private static final Setup SETUP = TestGrids.fullyMetered(GRID, ModelKind.DC)
            .samples(5)
            .processSigma(0.01)
            .build();
    private static final String FIRST = "meters=P:1000-993";

    /** Returns what an attack adds to each row. Attacks draw from streams of their own, so the rest cancels. */
    private static List<double[]> added(String attack, int steps) {
        List<double[]> clean = TestGrids.rows(Scenario.of(SETUP), steps, 1);
        List<double[]> rows = TestGrids.rows(TestGrids.attacked(SETUP, attack), steps, 1);
        for (int row = 0; row < rows.size(); row++) {
            double[] honest = clean.get(row);
            double[] attacked = rows.get(row);
            Arrays.setAll(attacked, meter -> attacked[meter] - honest[meter]);
        }
        return rows;
    }

    /** Mean squares by hand: half the meters, with θ²/3 from a uniform bias and the middle of a uniform variance. */
    @ParameterizedTest
    @CsvSource({
        "fdi,6.667e-5",
        "jamming,1.5e-4",
        "hybrid,2.1667e-4",
        "on-off,2.2917e-5",
        "small,4.1667e-5",
        "correlated,1.5e-4",
        "non-gaussian,1.5e-4"
    })
    void defaultsHaveThePapersPower(String name, double meanSquare) {
        List<double[]> rows = added(name + ":start=1", 4000);
        Mean power = Mean.of(IntStream.range(0, 1000)
                .mapToDouble(block -> rows.subList(20 * block, 20 * block + 20).stream()
                        .flatMapToDouble(Arrays::stream)
                        .map(value -> value * value)
                        .average()
                        .orElseThrow())
                .toArray());
        assertThat(power.value()).isCloseTo(meanSquare, within(4 * power.error()));
    }

    @Test
    void attacksKeepTheirTimetableAndAddUp() {
        List<double[]> rows =
                added("fdi:bias=1,start=3,end=8,on=2,off=1," + FIRST + "+ramp:rate=1,start=7," + FIRST, 9);
        assertThat(IntStream.range(0, 9)
                        .mapToDouble(step -> rows.get(5 * step)[0])
                        .toArray())
                .containsExactly(new double[] {0, 0, 1, 1, 0, 1, 1.01, 0.02, 0.03}, within(1e-12));
        assertThat(rows).allMatch(row -> row[1] == 0);
    }

    @Test
    void substitutionsSendWhatTheySay() {
        double[] honest = TestGrids.rows(Scenario.of(SETUP), 8, 1).stream()
                .mapToDouble(row -> row[0])
                .toArray();
        Function<String, double[]> sent =
                name -> TestGrids.rows(TestGrids.attacked(SETUP, name + "start=5," + FIRST), 8, 1).stream()
                        .skip(20)
                        .mapToDouble(row -> row[0])
                        .toArray();
        assertThat(sent.apply("frozen:")).containsOnly(honest[19]);
        assertThat(sent.apply("dos:")).containsOnly(0);
        assertThat(Arrays.stream(sent.apply("silence:"))).allMatch(value -> value.isNaN());
        assertThat(Arrays.stream(sent.apply("line-break:"))).allMatch(value -> value != 0 && Math.abs(value) < 0.05);
        assertThat(sent.apply("replay:length=2,"))
                .startsWith(Arrays.copyOfRange(honest, 10, 20))
                .endsWith(Arrays.copyOfRange(honest, 10, 20));
    }

    @Test
    void aCoordinatedInjectionMovesTheStateAndLeavesNoResidual() {
        Watch clean = Watch.of(SETUP, "residual", TestGrids.rows(Scenario.of(SETUP), 120, 1));
        Watch attacked = Watch.of(
                SETUP, "residual", TestGrids.rows(TestGrids.attacked(SETUP, "coordinated:bus=993,angle=0.5"), 120, 1));
        assertThat(attacked.events()).isEmpty();
        assertThat(attacked.state(120)[2] - clean.state(120)[2]).isCloseTo(0.5, within(1e-6));
    }

    @Test
    void anOutageKeepsTheInjectionsAndMovesTheFlows() {
        double[] change = added("outage:branch=1000-993,start=2", 2).get(5);
        for (int meter = 0; meter < change.length; meter++) {
            assertThat(Math.abs(change[meter]) < 1e-6)
                    .as(SETUP.meters().get(meter).id())
                    .isEqualTo(!SETUP.meters().get(meter).site().onBranch());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "storm|no attack named 'storm'",
                "fdi:maxx=1|no setting 'maxx'",
                "fdi:max=big|max is not a number",
                "fdi:max|NAME=VALUE",
                "fdi:meters=P:5|names bus 5",
                "fdi:end=50|ends before its start",
                "fdi:count=99|only 26 meters",
                "fdi:max=1,bias=1|exclude each other",
                "false-status|lacks an S meter",
                "fdi:share=2|from 0 to 1"
            })
    void refusesWhatItCannotDo(String attack, String complaint) {
        assertThatThrownBy(() -> TestGrids.attacked(SETUP, attack))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(complaint);
    }
}
