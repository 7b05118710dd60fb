package org.gridvigil.fleet.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.gridvigil.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FleetSettingsTest {
    @TempDir
    Path folder;

    private FleetSettings read(String properties) throws IOException {
        return new FleetSettings(
                "test", "127.0.0.1:0", Optional.of(Files.writeString(folder.resolve("kafka"), properties)));
    }

    @Test
    void aClientsOwnSettingsOverrideTheSharedOnesAndThoseOverrideTheDefaults() throws IOException {
        FleetSettings settings = read("linger.ms=1\nbatch.size=2\nproducer.batch.size=3\nconsumer.linger.ms=4");
        assertThat(settings.forClient("producer", Map.of("linger.ms", "0", "batch.size", "0", "retries", "5")))
                .containsEntry("linger.ms", "1")
                .containsEntry("batch.size", "3")
                .containsEntry("retries", "5");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "processing.guarantee=at_least_once",
                "consumer.isolation.level=read_uncommitted",
                "producer.enable.idempotence=false"
            })
    void aSettingThatWouldBreakExactlyOnceProcessingIsRefused(String line) {
        assertThatThrownBy(() -> read(line))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(line.split("=")[0] + " must be");
    }
}
