package org.gridvigil.server.internal.http;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.util.Collections;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.gridvigil.BadInputException;
import org.gridvigil.wording.internal.Setting;

/**
 * The address on which the service listens, and what a client needs in order to use it.
 *
 * @param port the TCP port, or 0 for any free one
 * @param hostNames names by which the service may be called, besides its addresses and localhost
 */
public record Endpoint(
        InetAddress address, int port, Optional<String> token, Set<String> hostNames, Optional<SSLContext> tls) {
    private static final int MIN_TOKEN_LENGTH = 16;

    public Endpoint {
        if (!address.isLoopbackAddress() && token.isEmpty()) {
            throw new BadInputException(Setting.BIND_ADDRESS.with(address.getHostAddress())
                    + " can be reached from other machines, so it needs a token. Put one in a file for "
                    + Setting.TOKEN_FILE + ", or in GRIDVIGIL_TOKEN.");
        }
        if (token.filter(secret -> !secret.matches("[!-~]{" + MIN_TOKEN_LENGTH + ",}"))
                .isPresent()) {
            throw new BadInputException("the token must be at least " + MIN_TOKEN_LENGTH
                    + " ASCII characters with no spaces. Make one with: openssl rand -hex 32");
        }
        hostNames =
                hostNames.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toUnmodifiableSet());
    }

    /** Reads a PKCS #12 or JKS file that holds a private key and its certificates. */
    public static SSLContext tls(Path keyStore, String password) {
        try {
            KeyStore keys = KeyStore.getInstance(keyStore.toFile(), password.toCharArray());
            boolean hasKey = false;
            for (String alias : Collections.list(keys.aliases())) {
                hasKey |= keys.isKeyEntry(alias);
            }
            if (!hasKey) {
                throw new KeyStoreException("it holds no private key");
            }
            KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            factory.init(keys, password.toCharArray());
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(factory.getKeyManagers(), null, null);
            return context;
        } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
            throw new BadInputException(
                    keyStore + ": cannot be used for TLS (" + e.getMessage()
                            + "). Give a PKCS #12 file, and its password in " + Setting.TLS_PASSWORD_FILE
                            + " or GRIDVIGIL_TLS_PASSWORD.",
                    e);
        }
    }

    @Override
    public String toString() {
        return address.getHostAddress() + ":" + port;
    }
}
