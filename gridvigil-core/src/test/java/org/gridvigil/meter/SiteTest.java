package org.gridvigil.meter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.gridvigil.BadInputException;
import org.gridvigil.TestGrids;
import org.gridvigil.grid.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteTest {
    private final Grid grid = TestGrids.meshed(12, 1);

    @Test
    void readsBothEndsOfABranchInAnyCaseAndSpacing() {
        assertThat(Site.parse("P:1000-993", grid)).isEqualTo(new Site(Quantity.ACTIVE_POWER, 0, 0));
        assertThat(Site.parse(" ia : 993 - 1000 ", grid)).isEqualTo(new Site(Quantity.CURRENT_ANGLE, 1, 0));
    }

    @Test
    void countsParallelBranchesInEitherDirectionAndOutOfService() {
        int last = grid.branches().size() - 1;
        assertThat(Site.parse("Q:972-965#2", grid).branch()).isEqualTo(last - 1);
        assertThat(Site.parse("S:986-993#2", grid).branch()).isEqualTo(last);
    }

    @Test
    void everyNameReadsBackAsItsSite() {
        for (Meter meter : Metering.scada(grid, 0.01)) {
            assertThat(Site.parse(meter.id(), grid)).isEqualTo(meter.site());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "P:5|names bus 5",
                "P:1000-4|names bus 4",
                "P:1000-986|has none",
                "P:1000-993#2|branch #2",
                "V:1000-993|Write V:1000",
                "I:1000|needs a branch",
                "X:1000|not a meter name",
                "LINE|not a meter name"
            })
    void saysWhatIsWrongWithAName(String name, String complaint) {
        assertThatThrownBy(() -> Site.parse(name, grid))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(complaint);
    }

    /** By hand, for 100 MVA and 230 kV: 230/√3 = 132.7906 kV and 100/(√3 · 230) = 0.2510219 kA. */
    @ParameterizedTest
    @CsvSource({
        "P:1000,MW,100",
        "P:1000,kw,100000",
        "Q:1000,MVAR,100",
        "Q:1000,kVAr,100000",
        "V:1000,kV,230",
        "V:1000,kV-ln,132.7906",
        "V:1000,V-ln,132790.6",
        "I:1000-993,kA,0.2510219",
        "I:1000-993,A,251.0219",
        "A:1000,deg,57.29578",
        "A:1000,rad,1",
        "V:1000,pu,1"
    })
    void knowsEachUnitsBase(String name, String symbol, double base) {
        Site site = Site.parse(name, grid);
        assertThat(Unit.parse(symbol, site.quantity()).base(site, grid)).isCloseTo(base, withinPercentage(1e-4));
    }
}
