package org.gridvigil.fleet.internal;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.wording.internal.Setting;

/**
 * A fleet's name, its topics, and the settings of its Kafka clients. The user's settings override the defaults, except
 * for those that exactly-once processing needs.
 */
public final class FleetSettings {
    private static final String BOOTSTRAP = "bootstrap.servers";

    private final String name;
    private final Map<String, String> userSettings = new HashMap<>();
    private final Map<String, String> requiredSettings;

    /** {@code bootstrap} may be empty if the file names the brokers. */
    public FleetSettings(String name, String bootstrap, Optional<Path> file) {
        if (!name.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,99}")) {
            throw new BadInputException(Setting.FLEET_NAME + " is " + Text.quote(name)
                    + ". Give up to 100 letters, digits, points, dashes and underscores.");
        }
        this.name = name;
        requiredSettings = Map.of(
                "application.id",
                name,
                "processing.guarantee",
                "exactly_once_v2",
                "isolation.level",
                "read_committed",
                "enable.idempotence",
                "true",
                "auto.offset.reset",
                "earliest");
        file.ifPresent(this::read);
        if (!bootstrap.isEmpty()) {
            userSettings.put(BOOTSTRAP, bootstrap);
        }
        if (!userSettings.containsKey(BOOTSTRAP)) {
            throw new BadInputException(Setting.BOOTSTRAP + " is missing. Name a Kafka broker as HOST:PORT.");
        }
    }

    private void read(Path file) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(TextFiles.read(file)));
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException(file + ": this is not a properties file. Write a backslash twice.", e);
        }
        properties
                .stringPropertyNames()
                .forEach(
                        key -> userSettings.put(key, properties.getProperty(key).strip()));
        requiredSettings.forEach((key, value) -> userSettings.forEach((userKey, userValue) -> {
            if ((userKey.equals(key) || userKey.endsWith("." + key)) && !userValue.equals(value)) {
                throw new BadInputException(
                        file + ": " + userKey + " must be " + value + " for this fleet. Remove it.");
            }
        }));
    }

    String name() {
        return name;
    }

    public String framesTopic() {
        return name + "-frames";
    }

    public String eventsTopic() {
        return name + "-events";
    }

    public String noticesTopic() {
        return name + "-notices";
    }

    public String statusesTopic() {
        return name + "-statuses";
    }

    public String deadLettersTopic() {
        return name + "-dead-letters";
    }

    String bootstrap() {
        return userSettings.getOrDefault(BOOTSTRAP, "");
    }

    /** Returns the settings whose keys begin with a prefix such as {@code topic.}, with the prefix removed. */
    Map<String, String> withPrefix(String prefix) {
        return userSettings.entrySet().stream()
                .filter(entry -> entry.getKey().startsWith(prefix))
                .collect(Collectors.toMap(entry -> entry.getKey().substring(prefix.length()), Map.Entry::getValue));
    }

    /** Returns the replication factor of a new topic, or nothing if that is left to the brokers. */
    Optional<Short> replicationFactor() {
        String copies = userSettings.getOrDefault("replication.factor", "-1");
        if (!copies.matches("-1|[1-9]\\d{0,3}")) {
            throw new BadInputException(
                    "replication.factor is " + Text.quote(copies) + ". Give a number of copies, such as 3.");
        }
        return Optional.of(Short.valueOf(copies)).filter(count -> count > 0);
    }

    public Properties forStreams(Map<String, String> defaults) {
        return merge(defaults, Map.of());
    }

    /**
     * Returns the settings of a {@code producer}, {@code consumer} or {@code admin}, including those with that prefix.
     */
    Properties forClient(String kind, Map<String, String> defaults) {
        return merge(defaults, withPrefix(kind + "."));
    }

    private Properties merge(Map<String, String> defaults, Map<String, String> clientSettings) {
        Properties merged = new Properties();
        Stream.of(defaults, userSettings, clientSettings, requiredSettings).forEach(merged::putAll);
        return merged;
    }
}
