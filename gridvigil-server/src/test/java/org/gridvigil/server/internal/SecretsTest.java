package org.gridvigil.server.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gridvigil.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
    private static final String UNSET = "GRIDVIGIL_TEST_VARIABLE_THAT_IS_NOT_SET";

    @TempDir
    Path folder;

    @Test
    void aSecretIsTheOneLineOfItsFile() throws IOException {
        assertThat(Secrets.read(Files.writeString(folder.resolve("token"), " secret\r\n"), UNSET))
                .contains("secret");
        assertThat(Secrets.read(null, UNSET)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\n", "hidden\nhidden"})
    void aFileWithNoLineOrSeveralIsRefusedWithoutShowingThem(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("token"), text);
        assertThatThrownBy(() -> Secrets.read(file, UNSET))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(file.toString(), "one line")
                .hasMessageNotContaining("hidden");
    }

    /** Stores name their alert destinations by this digest. The expected value is the example of FIPS 180. */
    @Test
    void theDigestIsSha256() {
        assertThat(Secrets.sha256("abc")).isEqualTo("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    }
}
