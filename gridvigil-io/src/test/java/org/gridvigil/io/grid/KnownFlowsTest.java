package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.PowerFlow;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.simulation.OptimalDispatch;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Power flows against MATPOWER's own answers. */
class KnownFlowsTest {
    private record Solved(Grid grid, ModelKind kind, double[] state) {
        static Solved of(Grid grid, ModelKind kind) {
            PowerFlow flow = new PowerFlow(grid, kind);
            assertThat(flow.solve()).isTrue();
            return new Solved(grid, kind, flow.state());
        }

        double degrees(int bus) {
            return Math.toDegrees(state[bus]);
        }

        /** Returns MW or MVAr. */
        double flow(Quantity quantity, int branch, boolean atFrom) {
            Branch ends = grid.branches().get(branch);
            double[] reading = new double[1];
            new Layout(
                            grid,
                            List.of(new Site(quantity, atFrom ? ends.from() : ends.to(), branch)),
                            kind,
                            Layout.Origin.REFERENCE_BUS)
                    .newModel()
                    .evaluate(state, reading);
            return reading[0] * grid.baseMva();
        }
    }

    private static double[] column(String file, int column) {
        return TextFiles.read(Needs.shared("solutions/" + file))
                .lines()
                .mapToDouble(line -> Double.parseDouble(line.split(",")[column - 1]))
                .toArray();
    }

    private static void assertMatches(Grid grid, String solution, double tolerance) {
        Solved solved = Solved.of(grid, ModelKind.DC);
        assertThat(IntStream.range(0, 9).mapToDouble(solved::degrees).toArray())
                .containsExactly(column(solution + ".bus_soln.csv", 9), within(tolerance));
        assertThat(IntStream.range(0, 9)
                        .mapToDouble(branch -> solved.flow(Quantity.ACTIVE_POWER, branch, true))
                        .toArray())
                .containsExactly(column(solution + ".branch_soln.csv", 14), within(tolerance));
    }

    @ParameterizedTest
    @ValueSource(strings = {"t_case9_pf.m", "t_case9_pfv2.m"})
    void dcFlow(String file) {
        assertMatches(Grids.read(Needs.shared("solutions/" + file)), "soln9_dcpf", 1e-8);
    }

    @Test
    void dcOptimalFlow() {
        // MATPOWER's interior-point answer is itself 5e-5 MW below the first generator's minimum of 90.
        Grid dispatched = OptimalDispatch.solve(Grids.read(Needs.shared("solutions/t_case9_opfv2.m")))
                .orElseThrow();
        assertThat(dispatched.generators().stream()
                        .mapToDouble(generator -> 100 * generator.output().active())
                        .toArray())
                .containsExactly(column("soln9_dcopf.gen_soln.csv", 2), within(1e-4));
        assertMatches(dispatched, "soln9_dcopf", 1e-4);
    }

    /** Returns the rows of the n-th table with this title in MATPOWER's printed report. */
    private static List<String[]> printed(String title, int occurrence, int rows) {
        String report = TextFiles.read(Needs.shared("solutions/MATPOWER-out.txt"));
        return report.split("\\|\\s+" + title)[occurrence]
                .lines()
                .map(String::strip)
                .filter(line -> line.matches("\\d.*"))
                .limit(rows)
                .map(line -> line.replace("*", "").split("\\s+"))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"DC,1", "AC,2"})
    void flowsOfRtsGmlcAgreeToTheDigitsPrinted(ModelKind kind, int occurrence) {
        Grid grid = Grids.read(Needs.shared("solutions/RTS_GMLC.m"));
        Solved solved = Solved.of(grid, kind);
        List<String[]> buses = printed("Bus Data", occurrence, 73);
        List<String[]> branches = printed("Branch Data", occurrence, 120);
        for (int bus = 0; bus < 73; bus++) {
            assertThat(buses.get(bus)[0]).isEqualTo(grid.buses().get(bus).id());
            assertThat(kind == ModelKind.AC ? solved.state()[73 + bus] : 1)
                    .isCloseTo(Double.parseDouble(buses.get(bus)[1]), within(0.000501));
            assertThat(solved.degrees(bus)).isCloseTo(Double.parseDouble(buses.get(bus)[2]), within(0.000501));
        }
        for (int branch = 0; branch < 120; branch++) {
            for (int cell = 3; cell < 7; cell += kind == ModelKind.AC ? 1 : 2) {
                assertThat(solved.flow(
                                cell % 2 == 1 ? Quantity.ACTIVE_POWER : Quantity.REACTIVE_POWER, branch, cell < 5))
                        .isCloseTo(Double.parseDouble(branches.get(branch)[cell]), within(0.00501));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "matpower/case9.m,9",
        "matpower/case24_ieee_rts.m,24",
        "matpower/case300.m,300",
        "matpower/case1354pegase.m,1354",
        "matpower/case9241pegase.m,9241",
        "matpower/case_ACTIVSg10k.m,10000",
        "pglib/pglib_opf_case5_pjm.m,5",
        "pglib/pglib_opf_case73_ieee_rts.m,73"
    })
    void publicCasesLoadAndSolve(String file, int buses) {
        assertThat(Solved.of(Grids.read(Needs.shared("cases/" + file)), ModelKind.AC)
                        .state())
                .hasSize(2 * buses);
    }
}
