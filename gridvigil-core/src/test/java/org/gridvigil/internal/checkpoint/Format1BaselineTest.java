package org.gridvigil.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The digits of both Javas, whichever of them runs. */
class Format1BaselineTest {
    /** The texts are what Double.toString printed on OpenJDK 17 and 21. */
    @ParameterizedTest
    @CsvSource({
        "0x1p-24, 5.9604644775390625E-8, 5.960464477539063E-8",
        "-0x1p-31, -4.6566128730773926E-10, -4.656612873077393E-10",
        "0x1p-44, 5.6843418860808015E-14, 5.684341886080802E-14",
        "0x1p-10, 9.765625E-4, 9.765625E-4",
        "0.25, 0.25, 0.25",
        "0.0013468674105240907, 0.0013468674105240907, 0.0013468674105240907"
    })
    void givesThePrintedDigitsOfEach(String value, String java17, String java19) {
        assertThat(Format1Baseline.asJava17(Double.parseDouble(value))).isEqualTo(java17);
        assertThat(Format1Baseline.asJava19(Double.parseDouble(value))).isEqualTo(java19);
    }

    @Test
    void agreesWithTheRunningJavaOnPowersOfTwoAndOnRandomNumbers() {
        DoubleFunction<String> digits =
                Runtime.version().feature() < 19 ? Format1Baseline::asJava17 : Format1Baseline::asJava19;
        DoubleStream.concat(
                        IntStream.rangeClosed(-1021, 1023).mapToDouble(exponent -> Math.scalb(1.0, exponent)),
                        new SplittableRandom(1).doubles(2000, -30, 30).map(exponent -> Math.pow(10, exponent)))
                .forEach(value -> assertThat(digits.apply(value)).isEqualTo(Double.toString(value)));
    }
}
