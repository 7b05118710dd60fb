package org.gridvigil.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.gridvigil.io.internal.capture.Capture;
import org.gridvigil.io.internal.table.TableWriter;
import org.gridvigil.io.internal.text.Content;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gridvigil convert}. */
@Command(name = "convert", description = "Turns synchrophasor traffic into a measurement file.")
final class ConvertCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    private GridVigil parent;

    @Parameters(
            paramLabel = "CAPTURE",
            description = "IEEE C37.118 in pcap, pcapng or a raw stream, or - for standard input.")
    private String source;

    @Option(names = "--out", required = true, paramLabel = "FILE.csv", description = "The measurement file to write.")
    private @Nullable Path out;

    @Override
    public Integer call() {
        Path file = Path.of(source);
        Path target = requireNonNull(out);
        OutputFiles.check(List.of(file), List.of(target));
        Terminal terminal = parent.terminal();
        String name = source.equals("-") ? Terminal.STANDARD_INPUT : source;
        try (InputStream bytes = source.equals("-") ? terminal.in() : TextFiles.open(file);
                TableWriter table = new TableWriter(target)) {
            Capture capture = new Capture(
                    name, Content.of(name, bytes), Optional.of(file).filter(Files::isRegularFile), terminal::warn);
            table.add("time").addAll(capture.columns()).endRow();
            long rows = 0;
            while (capture.next((time, values) -> {
                table.add(time);
                Arrays.stream(values).forEach(table::add);
                table.endRow();
            })) {
                rows++;
            }
            terminal.result("Wrote " + Text.count(rows, "row") + " of "
                    + Text.count(capture.columns().size(), "channel") + ": " + target);
        } catch (IOException e) {
            throw TextFiles.cannotRead(name, e);
        }
        return GridVigil.FINISHED;
    }
}
