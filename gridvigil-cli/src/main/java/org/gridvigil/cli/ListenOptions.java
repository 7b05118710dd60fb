package org.gridvigil.cli;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.server.internal.Secrets;
import org.gridvigil.server.internal.http.Endpoint;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where HTTP is served, and to whom. */
final class ListenOptions {
    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The HTTP port, or 0 for any free one. Default: 8080 for a console, 0 for a worker.")
    private @Nullable Integer port;

    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            description = "The address to listen on. Any but loopback needs a token. Default: 127.0.0.1.")
    private String bind = "127.0.0.1";

    @Option(
            names = "--host-name",
            paramLabel = "NAME",
            description = "A name by which browsers or a proxy call this service. May repeat.")
    private List<String> hostNames = new ArrayList<>();

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "Holds the token that requests must bring. Default: the variable GRIDVIGIL_TOKEN.")
    private @Nullable Path tokenFile;

    @Option(
            names = "--tls",
            paramLabel = "FILE.p12",
            description = "Serves HTTPS with the key and the certificates in this PKCS #12 file.")
    private @Nullable Path keyStore;

    @Option(
            names = "--tls-password-file",
            paramLabel = "FILE",
            description = "Holds that file's password. Default: the variable GRIDVIGIL_TLS_PASSWORD.")
    private @Nullable Path passwordFile;

    Endpoint endpoint(int defaultPort, Consumer<String> warnings) {
        int chosen = port == null ? defaultPort : port;
        OptionRange.require("--port", chosen, 0, 0xFFFF);
        Endpoint endpoint = new Endpoint(
                address(),
                chosen,
                Secrets.read(tokenFile, "GRIDVIGIL_TOKEN"),
                Stream.concat(hostNames.stream(), Stream.of(bind)).collect(Collectors.toSet()),
                Optional.ofNullable(keyStore)
                        .map(file -> Endpoint.tls(
                                file,
                                Secrets.read(passwordFile, "GRIDVIGIL_TLS_PASSWORD")
                                        .orElse(""))));
        if (keyStore == null && !endpoint.address().isLoopbackAddress()) {
            warnings.accept("without --tls, the token and the incidents cross the network in the clear.");
        }
        return endpoint;
    }

    private InetAddress address() {
        try {
            return InetAddress.getAllByName(bind)[0];
        } catch (UnknownHostException e) {
            throw new BadInputException(
                    "--bind: " + Text.quote(bind)
                            + " is not an address. Give one of this machine's, or 0.0.0.0 for all.",
                    e);
        }
    }
}
