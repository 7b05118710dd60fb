package org.gridvigil.io.internal.matpower;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;

/** Whatever the damage, the outcome is a grid or an error message that names the file. */
class DamagedCaseTest {
    private static final String SCRIPT = MatpowerTest.CASE + MatpowerTest.CONVERSIONS + """
            net.dcline = [10 7 1 10 9 2 -3 1 1 0 20 -9 9 -9 9 1 0.05];
            if isfield(net, 'gencost') && size(net.gen, 1) > 0
                net.gen(end + 1, :) = max(net.gen(1, 1:end), zeros(1, 10));
            elseif any(net.bus(:, 2)' == 4)
                net.bus_name{2} = ['a' 'b'];
            end
            net.branch(find(~net.branch(:, 11)), :) = [];
            net.bus_name = [net.bus_name(1:2); repmat({'c'}, 1, 1)];
            """;
    private static final List<String> SCRAPS = List.of(
            "[",
            "]",
            "(",
            ")",
            "{",
            "}",
            "'",
            "\"",
            ":",
            ";",
            ",",
            ".",
            "=",
            "-",
            "~",
            "^",
            "*",
            "/",
            "&&",
            "||",
            " ",
            "\n",
            "\r",
            "\0",
            "...",
            "%",
            "\n%{\n",
            "[]",
            "{}",
            "end",
            " if ",
            " else ",
            " return ",
            "0",
            "9",
            "1e9",
            "1e999",
            "NaN",
            "net",
            "net.bus",
            "net.bus_name",
            "''");
    private static final int[] SIZES = {0, 1, 2, 5, 8, 14, 15, 16, 17, 18, -1, -8, 1 << 16, 1 << 30, Integer.MAX_VALUE};

    private static Optional<Grid> outcome(Supplier<Grid> reader) {
        try {
            return Optional.of(reader.get());
        } catch (BadInputException error) {
            assertThat(error.getMessage()).startsWith("damaged");
            return Optional.empty();
        }
    }

    @Property(tries = 2500, seed = "21")
    void damagedScripts(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder text = new StringBuilder(SCRIPT);
        for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
            int start = random.nextInt(text.length());
            int other = random.nextInt(SCRIPT.length() - 20);
            String scrap = switch (random.nextInt(4)) {
                case 0 -> "";
                case 1 -> SCRIPT.substring(other, other + random.nextInt(20));
                default -> SCRAPS.get(random.nextInt(SCRAPS.size()));
            };
            text.replace(start, start + random.nextInt(4), scrap);
        }
        text.setLength(random.nextInt(8) == 0 ? random.nextInt(text.length()) : text.length());
        outcome(() -> Matpower.readScript("damaged.m", "damaged", text.toString(), warning -> {}));
    }

    @Example
    void theUndamagedScriptIsSound() {
        assertThat(Matpower.readScript("whole.m", "whole", SCRIPT, warning -> {})
                        .branches())
                .hasSize(1);
    }

    @Property(tries = 2500, seed = "23")
    void damagedMatFiles(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        byte[] bytes = MatFileTest.saved(random.nextBoolean() ? "struct-v6.mat" : "scipy.mat");
        for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
            if (random.nextBoolean()) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            } else {
                ByteBuffer.wrap(bytes)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(4 * random.nextInt(bytes.length / 4), SIZES[random.nextInt(SIZES.length)]);
            }
        }
        outcome(() -> Matpower.readBinary("damaged.mat", "damaged", bytes, warning -> {}));
    }

    @Property(tries = 500, seed = "24")
    void damageToACompressedFileNeverChangesTheGrid(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        byte[] bytes = MatFileTest.saved("struct-v7.mat");
        Grid whole = Matpower.readBinary("whole.mat", "whole", bytes, warning -> {});
        bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
        outcome(() -> Matpower.readBinary("damaged.mat", "damaged", bytes, warning -> {}))
                .ifPresent(grid -> assertThat(MatpowerTest.contents(grid)).isEqualTo(MatpowerTest.contents(whole)));
    }
}
