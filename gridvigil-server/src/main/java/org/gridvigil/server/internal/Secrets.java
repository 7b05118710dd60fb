package org.gridvigil.server.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * Reads and compares tokens and passwords. They come from files or the environment, and never from the command line,
 * because any user of the machine can list the arguments of a process.
 */
public final class Secrets {
    private Secrets() {}

    /** Returns the secret in the file, or in the environment variable if there is no file. */
    public static Optional<String> read(@Nullable Path file, String variable) {
        Optional<String> secret = Optional.ofNullable(file == null ? System.getenv(variable) : TextFiles.read(file))
                .map(String::strip);
        if (secret.isPresent()
                && (secret.get().isEmpty() ? file != null : secret.get().chars().anyMatch(Character::isISOControl))) {
            throw new BadInputException(
                    (file == null ? variable : file) + ": it must hold one line, and nothing else.");
        }
        return secret.filter(text -> !text.isEmpty());
    }

    /** Returns the SHA-256 of a text, in hexadecimal. */
    public static String sha256(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    /** Compares two secrets in constant time, so that the time of the answer does not help anyone to guess one. */
    public static boolean matches(String secret, String offered) {
        return MessageDigest.isEqual(
                sha256(secret).getBytes(UTF_8), sha256(offered).getBytes(UTF_8));
    }
}
