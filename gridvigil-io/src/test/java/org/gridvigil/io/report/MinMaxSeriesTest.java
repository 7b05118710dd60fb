package org.gridvigil.io.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MinMaxSeriesTest {
    @Test
    void staysSmallAndKeepsEveryExtreme() {
        MinMaxSeries series = new MinMaxSeries(1, 4);
        for (long step = 1; step <= 100; step++) {
            series.add(step, step == 37 ? 500 : step > 96 ? Double.NaN : step);
        }
        assertThat(series.toJson(true, 3))
                .hasToString("{\"first\":1,\"span\":32,\"high\":[32,500,96,null],\"low\":[1,33,65,null]}");
    }
}
