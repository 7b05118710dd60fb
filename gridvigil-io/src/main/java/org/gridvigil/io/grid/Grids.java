package org.gridvigil.io.grid;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.matpower.Matpower;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;

/** Where grids come from. */
public final class Grids {
    /** The names of the grids that need no file. */
    public static final List<String> BUILT_IN =
            List.of(Paper14.NAME, "ieee14", "ieee30", "ieee57", "ieee118", "ieee300");

    private Grids() {}

    /** Does what {@link #load(String, Consumer)} does, and drops the warnings. */
    public static Grid load(String nameOrFile) {
        return load(nameOrFile, warning -> {});
    }

    /** Returns the built-in grid of this name, or else reads the file or folder. */
    public static Grid load(String nameOrFile, Consumer<String> warnings) {
        return load(nameOrFile, false, warnings);
    }

    /**
     * Does the same, but keeps the busbars of a node-breaker substation in XIIDM or CGMES apart. Each is a bus, and each
     * bus coupler is a branch with no impedance, which can have a status meter.
     */
    public static Grid loadWithCouplers(String nameOrFile, Consumer<String> warnings) {
        return load(nameOrFile, true, warnings);
    }

    private static Grid load(String nameOrFile, boolean couplers, Consumer<String> warnings) {
        String name = nameOrFile.toLowerCase(Locale.ROOT);
        if (BUILT_IN.contains(name)) {
            return name.equals(Paper14.NAME)
                    ? Paper14.grid()
                    : CdfCase.builtIn(Integer.parseInt(name.substring("ieee".length())));
        }
        Path file = Path.of(nameOrFile);
        if (Files.notExists(file)) {
            throw new BadInputException(file + ": there is no such grid file. Check the path, or use a built-in grid: "
                    + String.join(", ", BUILT_IN) + ".");
        }
        return read(file, couplers, warnings);
    }

    /** Does what {@link #read(Path, Consumer)} does, and drops the warnings. */
    public static Grid read(Path path) {
        return read(path, warning -> {});
    }

    /**
     * Reads a MATPOWER, PSS/E, CGMES, UCTE, IEEE CDF or XIIDM grid, whatever its name, from a file, folder, zip or
     * gzip.
     *
     * @param warnings is told what the grid has that is not modelled as the file states it
     * @throws BadInputException if there is not exactly one grid, or it cannot be read
     */
    public static Grid read(Path path, Consumer<String> warnings) {
        return read(path, false, warnings);
    }

    private static Grid read(Path path, boolean couplers, Consumer<String> warnings) {
        Map<GridFormat, List<GridFile>> found = new EnumMap<>(GridFormat.class);
        for (GridFile file : Unpacker.unpack(path)) {
            GridFormat.of(file)
                    .ifPresent(format -> found.computeIfAbsent(format, key -> new ArrayList<>())
                            .add(file));
        }
        if (found.isEmpty()) {
            throw new BadInputException(
                    path + ": this holds no grid in a known format. Name a MATPOWER .m or .mat case,"
                            + " a PSS/E RAW or RAWX, UCTE, IEEE CDF or XIIDM file, or a folder or zip of CGMES files.");
        }
        List<GridFile> files = found.values().stream().flatMap(List::stream).toList();
        GridFormat format = found.keySet().iterator().next();
        if (found.size() > 1 || (files.size() > 1 && format != GridFormat.CGMES)) {
            throw new BadInputException(path + ": this holds several grids ("
                    + Text.few(files.stream().map(GridFile::name).toList()) + "). Name one of them.");
        }
        GridFile file = files.get(0);
        String name = String.valueOf(path.toAbsolutePath().normalize().getFileName());
        Consumer<String> placed = warning -> warnings.accept(path + ": " + warning);
        if (couplers && format != GridFormat.XIIDM && format != GridFormat.CGMES) {
            placed.accept(Setting.COUPLERS + " changes only XIIDM and CGMES grids. In this format, a switch between two"
                    + " buses is always a branch.");
        }
        return switch (format) {
            case MATPOWER_SCRIPT -> Matpower.readScript(file.place(), name, file.text(), warnings);
            case MATPOWER_BINARY -> Matpower.readBinary(file.place(), name, file.bytes(), warnings);
            case PSSE_RAW -> PsseCase.read(file, new RawText(file), name, placed);
            case PSSE_RAWX -> PsseCase.read(file, new RawxText(file), name, placed);
            case IEEE_CDF -> CdfCase.read(file, name, placed);
            case UCTE -> NetworkFiles.readUcte(file, name, placed);
            case XIIDM -> NetworkFiles.readXiidm(file, name, couplers, placed);
            case CGMES -> NetworkFiles.readCgmes(path.toString(), files, name, couplers, placed);
        };
    }
}
