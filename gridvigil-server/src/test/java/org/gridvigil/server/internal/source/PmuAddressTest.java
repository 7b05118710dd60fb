package org.gridvigil.server.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.gridvigil.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PmuAddressTest {
    @ParameterizedTest
    @CsvSource({
        "tcp://127.0.0.1:4712/241,true,127.0.0.1,4712,241,false,2",
        "TCP://localhost:1/0/?cfg=3,true,localhost,1,0,false,3",
        "udp://[::1]:65535/65535?listen,false,[::1],65535,65535,true,2"
    })
    void readsEveryPart(
            String text, boolean tcp, String host, int port, int idCode, boolean listens, int configuration) {
        assertThat(PmuAddress.parse(text))
                .isEqualTo(new PmuAddress(text, tcp, host, port, idCode, listens, configuration));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tcp://localhost:4712",
                "tcp://localhost:0/1",
                "udp://localhost:65536/1",
                "tcp://localhost:1/65536",
                "tcp://localhost:1/1?listen",
                "udp://localhost:1/1?cfg=4",
                "http://localhost:1/1"
            })
    void aBadAddressIsRefusedAndIsNotTakenForAFile(String text) {
        assertThat(PmuAddress.isAddress(text)).isTrue();
        assertThatThrownBy(() -> PmuAddress.parse(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(text, "Write tcp://host:port/idcode");
    }

    @Test
    void aWindowsPathIsAFile() {
        assertThat(PmuAddress.isAddress("C://data/readings.csv")).isFalse();
    }
}
