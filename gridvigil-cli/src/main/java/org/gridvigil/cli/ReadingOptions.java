package org.gridvigil.cli;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridvigil.BadInputException;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a recording, a meter file or a load file where the file itself does not show it. */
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
    private MonitorConfig.@Nullable DecimalMark decimal;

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
    private MonitorConfig.@Nullable DateOrder dateOrder;

    @Option(
            names = "--gather",
            paramLabel = "SECONDS",
            description = "The span of one row, where each tag of a long-form export has times of its own.")
    private @Nullable Double gather;

    MonitorConfig.Builder addTo(MonitorConfig.Builder builder) {
        Optional.ofNullable(gather).ifPresent(builder::gatherSeconds);
        Optional.ofNullable(encoding).map(ReadingOptions::charset).ifPresent(builder::encoding);
        Optional.ofNullable(decimal).ifPresent(builder::decimalMark);
        Optional.ofNullable(sheet).ifPresent(builder::sheet);
        Optional.ofNullable(dateOrder).ifPresent(builder::dateOrder);
        return builder.missingValues(missing).goodQualities(goodQualities);
    }

    /** A bare number, such as 1251, means that code page. */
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
