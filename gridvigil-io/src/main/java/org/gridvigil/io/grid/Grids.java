package org.gridvigil.io.grid;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.TextFiles;

/** Where grids come from. */
public final class Grids {
    public static final List<String> BUILT_IN =
            List.of(Paper14.NAME, "ieee14", "ieee30", "ieee57", "ieee118", "ieee300");

    private Grids() {}

    /** Returns the built-in grid of this name, or else reads the file. */
    public static Grid load(String nameOrFile) {
        String name = nameOrFile.toLowerCase(Locale.ROOT);
        if (BUILT_IN.contains(name)) {
            return name.equals(Paper14.NAME)
                    ? Paper14.grid()
                    : IeeeGrids.read(Integer.parseInt(name.substring("ieee".length())));
        }
        Path file = Path.of(nameOrFile);
        if (Files.notExists(file)) {
            throw new BadInputException(file + ": there is no such grid file. Check the path, or use a built-in grid: "
                    + String.join(", ", BUILT_IN) + ".");
        }
        return read(file);
    }

    /** Reads a MATPOWER case file. */
    public static Grid read(Path file) {
        String source = TextFiles.read(file);
        if (!source.contains("baseMVA") || source.indexOf('\0') >= 0) {
            throw new BadInputException(
                    file
                            + ": this is not a MATPOWER .m case, which sets baseMVA and the bus, gen and branch tables. Convert the grid to one.");
        }
        return MatpowerCase.read(file.toString(), String.valueOf(file.getFileName()), source);
    }
}
