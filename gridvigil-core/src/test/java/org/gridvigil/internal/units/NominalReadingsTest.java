package org.gridvigil.internal.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.junit.jupiter.api.Test;

class NominalReadingsTest {
    private static double[] nominal(Setup setup) {
        return IntStream.range(0, setup.meters().size())
                .mapToDouble(NominalReadings.of(setup)::value)
                .toArray();
    }

    @Test
    void powersAreThoseOfTheDcPowerFlow() {
        assertThat(nominal(Triangle.SETUP)).containsExactly(Triangle.EXACT.getData(), within(1e-6));
    }

    @Test
    void generationIsScaledToTheLoadAndOnlyActivePowerHasASign() {
        Grid chain = TestGrids.chain(3);
        Grid unbalanced = new Grid(
                "unbalanced",
                100,
                chain.buses(),
                chain.branches(),
                List.of(chain.generators().get(0).withActiveOutput(5)));
        Setup setup = Setup.builder(unbalanced, TestGrids.meters(unbalanced, "P:1 P:1-2 P:2-1 I:2-1 P:3"))
                .build();

        // Buses 2 and 3 each take 0.2.
        assertThat(nominal(setup)).containsExactly(new double[] {0.4, 0.4, -0.4, 0.4, -0.2}, within(1e-6));
    }
}
