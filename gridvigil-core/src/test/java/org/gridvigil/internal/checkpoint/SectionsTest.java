package org.gridvigil.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sections are found by name, so that a class can change its state without breaking the checkpoints that users have. */
class SectionsTest {
    private final List<String> read = new ArrayList<>();

    private static Archive saved(Consumer<Archive> state) {
        SectionWriter writer = new SectionWriter(new byte[0], 0);
        state.accept(writer);
        return new SectionReader(
                Section.parse("all", 1, ByteBuffer.wrap(writer.finish(0))).children());
    }

    private void readText(Archive archive, String name) {
        archive.section(name, 1, version -> read.add(archive.keep("")));
    }

    private static void writeText(Archive archive, String name, String text) {
        archive.section(name, 1, version -> archive.keep(text));
    }

    @Test
    void theBytesAreANameAVersionALengthAndTheBody() {
        SectionWriter writer = new SectionWriter(new byte[0], 0);
        writer.section("ab", 3, version -> writer.keep(7L));

        assertThat(HexFormat.of().formatHex(writer.finish(0)))
                .isEqualTo("00000002" + "6162" + "00000003" + "00000014" + "00000000" + "00000000" + "00000008"
                        + "0000000000000007");
    }

    @Test
    void orderDoesNotMatterAMissingSectionIsSkippedAndAnUnknownOneIsIgnored() {
        Archive archive =
                saved(out -> Stream.of("a", "retired", "b").forEach(name -> writeText(out, name, "of " + name)));

        Stream.of("b", "added", "a").forEach(name -> readText(archive, name));

        assertThat(read).containsExactly("of b", "of a");
    }

    @Test
    void aSectionsOwnValuesGoOnAroundItsChildrenAndEqualNamesKeepTheirOrder() {
        Archive archive = saved(out -> out.section("parent", 1, version -> {
            out.keep("first");
            writeText(out, "twin", "one");
            out.keep(new double[0]);
            writeText(out, "twin", "two");
            out.keep("last");
        }));

        archive.section("parent", 1, version -> {
            read.add(archive.keep(""));
            read.add(archive.keep(""));
            readText(archive, "twin");
            readText(archive, "twin");
        });

        assertThat(read).containsExactly("first", "last", "one", "two");
    }

    @Test
    void anOwnerIsToldTheVersionThatWasSavedAndALaterOneIsRefused() {
        Consumer<Archive> state = out -> out.section("a", 2, version -> {});
        saved(state).section("a", 3, version -> read.add("version " + version));

        assertThat(read).containsExactly("version 2");
        assertThatThrownBy(() -> saved(state).section("a", 1, version -> {}))
                .isInstanceOfSatisfying(
                        UnreadableSectionException.class,
                        e -> assertThat(e.isNewer()).isTrue());
    }

    @ParameterizedTest
    @CsvSource({"1, too long", "3, too short"})
    void aSectionOfTheWrongLengthIsRefusedByName(int values, String complaint) {
        Archive archive = saved(out -> out.section("cusum", 1, version -> out.keep(new double[2])));

        assertThatThrownBy(() -> archive.section("cusum", 1, version -> archive.keep(new double[values])))
                .hasMessageContainingAll("'cusum'", complaint)
                .isInstanceOfSatisfying(
                        UnreadableSectionException.class,
                        e -> assertThat(e.isNewer()).isFalse());
    }
}
