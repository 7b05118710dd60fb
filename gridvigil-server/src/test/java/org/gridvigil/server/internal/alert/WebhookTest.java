package org.gridvigil.server.internal.alert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Optional;
import org.gridvigil.BadInputException;
import org.gridvigil.server.internal.TestEvents;
import org.gridvigil.server.internal.store.StoredEvent;
import org.gridvigil.testkit.TestWebhook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WebhookTest {
    private static final StoredEvent ALARM = TestEvents.stored(TestEvents.event("alarm", 1, 102));

    @Test
    void postsTheEventWithItsTokenAndAKeyThatIsTheSameOnARetry() throws Exception {
        try (TestWebhook receiver = new TestWebhook()) {
            Webhook webhook = new Webhook(receiver.address(), Optional.of("token"), false);
            receiver.answerWith(503);
            assertThatThrownBy(() -> webhook.send(ALARM))
                    .isInstanceOf(IOException.class)
                    .hasMessage("status 503");
            receiver.answerWith(200);
            webhook.send(ALARM);

            assertThat(receiver.requests()).hasSize(2).allSatisfy(request -> {
                assertThat(request.body()).isEqualTo(ALARM.json());
                assertThat(request.headers().getFirst("Authorization")).isEqualTo("Bearer token");
                assertThat(request.headers().getFirst("Idempotency-Key")).isEqualTo("1751371200000-7");
            });
            assertThat(webhook.name() + TestWebhook.SECRET_PATH).isEqualTo(receiver.address());
        }
    }

    @Test
    void marksASimulatedEvent() throws Exception {
        try (TestWebhook receiver = new TestWebhook()) {
            new Webhook(receiver.address(), Optional.empty(), true).send(ALARM);

            assertThat(receiver.accepted()).singleElement().asString().endsWith(",\"simulated\":true}");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hidden",
                "ftp://127.0.0.1/hidden",
                "http://user:hidden@127.0.0.1/",
                "http://127.0.0.1:70000/hidden",
                "http://127.0.0.1/hidden path"
            })
    void aBadAddressIsRefusedWithoutBeingShown(String address) {
        assertThatThrownBy(() -> new Webhook(address, Optional.empty(), false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Write http://host/path")
                .hasMessageNotContaining("hidden");
    }
}
