package org.gridvigil.meter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.TestGrids;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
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

    private static Grid named(String... names) {
        Grid chain = TestGrids.chain(names.length);
        List<Bus> buses = Stream.of(names)
                .map(name -> List.of(name.split("=")))
                .map(parts -> new Bus(
                        parts.get(0),
                        Bus.Type.LOAD,
                        100,
                        Power.ZERO,
                        Admittance.ZERO,
                        Voltage.FLAT,
                        parts.subList(1, parts.size())))
                .toList();
        return new Grid("named", 100, buses, chain.branches(), List.of());
    }

    @Test
    void anIdGoesBeforeAnotherBusesAliasAndASharedAliasIsAskedAbout() {
        Grid named = named("1=2=Mill", "2=Mill", "3=Old Town");
        assertThat(Site.parse("V:2", named).bus()).isEqualTo(1);
        assertThat(Site.parse("P:oldtown \u2013 MILL", named)).isEqualTo(new Site(Quantity.ACTIVE_POWER, 2, 1));
        assertThatThrownBy(() -> Site.parse("V:Mill", named)).hasMessageContaining("one of 1, 2");
    }

    @Test
    void hyphensAndHashesInBusNamesAreNeverGuessedAt() {
        Grid named = named("A", "B", "A-B", "C#2", "B-C#2");
        assertThat(Site.parse("P:A-B", named)).isEqualTo(Site.atBus(Quantity.ACTIVE_POWER, 2));
        assertThat(named.branchName(0)).isEqualTo("A-B#1");
        assertThat(Site.parse("P:A-B#1", named).branch()).isZero();
        assertThat(Site.parse("P:A-B-C#2", named).branch()).isEqualTo(2);
        assertThatThrownBy(() -> Site.parse("P:A-B-C", named("A", "B-C", "A-B", "C")))
                .hasMessageContaining("more than one branch");
    }

    @Test
    void aGridBeyondTheLimitsIsRefused() {
        Grid pair = TestGrids.chain(2);
        assertThatThrownBy(() -> new Grid(
                        "dense",
                        100,
                        pair.buses(),
                        Collections.nCopies(1001, pair.branches().get(0)),
                        List.of()))
                .hasMessageContaining("limit is 1000");
        assertThatThrownBy(() -> new Grid(
                        "vast", 100, Collections.nCopies(500_001, pair.buses().get(0)), List.of(), List.of()))
                .hasMessageContaining("limit is 500000");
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
