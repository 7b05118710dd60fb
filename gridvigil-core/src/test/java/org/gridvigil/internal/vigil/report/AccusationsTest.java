package org.gridvigil.internal.vigil.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.Accusation;
import org.gridvigil.internal.vigil.identify.Alternative;
import org.gridvigil.internal.vigil.track.MeterError;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Unit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Errors per unit become accusations in the meters' own units. */
class AccusationsTest {
    private static final List<Meter> METERS = TestGrids.meters(TestGrids.chain(3), "P:1-2 P:2-3 P:3").stream()
            .map(meter -> new Meter(meter.id(), meter.site(), Unit.MW, 100, 0.5))
            .toList();

    private final Accusations accusations = new Accusations(METERS, METERS);

    @Test
    void anAlternativeSharesAGroupAndGetsTheSizeThatItWouldHave() {
        MeterError error = new MeterError(2, MeterError.Kind.BIAS, 0.25, 0.125, 0, List.of(new Alternative(1, -2)));

        assertThat(accusations.of(List.of(error)))
                .containsExactly(
                        new Accusation(METERS.get(1), Accusation.Type.HYBRID, -50, 5000, 1),
                        new Accusation(METERS.get(2), Accusation.Type.HYBRID, 25, 1250, 1));
    }

    @ParameterizedTest
    @CsvSource({"NOISE, JAMMING, 0, 7500", "CHANGING_BIAS, FDI, 25, 7500", "FROZEN, FROZEN, 25, 0"})
    void eachKindOfErrorHasItsAttack(MeterError.Kind kind, Accusation.Type attack, double bias, double variance) {
        assertThat(accusations.of(List.of(new MeterError(0, kind, 0.25, 0, 3, List.of()))))
                .containsExactly(new Accusation(METERS.get(0), attack, bias, variance, 0));
    }
}
