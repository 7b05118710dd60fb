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

/** Tokens and passwords. They come from files or the environment, since anyone can list a process's arguments. */
public final class Secrets {
    private Secrets() {}

    /** Returns the file's one line, or else the variable's value. */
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
    public static String digest(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    /** Compares in a time that says nothing of where the two differ. */
    public static boolean match(String secret, String offered) {
        return MessageDigest.isEqual(
                digest(secret).getBytes(UTF_8), digest(offered).getBytes(UTF_8));
    }
}
