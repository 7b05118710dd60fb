package org.gridvigil.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.meter.Meter;
import org.junit.jupiter.api.Test;

/** The builders give the same values as the released constructors. */
class BuildersTest {
    private static final Meter METER = Meter.named("P:1-2", TestGrids.chain(2), 0.01);
    private static final Accusation ACCUSATION = new Accusation(METER, Accusation.Type.HYBRID, 0.5, 0.25, 3);
    private static final Finding FINDING = new Finding(
            7,
            Finding.Kind.ATTACK,
            40,
            List.of("meter-bias"),
            List.of(ACCUSATION),
            List.of("1-2"),
            List.of("2"),
            "Note.");
    private static final Event EVENT = new Event(Event.Type.UPDATE, 2, 44, "noon", FINDING);

    @Test
    void aCopyKeepsEveryField() {
        assertThat(ACCUSATION.toBuilder().build()).isEqualTo(ACCUSATION);
        assertThat(FINDING.toBuilder().build()).isEqualTo(FINDING);
        assertThat(EVENT.toBuilder().build()).isEqualTo(EVENT);
    }

    @Test
    void whatIsNotSetIsEmpty() {
        assertThat(Accusation.builder(METER, Accusation.Type.SILENT).build())
                .isEqualTo(new Accusation(METER, Accusation.Type.SILENT, 0, 0, 0));
        assertThat(Finding.builder(7, Finding.Kind.MOVEMENT, 40).build())
                .isEqualTo(new Finding(7, Finding.Kind.MOVEMENT, 40, List.of(), List.of(), List.of(), List.of(), ""));
        assertThat(Event.builder(Event.Type.ALARM, 2, 44, FINDING).build())
                .isEqualTo(new Event(Event.Type.ALARM, 2, 44, "", FINDING));
    }

    @Test
    void theFieldsThatABuilderStartsWithCanBeChanged() {
        Finding other =
                FINDING.toBuilder().kind(Finding.Kind.TOPOLOGY).since(41).build();

        assertThat(List.of(other.kind(), other.since())).containsExactly(Finding.Kind.TOPOLOGY, 41L);
        assertThat(ACCUSATION.toBuilder().attack(Accusation.Type.FDI).build())
                .isEqualTo(new Accusation(METER, Accusation.Type.FDI, 0.5, 0.25, 3));
        assertThat(EVENT.toBuilder()
                        .type(Event.Type.CLEAR)
                        .incident(3)
                        .step(45)
                        .finding(other)
                        .build())
                .isEqualTo(new Event(Event.Type.CLEAR, 3, 45, "noon", other));
    }
}
