package org.gridvigil.io.internal.matpower;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LanguageTest {
    private static Matrix x(String source) {
        return CaseScript.evaluate("x.m", source.replace("\\n", "\n"), warning -> {})
                .variables()
                .get("x")
                .numbers();
    }

    @ParameterizedTest
    @CsvFileSource(resources = "octave-answers.tsv", delimiter = '\t', quoteCharacter = '`')
    void agreesWithOctave(String source, String type, int rows, int columns, String values) {
        Matrix x = x(source);
        assertThat(x.isLogical()).isEqualTo(type.equals("logical"));
        assertThat(new int[] {x.rows(), x.columns()}).containsExactly(rows, columns);
        for (int index = 0; index < x.size(); index++) {
            double expected = Double.parseDouble(values.split(" ")[index].replace("Inf", "Infinity"));
            if (Double.isFinite(expected)) {
                assertThat(x.get(index))
                        .isBetween(expected - 4 * Math.ulp(expected), expected + 4 * Math.ulp(expected));
            } else {
                assertThat(Double.valueOf(x.get(index))).isEqualTo(Double.valueOf(expected));
            }
        }
    }

    @Test
    void aBlockCommentStartsOnlyOnALineOfItsOwn() {
        assertThat(x("x = 1; %{\nx = 2;").scalar()).isEqualTo(2);
    }

    /** Octave would turn the mask into numbers. */
    @Test
    void aMaskStaysAMaskAsInMatlab() {
        assertThat(x("a = [7 8]; mask = false(1, 2); mask(2) = 1; x = a(mask)").scalar())
                .isEqualTo(8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x = [1.5.3]",
                "x = [1,, 2]",
                "x = [1 2; [3; 4]]",
                "x = [1 2)",
                "x = 1 2",
                "x = [1 2]; x(0)= 1",
                "x = [1 2]; x(1.5) = 1",
                "x = [1 2]; x([1 2]) = [1 2 3]",
                "x = [1 2; 3 4]; x(:, :) = [1 2 3 4]",
                "x = [1 2; 3 4]; x(1, 1) = []",
                "x = [1 2; 3 4]; none = []; x(1, :) = none",
                "x = [1 2; 3 4]; x(9) = 1",
                "x = 1; x.a = 2",
                "x = ~NaN",
                "a = 1; x = ++a",
                "x = [1 2]; x(1) = [] + 1",
                "x = (-8)^(1/3)",
                "x = acos(2)",
                "x = [1 2; 3 4]^2",
                "x = true; x(1) = 5",
                "[x, where] = max([1 2])",
                "x = 1; clear x; x = x"
            })
    void refusesWhatIsWrongOrNotReal(String source) {
        assertThatThrownBy(() -> x(source))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("x.m, line 1, column ");
    }

    static Stream<Arguments> beyondTheLimits() {
        int many = 100_000;
        return Stream.of(
                Arguments.of("nest at most 50", "x = " + "(".repeat(many)),
                Arguments.of("nest at most 50", "x = " + "[".repeat(many)),
                Arguments.of("nest at most 50", "x = " + "- ".repeat(many) + "1"),
                Arguments.of("nest at most 50", "x" + ".a".repeat(many) + " = 1"),
                Arguments.of("nest at most 50", "if 1, ".repeat(many)),
                Arguments.of("at most 20,000,000 values", "x = zeros(1e5)"),
                Arguments.of("at most 20,000,000 values", "x = zeros(1e300, 0)"),
                Arguments.of("at most 20,000,000 values", "x = 1:1e-300:2"),
                Arguments.of("at most 20,000,000 values", "x(1e5, 1e5) = 1"),
                Arguments.of("at most 20,000,000 values", "x = (1:1e5)' + (1:1e5)"),
                Arguments.of("60,000,000 values in all", "x.a = 1;" + "x.a = x; x.b = x;".repeat(99)),
                Arguments.of("60,000,000 values in all", "x = {1};" + "x = {x x};".repeat(99)),
                Arguments.of("60,000,000 values in all", "a = ones(1000);" + "x = a;".repeat(99)),
                Arguments.of("steps of work", "a = ones(1000); x = a * a"));
    }

    @ParameterizedTest(name = "[{index}] {0}")
    @MethodSource
    void beyondTheLimits(String message, String source) {
        assertThatThrownBy(() -> x(source))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
