package org.gridvigil.io.internal.matpower;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.DeflaterOutputStream;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Sources;

/**
 * The files hold {@link MatpowerTest#CASE}. GNU Octave 7.3 saved it as a struct with -v6 and -v7, and as separate
 * variables with -v7. SciPy saved it with baseMVA as an integer and the names as padded rows.
 */
class MatFileTest {
    private static final int HEADER = 128;

    static byte[] saved(String name) {
        try (InputStream bytes = MatFileTest.class.getResourceAsStream(name)) {
            return bytes.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Grid read(byte[] bytes) {
        assertThat(Matpower.isBinary(bytes)).isTrue();
        return Matpower.readBinary("three.mat", "three", bytes, warning -> {
            throw new AssertionError(warning);
        });
    }

    private static void assertIsTheCase(byte[] bytes) {
        assertThat(MatpowerTest.contents(read(bytes)))
                .isEqualTo(MatpowerTest.contents(
                        Matpower.readScript("three.m", "three", MatpowerTest.CASE, warning -> {})));
    }

    private static void assertRefused(byte[] bytes, String message) {
        assertThatThrownBy(() -> read(bytes))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("three.mat")
                .hasMessageContaining(message);
    }

    /** Returns the case with one field set, as the MFL library writes it. */
    private static byte[] with(String field, Array value) throws IOException {
        MatFile file = Mat5.newReader(Sources.wrap(saved("struct-v6.mat"))).readMat();
        ByteBuffer bytes = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
        Mat5.newMatFile()
                .addArray("mpc", file.getStruct("mpc").set(field, value))
                .writeTo(Sinks.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    @ParameterizedTest
    @ValueSource(strings = {"struct-v6.mat", "struct-v7.mat", "separate-v7.mat", "scipy.mat"})
    void givesTheSameGridAsTheScript(String name) {
        assertIsTheCase(saved(name));
    }

    @Test
    void readsTheByteOrderOfOldWorkstations() {
        ByteBuffer file =
                ByteBuffer.allocate(1024).put(124, new byte[] {1, 0, 'M', 'I'}).position(HEADER);
        putRow(file, "baseMVA", 50);
        putRow(file, "bus", 9, 3, 25, 5, 0, 0, 1, 1, 0, 230);
        putRow(file, "gen");
        putRow(file, "branch");
        Grid grid = read(Arrays.copyOf(file.array(), file.position()));
        assertThat(grid.buses().get(0).id()).isEqualTo("9");
        assertThat(grid.buses().get(0).load().active()).isEqualTo(0.5);
    }

    /** Each line is an element's type, length and data: the array, then its flags, shape, name and values. */
    private static void putRow(ByteBuffer file, String name, double... values) {
        file.putInt(14).putInt(56 + 8 * values.length);
        file.putInt(6).putInt(8).putInt(6).putInt(0);
        file.putInt(5).putInt(8).putInt(1).putInt(values.length);
        file.putInt(1).putInt(name.length()).put(Arrays.copyOf(name.getBytes(StandardCharsets.US_ASCII), 8));
        file.putInt(9).putInt(8 * values.length);
        Arrays.stream(values).forEach(file::putDouble);
    }

    @Test
    void complexNumbersCountOnlyIfTheyAreReal() throws IOException {
        assertIsTheCase(with("baseMVA", Mat5.newComplexScalar(50, 0)));
        assertRefused(with("baseMVA", Mat5.newComplexScalar(50, 1)), "mpc.baseMVA is a table of complex");
    }

    @Test
    void namesTheRowOfABadValue() throws IOException {
        assertRefused(with("gen", Mat5.newMatrix(1, 10)), "row 1, column 1 of mpc.gen: bus 0 is not");
        assertRefused(with("gen", Mat5.newMatrix(new int[] {1, 10, 2})), "more than two dimensions");
    }

    @Test
    void saysHowToSaveOtherFormatsAgain() {
        byte[] hdf5 = Arrays.copyOf("MATLAB 7.3 MAT-file, Platform: GLNXA64".getBytes(StandardCharsets.US_ASCII), 1024);
        ByteBuffer.wrap(hdf5).put(124, new byte[] {0, 2, 'I', 'M'});
        assertRefused(hdf5, "version 7.3 (HDF5) cannot be read. Load it in MATLAB or Octave and save it again");
        assertRefused("# Created by Octave 7.3.0\n# name: mpc\n".getBytes(StandardCharsets.US_ASCII), "'-v7'");
    }

    @Test
    void aFileCutAnywhereIsRefused() {
        byte[] whole = saved("struct-v7.mat");
        for (int length = 20; length < whole.length; length++) {
            assertRefused(Arrays.copyOf(whole, length), length == HEADER ? "without setting" : "truncated");
        }
    }

    @Test
    void aVariableIsNotUnpackedBeyondItsStatedSizeOrTheLimit() throws IOException {
        assertRefused(compressedZeros(2_000_000_000), "unpacks to more than 250,000,000 bytes");
        assertRefused(compressedZeros(64), "not of its stated size");
    }

    private static byte[] compressedZeros(int statedSize) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (DeflaterOutputStream packer = new DeflaterOutputStream(packed)) {
            packer.write(ByteBuffer.allocate(1 << 16)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(14)
                    .putInt(statedSize)
                    .array());
        }
        return ByteBuffer.allocate(HEADER + 8 + packed.size())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(saved("struct-v7.mat"), 0, HEADER)
                .putInt(15)
                .putInt(packed.size())
                .put(packed.toByteArray())
                .array();
    }
}
