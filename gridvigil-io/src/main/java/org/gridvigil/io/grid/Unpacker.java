package org.gridvigil.io.grid;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;

/** Reads a file, folder, zip or gzip into memory, within limits. Nothing is written to disk. */
final class Unpacker {
    /** This and the next two bound the time and memory that a wrong folder or a hostile archive can take. */
    static final int MAX_FILES = 1000;

    static final int MAX_NESTING = 3;
    private static final long MAX_BYTES = 1L << 30;

    /** Past this size, contents must also stay within {@link #MAX_COMPRESSION_RATIO} of what is stored. */
    private static final long ALWAYS_ALLOWED_BYTES = 64L << 20;

    /** Grid files compress by about 10 to 50 times. A ratio above this one is taken for a decompression bomb. */
    private static final int MAX_COMPRESSION_RATIO = 300;

    private final List<GridFile> files = new ArrayList<>();
    private long stored;
    private long read;
    private int seen;

    private Unpacker() {}

    static List<GridFile> unpack(Path path) {
        Unpacker unpacker = new Unpacker();
        for (Path file : Files.isDirectory(path) ? filesIn(path) : List.of(path)) {
            unpacker.addStored(file);
        }
        return unpacker.files;
    }

    private static List<Path> filesIn(Path folder) {
        try (Stream<Path> all = Files.walk(folder, MAX_NESTING, FileVisitOption.FOLLOW_LINKS)) {
            List<Path> files = all.filter(Files::isRegularFile)
                    .filter(file -> !isHidden(folder.relativize(file).toString()))
                    .limit(MAX_FILES + 1)
                    .sorted()
                    .toList();
            if (files.size() > MAX_FILES) {
                throw tooMany(folder.toString());
            }
            return files;
        } catch (IOException e) {
            throw TextFiles.cannotRead(folder.toString(), e);
        } catch (UncheckedIOException e) {
            throw TextFiles.cannotRead(folder.toString(), new IOException(e.getMessage(), e));
        }
    }

    /** Operating systems and version control leave files of their own in folders and archives. */
    private static boolean isHidden(String name) {
        return Stream.of(name.split("[/\\\\]", -1))
                .anyMatch(part -> part.equals("__MACOSX") || (part.startsWith(".") && !part.matches("\\.\\.?")));
    }

    private void addStored(Path file) {
        try (InputStream content = TextFiles.open(file)) {
            if (Files.isRegularFile(file) && read + Files.size(file) > MAX_BYTES) {
                throw tooLarge(file.toString());
            }
            byte[] bytes = readWithin(MAX_BYTES, content, file.toString());
            stored += bytes.length;
            add(new GridFile(file.toString(), String.valueOf(file.getFileName()), bytes), 0);
        } catch (IOException e) {
            throw TextFiles.cannotRead(file.toString(), e);
        }
    }

    private void add(GridFile file, int depth) {
        boolean zip = file.startsWith('P', 'K', 3, 4);
        if (!zip && !file.startsWith(0x1f, 0x8b)) {
            files.add(file);
            return;
        }
        if (depth == MAX_NESTING) {
            throw file.badInput("archives are nested more than " + MAX_NESTING + " deep. Unpack the outer ones.");
        }
        try {
            if (zip) {
                addEntries(file, depth + 1);
            } else {
                byte[] bytes = inflate(new GZIPInputStream(new ByteArrayInputStream(file.bytes())), file.place());
                add(new GridFile(file.place(), file.name().replaceFirst("(?i)\\.gz$", ""), bytes), depth + 1);
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException(
                    file.place() + ": the archive is damaged, cut off or encrypted. Copy it again, or unpack it.", e);
        }
    }

    private void addEntries(GridFile archive, int depth) throws IOException {
        try (ZipFile zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(archive.bytes()))
                .get()) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                if (entry.isDirectory() || isHidden(entry.getName())) {
                    continue;
                }
                if (++seen > MAX_FILES) {
                    throw tooMany(archive.place());
                }
                String place = archive.place() + " (" + entry.getName() + ")";
                byte[] bytes = inflate(zip.getInputStream(entry), place);
                CRC32 checksum = new CRC32();
                checksum.update(bytes);
                if (checksum.getValue() != entry.getCrc()) {
                    throw new IOException("wrong checksum");
                }
                add(
                        new GridFile(
                                place, entry.getName().substring(entry.getName().lastIndexOf('/') + 1), bytes),
                        depth);
            }
        }
    }

    private byte[] inflate(InputStream content, String place) throws IOException {
        try (content) {
            return readWithin(
                    Math.min(MAX_BYTES, Math.max(ALWAYS_ALLOWED_BYTES, MAX_COMPRESSION_RATIO * stored)),
                    content,
                    place);
        }
    }

    private byte[] readWithin(long limit, InputStream content, String place) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        byte[] buffer = new byte[1 << 16];
        for (int length = content.read(buffer); length >= 0; length = content.read(buffer)) {
            read += length;
            if (read > limit) {
                throw limit == MAX_BYTES
                        ? tooLarge(place)
                        : new BadInputException(place + ": it unpacks to more than " + MAX_COMPRESSION_RATIO
                                + " times its size, which no grid does. If it is one, unpack it first.");
            }
            bytes.write(buffer, 0, length);
        }
        return bytes.toByteArray();
    }

    private static BadInputException tooLarge(String place) {
        return new BadInputException(
                place + ": the grid's files exceed the limit of 1 GiB, unpacked. Name only the files of one grid.");
    }

    private static BadInputException tooMany(String place) {
        return new BadInputException(place + ": it holds more than the limit of " + Text.count(MAX_FILES, "file")
                + ". Name the grid's file, or a folder or zip with only its files.");
    }
}
