package org.gridvigil.io.grid;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.text.TextFiles;

/** Small grid files, and ways to pack and read them. */
final class Samples {
    private Samples() {}

    static String text(String name) {
        return TextFiles.resource(name.endsWith("cdf.txt") ? "/" + name : "/grids/" + name);
    }

    static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    static Grid read(String text) {
        return read(bytes(text), warning -> {});
    }

    static Grid read(byte[] content, Consumer<String> warnings) {
        try {
            Path file = Files.createTempFile("grid", ".dat");
            try {
                return Grids.read(Files.write(file, content), warnings);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns all that a grid is but its name, for comparing. */
    static List<Object> parts(Grid grid) {
        return List.of(grid.baseMva(), grid.buses(), grid.branches(), grid.generators());
    }

    static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(content);
        }
        return packed.toByteArray();
    }

    static byte[] zip(byte[]... contents) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(packed)) {
            for (int index = 0; index < contents.length; index++) {
                ZipEntry entry = new ZipEntry("case/part" + index);
                entry.setTime(0);
                zip.putNextEntry(entry);
                zip.write(contents[index]);
            }
        }
        return packed.toByteArray();
    }
}
