package org.gridvigil.io.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Numbers that stand for a missing reading get a hint, and true readings do not. */
class PlaceholderCheckTest {
    @TempDir
    private Path folder;

    private static String export(String readings) {
        return "P:1-2 [MW],P:1-3 [MW]~" + readings.replace(" ", ",7~") + ",7";
    }

    @ParameterizedTest
    @ValueSource(strings = {"-9999", "99999", "-999", "-999.9", "-32768", "1e30", "3.402823E+38"})
    void aPlaceholderIsWarnedOfOnceAndNotAtAllWhenItIsNamed(String placeholder) {
        String text = export("51.2 " + placeholder + " " + placeholder + " 50.8 " + placeholder);

        Read read = new Read(folder).file(text);
        Read named = new Read(folder).with("missing " + placeholder).file(text);

        assertThat(read.warnings).singleElement().asString().contains("line 3", "P:1-2", placeholder, "missingValues");
        assertThat(read.rows.get(1).get(0)).isNotNaN();
        assertThat(named.warnings).isEmpty();
        assertThat(named.rows.get(1).get(0)).isNaN();
    }

    @Test
    void aPlaceholderInTheFirstRowIsWarnedOfToo() {
        assertThat(new Read(folder).file(export("-9999 51.2")).warnings)
                .singleElement()
                .asString()
                .contains("line 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"999 1001.3 999.9 999.99 998.2", "51.2 12345 50.8"})
    void aFlowThatPassesThroughSuchANumberOrJumpsToAnotherIsNot(String readings) {
        assertThat(new Read(folder).file(export(readings)).warnings).isEmpty();
    }

    @Test
    void wildNumbersDoNotFloodTheLog() {
        assertThat(new Read(folder).file(export("1e20 1e21 1e22 1e23 1e24 1e25")).warnings)
                .hasSize(3);
    }
}
