package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.wording.internal.Operation;
import org.gridvigil.wording.internal.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Only the command line knows the names of its flags. */
class FlagWordingTest {
    private static final Pattern FLAG = Pattern.compile("--[a-z]+(-[a-z]+)*");

    /** Two dashes and a word in a string or a comment, or two dashes to which a word is about to be joined. */
    private static final Pattern FLAG_IN_SOURCE = Pattern.compile("(?<![-\\w\\[])--[a-z]|[ \"(']--(\" *\\+|%s)");

    private static final Set<String> FLAGS = Stream.of(
                    DetectCommand.class,
                    CalibrateCommand.class,
                    InspectCommand.class,
                    SimulateCommand.class,
                    ServeCommand.class,
                    FleetSendCommand.class,
                    FleetEventsCommand.class)
            .flatMap(command -> new CommandLine(command).getCommandSpec().optionsMap().keySet().stream())
            .collect(Collectors.toSet());

    @ParameterizedTest
    @ValueSource(strings = {"core", "io", "server", "fleet"})
    void noLibrarySourceNamesAFlag(String module) throws IOException {
        List<Path> sources;
        try (Stream<Path> files = Files.walk(Path.of("..", "gridvigil-" + module, "src", "main", "java"))) {
            sources = files.filter(Files::isRegularFile).toList();
        }
        List<String> found = new ArrayList<>();
        for (Path source : sources) {
            Files.readAllLines(source).stream()
                    .filter(FLAG_IN_SOURCE.asPredicate())
                    .forEach(line -> found.add(source + ": " + line.strip()));
        }
        assertThat(sources).isNotEmpty();
        assertThat(found).as("lines that should use a Setting or an Operation").isEmpty();
    }

    @Test
    void everyFlagThatAMessageCanNameExists() {
        FlagWording wording = new FlagWording();
        assertThat(Stream.of(Setting.values()).map(wording::name))
                .doesNotHaveDuplicates()
                .isSubsetOf(FLAGS);
        assertThat(Stream.of(Operation.values())
                        .flatMap(operation ->
                                FLAG.matcher(wording.name(operation)).results())
                        .map(MatchResult::group))
                .isNotEmpty()
                .isSubsetOf(FLAGS);
    }

    @Test
    void aCellThatLooksLikeASettingIsQuotedAsItIs(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("meterFile.csv"), "time,P:1-2\n1,0.5\n2,missingValues\n");
        Run run = Run.of("detect", file.toString(), "--grid", "ieee14");
        assertThat(run.err()).contains("meterFile.csv", "'missingValues' is not a number", "give it to --missing.");
    }
}
