package org.gridvigil.io.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class EnvelopeTest {
    @Test
    void staysSmallAndKeepsEveryExtreme() {
        Envelope envelope = new Envelope(1, 4);
        for (long step = 1; step <= 100; step++) {
            envelope.add(step, step == 37 ? 500 : step > 96 ? Double.NaN : step);
        }
        assertThat(envelope.toJson(true, 3))
                .hasToString("{\"first\":1,\"span\":32,\"high\":[32,500,96,null],\"low\":[1,33,65,null]}");
    }
}
