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

/** A fleet's name and the settings of its Kafka clients. The user's come before ours, but for those that keep it exact. */
public final class FleetSettings {
    private static final String BOOTSTRAP = "bootstrap.servers";

    private final String name;
    private final Map<String, String> given = new HashMap<>();
    private final Map<String, String> fixed;

    /** {@code bootstrap} may be empty if the file names the brokers. */
    public FleetSettings(String name, String bootstrap, Optional<Path> file) {
        if (!name.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,99}")) {
            throw new BadInputException(Setting.FLEET_NAME + " is " + Text.quote(name)
                    + ". Give up to 100 letters, digits, points, dashes and underscores.");
        }
        this.name = name;
        fixed = Map.of(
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
            given.put(BOOTSTRAP, bootstrap);
        }
        if (!given.containsKey(BOOTSTRAP)) {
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
                .forEach(key -> given.put(key, properties.getProperty(key).strip()));
        fixed.forEach((key, value) -> given.forEach((other, stated) -> {
            if ((other.equals(key) || other.endsWith("." + key)) && !stated.equals(value)) {
                throw new BadInputException(file + ": " + other + " must be " + value + " for this fleet. Remove it.");
            }
        }));
    }

    String name() {
        return name;
    }

    String bootstrap() {
        return given.getOrDefault(BOOTSTRAP, "");
    }

    /** Returns the settings that begin with a prefix such as {@code topic.}, without it. */
    Map<String, String> under(String prefix) {
        return given.entrySet().stream()
                .filter(entry -> entry.getKey().startsWith(prefix))
                .collect(Collectors.toMap(entry -> entry.getKey().substring(prefix.length()), Map.Entry::getValue));
    }

    /** Returns how many copies a new topic has, unless that is left to the brokers. */
    Optional<Short> replication() {
        String copies = given.getOrDefault("replication.factor", "-1");
        if (!copies.matches("-1|[1-9]\\d{0,3}")) {
            throw new BadInputException(
                    "replication.factor is " + Text.quote(copies) + ". Give a number of copies, such as 3.");
        }
        return Optional.of(Short.valueOf(copies)).filter(count -> count > 0);
    }

    public Properties forStreams(Map<String, String> usual) {
        return merge(usual, Map.of());
    }

    /** Returns the settings of a {@code producer}, {@code consumer} or {@code admin}, with those under its prefix. */
    Properties forClient(String kind, Map<String, String> usual) {
        return merge(usual, under(kind + "."));
    }

    private Properties merge(Map<String, String> usual, Map<String, String> own) {
        Properties merged = new Properties();
        Stream.of(usual, given, own, fixed).forEach(merged::putAll);
        return merged;
    }
}
