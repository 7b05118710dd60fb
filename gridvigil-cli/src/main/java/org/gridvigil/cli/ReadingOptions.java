package org.gridvigil.cli;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a recording, a meter file or a load file leaves open. */
final class ReadingOptions {
    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The code page of tables that are not Unicode, such as windows-1251. Default: windows-1252.")
    private @Nullable String encoding;

    @Option(
            names = "--decimal",
            paramLabel = "MARK",
            description = "point or comma: the decimal mark, where numbers such as 1.234 do not show it.")
    private Dialect.@Nullable Decimal decimal;

    @Option(
            names = "--missing",
            paramLabel = "TEXT",
            description = "A further word or number, such as -9999, that stands for a missing reading. May repeat.")
    private List<String> missing = new ArrayList<>();

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "The workbook's sheet, by name or number. Default: the one whose header fits.")
    private @Nullable String sheet;

    @Option(
            names = "--good-quality",
            paramLabel = "CODE",
            split = ",",
            description = "The qualities of usable readings in a long-form export, such as 0 or 192.")
    private List<String> goodQualities = new ArrayList<>();

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "dmy or mdy: how to read 01/02/2024, where it matters and the dates do not show it.")
    private Dialect.@Nullable DateOrder dateOrder;

    @Option(
            names = "--gather",
            paramLabel = "SECONDS",
            description = "The span of one row, where each tag of a long-form export has times of its own.")
    private @Nullable Double gather;

    /** {@code rowSeconds} stands in for --gather. */
    Dialect dialect(OptionalDouble rowSeconds) {
        if (gather != null && !(gather >= 1e-6 && gather <= 1e9)) {
            throw new BadInputException("--gather is " + gather + ". Give a number of seconds from 1e-6 to 1e9.");
        }
        return new Dialect(
                Optional.ofNullable(encoding).map(ReadingOptions::charset),
                Optional.ofNullable(decimal),
                missing,
                Optional.ofNullable(sheet),
                goodQualities,
                Optional.ofNullable(dateOrder),
                gather == null ? rowSeconds : OptionalDouble.of(gather));
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name.matches("\\d+") ? "cp" + name : name);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "--encoding: there is no encoding " + Text.quote(name)
                            + ". Give a name such as utf-8, windows-1251 or shift_jis.",
                    e);
        }
    }
}
