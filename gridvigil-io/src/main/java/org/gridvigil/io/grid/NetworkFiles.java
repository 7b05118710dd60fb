package org.gridvigil.io.grid;

import com.powsybl.cgmes.conversion.CgmesImport;
import com.powsybl.commons.datasource.ReadOnlyMemDataSource;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.NetworkFactory;
import com.powsybl.iidm.serde.ImportOptions;
import com.powsybl.iidm.serde.NetworkSerDe;
import com.powsybl.ucte.converter.UcteImporter;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.text.Text;

/** Reads the formats that come through PowSyBl's network model, from memory and after checks of our own. */
final class NetworkFiles {
    private static final int MAX_REASON_LENGTH = 300;
    private static final int HEAD_BYTES = 1 << 16;

    /** A UCTE branch is named by its two nodes and an order code, which begin its line. */
    private static final int UCTE_ID_LENGTH = 19;

    private NetworkFiles() {}

    static Grid readXiidm(GridFile file, String name, boolean couplers, Consumer<String> warnings) {
        Map<String, Integer> order = new HashMap<>();
        XmlGuard.check(file, order);
        byte[] text = XiidmText.readable(file);
        Network network = imported(
                file.place(),
                "Correct it, or export the grid again as XIIDM 1.14.",
                () -> NetworkSerDe.read(
                        new ByteArrayInputStream(text),
                        new ImportOptions().setExtensions(Set.of("slackTerminal")),
                        null));
        return NetworkCase.read(file.place(), network, order, name, couplers, warnings);
    }

    static Grid readUcte(GridFile file, String name, Consumer<String> warnings) {
        List<String> lines = file.text().lines().filter(line -> !line.isBlank()).toList();
        if (lines.stream().noneMatch(line -> line.startsWith("##L") || line.startsWith("##T"))) {
            throw file.badInput(
                    "it has no block of lines (##L) or transformers (##T). It may be cut off: copy it again.");
        }
        Map<String, Integer> order = new HashMap<>();
        lines.forEach(line ->
                order.putIfAbsent(line.substring(0, Math.min(line.length(), UCTE_ID_LENGTH)), order.size()));
        ReadOnlyMemDataSource source = new ReadOnlyMemDataSource("case");
        source.putData("case.uct", String.join("\n", lines).getBytes(StandardCharsets.UTF_8));
        Network network = imported(
                file.place(),
                "Check the format's fixed columns, or export the grid again.",
                () -> new UcteImporter().importData(source, NetworkFactory.findDefault(), new Properties()));
        return NetworkCase.read(file.place(), network, order, name, false, warnings);
    }

    static Grid readCgmes(
            String place, List<GridFile> files, String name, boolean couplers, Consumer<String> warnings) {
        Map<String, Integer> order = new HashMap<>();
        ReadOnlyMemDataSource source = new ReadOnlyMemDataSource();
        for (int index = 0; index < files.size(); index++) {
            GridFile file = files.get(index);
            XmlGuard.check(file, order);
            // PowSyBl picks files by their ending, and makes addresses of their names.
            source.putData(
                    index + "_" + file.name().replaceAll("\\W", "_") + ".xml",
                    file.text().replaceFirst("^\\s*<\\?xml[^>]*>", "").getBytes(StandardCharsets.UTF_8));
        }
        String heads = files.stream().map(file -> file.head(HEAD_BYTES)).collect(Collectors.joining());
        Network network = imported(
                place,
                "Name a folder or zip with all the files of one case: EQ, SSH, TP and the boundary set.",
                () -> new CgmesImport().importData(source, NetworkFactory.findDefault(), new Properties()));
        if (!heads.contains("SteadyStateHypothesis") && !heads.contains("CIM-schema-cim14")) {
            warnings.accept("there is no SSH file, so switches and taps are at their normal positions, which may not be"
                    + " today's. Name a folder or zip with all the files of the case.");
        }
        return NetworkCase.read(place, network, order, name, couplers, warnings);
    }

    /** PowSyBl reports bad input through exceptions of every kind. */
    private static Network imported(String place, String remedy, Supplier<Network> importer) {
        try {
            return importer.get();
        } catch (RuntimeException e) {
            throw new BadInputException(place + ": the grid cannot be read (" + reason(e) + "). " + remedy, e);
        }
    }

    static String reason(RuntimeException error) {
        String message = error instanceof NullPointerException || error.getMessage() == null
                ? "something that it needs is missing"
                : Text.printable(DraftBus.tidy(error.getMessage()));
        return message.length() > MAX_REASON_LENGTH ? message.substring(0, MAX_REASON_LENGTH) + "..." : message;
    }
}
