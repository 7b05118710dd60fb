package org.gridvigil.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.testkit.Needs;

/** The public capture of two real PMUs on one voltage. */
final class TwoPmus {
    private TwoPmus() {}

    /** Writes the meter file. The second device reads 100 V for the first's 100 kV. */
    static Path meters(Path folder) {
        Path file = folder.resolve("two-pmus.csv");
        TextFiles.write(file, """
                column,meter,unit,sigma,scale
                Blue PMU.VALPM.mag,V:1,V-ln,,
                Blue PMU.VALPM.ang,A:1,deg,,
                PMU1.VA.mag,V:1,V-ln,,1000
                PMU1.VA.ang,A:1,deg,,
                """);
        return file;
    }

    /** Returns the frames that a device sent, as tshark takes them from the capture: its configuration, and then data. */
    static List<byte[]> frames(int idCode) throws IOException {
        Process tshark = new ProcessBuilder(
                        Needs.program("tshark").toString(),
                        "-n",
                        "-r",
                        Needs.shared("pmu/C37.118_2PMUsInSync_TCP.pcap").toString(),
                        "-Y",
                        "tcp && synphasor.frtype != 4 && synphasor.idcode_stream_source == " + idCode,
                        "-T",
                        "fields",
                        "-e",
                        "tcp.payload")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        ByteBuffer bytes = ByteBuffer.wrap(HexFormat.of()
                .parseHex(new String(tshark.getInputStream().readAllBytes(), UTF_8).replaceAll("\\s", "")));
        List<byte[]> frames = new ArrayList<>();
        while (bytes.hasRemaining()) {
            frames.add(new byte[bytes.getChar(bytes.position() + 2)]);
            bytes.get(frames.get(frames.size() - 1));
        }
        return frames;
    }
}
