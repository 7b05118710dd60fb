package org.gridvigil.server.internal.alert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.gridvigil.BadInputException;
import org.gridvigil.server.internal.TestEvents;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SyslogTest {
    private static String format(ObjectNode event) {
        return new CefFormatter(false).format(TestEvents.stored(event));
    }

    /** By RFC 5424, the priority is 8 × 16 for local0, plus 2 for critical, 4 for a warning or 5 for a notice. */
    @ParameterizedTest
    @CsvSource({"alarm,attack,130,9", "update,topology,132,6", "alarm,data-loss,132,5", "clear,attack,133,1"})
    void theSeverityFollowsTheKindOfIncident(String type, String kind, int priority, int severity) {
        assertThat(format(TestEvents.event(type, 3, 102).put("kind", kind)))
                .startsWith("<" + priority + ">1 2025-07-01T12:00:00Z - gridvigil - - - CEF:0|GridVigil|GridVigil|")
                .contains(
                        "|" + kind + ":" + type + "|",
                        "|" + severity + "|rt=1751371200000 externalId=7 ",
                        " cn1Label=incident cn1=3 ")
                .doesNotContain("cs4");
    }

    @Test
    void aNameCannotEndAFieldOrTheMessage() {
        ObjectNode event = TestEvents.event("alarm", 1, 102);
        ((ObjectNode) event.at("/meters/0")).put("id", "a\\ act=clear\n<133>1");

        assertThat(format(event)).contains(" cs1=a\\\\ act\\=clear").doesNotContain("\n", "act=clear");
    }

    @Test
    void overTcpEachMessageIsALineAndASimulatedOneSaysSo() throws IOException {
        try (ServerSocket collector = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            new Syslog("tcp://127.0.0.1:" + collector.getLocalPort(), true)
                    .send(TestEvents.stored(TestEvents.event("alarm", 1, 102)));

            try (Socket connection = collector.accept()) {
                assertThat(new String(connection.getInputStream().readAllBytes(), UTF_8))
                        .hasLineCount(1)
                        .endsWith("\n")
                        .contains("|SIMULATED: False data on 1 meter|");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://127.0.0.1", "udp://127.0.0.1:0", "tcp://127.0.0.1:70000", "udp://127.0.0.1/path"})
    void aBadAddressIsRefused(String address) {
        assertThatThrownBy(() -> new Syslog(address, false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Write udp://host:port");
    }
}
