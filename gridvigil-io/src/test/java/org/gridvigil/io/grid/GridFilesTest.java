package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Site;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What holds for every format: packing, encodings, names, limits and damage. */
class GridFilesTest {
    static final List<String> FILES = List.of(
            "transformers.raw",
            "switches.raw",
            "switches.rawx",
            "ieee14cdf.txt",
            "two-countries.uct",
            "substations.xiidm");

    private static final int TRIALS = 150;
    private static final String XIIDM = Samples.text("substations.xiidm");
    private static final List<String> DEBRIS = List.of(
            "", "0", "-1", "1e999", "NaN", "99999999999", "'", "\"", ",", "/", "\n", "\n0\n", " ", "<", "null", "\0");

    private static void assertRefused(byte[] content, String message) {
        assertThatThrownBy(() -> Samples.read(content, warning -> {}))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @FieldSource("FILES")
    void packingAndEncodingChangeNothing(String name) throws IOException {
        String text = Samples.text(name);
        byte[] plain = Samples.bytes(text);
        for (byte[] content : List.of(
                Samples.gzip(plain),
                Samples.zip(Samples.bytes("Notes on the case"), Samples.zip(plain)),
                Samples.bytes("\uFEFF" + text.replace("\r", "").replace("\n", "\r\n")),
                text.getBytes(StandardCharsets.UTF_16))) {
            assertThat(Samples.parts(Samples.read(content, warning -> {})))
                    .isEqualTo(Samples.parts(Samples.read(text)));
        }
    }

    @ParameterizedTest
    @FieldSource("FILES")
    void everyMeterNameReadsBack(String name) {
        Grid grid = Samples.read(Samples.text(name));
        for (Meter meter : Metering.scada(grid, 0.01)) {
            assertThat(Site.parse(meter.id(), grid)).isEqualTo(meter.site());
        }
    }

    @Test
    void busesKeepTheirOwnersNamesAndBranchesTheFilesOrder() {
        Grid ucte = Samples.read(Samples.text("two-countries.uct"));
        assertThat(ucte.buses())
                .extracting(Bus::id)
                .containsExactlyInAnyOrder(
                        "BNORD 11", "BSUD 11", "BSUD 12", "BSUD 21", "FEST-A11", "XBE_FR11", "XBE_NL11");
        assertThat(ucte.branches()
                        .get(Site.parse("P:BNORD 11-BSUD  11#2", ucte).branch())
                        .label())
                .endsWith("11 1");
        Grid xiidm = Samples.read(XIIDM);
        assertThat(Site.parse("V:west b", xiidm)).isEqualTo(Site.parse("V:West A", xiidm));
        assertThatThrownBy(() -> Site.parse("V:West 400", xiidm)).hasMessageContaining("one of West A, West C");
    }

    @Test
    void aLaterXiidmVersionReadsTheSame() {
        String later = XIIDM.replace("iidm/1_12", "iidm/1_17")
                .replaceAll("(</?)shunt([ >])", "$1shuntCompensator$2")
                .replaceAll(" ([gb]\\d?|lowTapPosition)=\"0\"| retained=\"false\"", "")
                .replace("<substation id=\"West\">", "<dcNode id=\"pole\" nominalV=\"320\"/><substation id=\"West\">");
        assertThat(Samples.parts(Samples.read(later))).isEqualTo(Samples.parts(Samples.read(XIIDM)));
    }

    @Test
    void xmlNeverResolvesAnEntity(@TempDir Path folder) throws IOException {
        Path secret = Files.writeString(folder.resolve("secret.txt"), "hidden");
        String declaration = "<!DOCTYPE network [<!ENTITY x SYSTEM \"" + secret.toUri() + "\">]>\n";
        assertRefused(
                Samples.bytes(
                        XIIDM.replace("<network", declaration + "<network").replace("</network>", "&x;</network>")),
                "line 2: a DOCTYPE");
        assertRefused(
                Samples.bytes(declaration + "<RDF xmlns:cim=\"http://iec.ch/TC57/CIM100#\">&x;</RDF>"), "a DOCTYPE");
    }

    @Test
    void limitsAreRefusedByName() throws IOException {
        byte[] plain = Samples.bytes(XIIDM);
        assertRefused(Samples.gzip(new byte[80 << 20]), "300 times its size");
        assertRefused(Samples.zip(Samples.zip(Samples.zip(Samples.gzip(plain)))), "nested more than 3");
        assertRefused(Samples.zip(new byte[Unpacker.MAX_FILES + 1][0]), "1,000 files");
        assertRefused(Samples.zip(plain, plain), "several grids (part0, part1)");
        assertRefused(Samples.bytes(XIIDM.replace("<hvdcLine", "<a>".repeat(XmlGuard.MAX_NESTING))), "limit of 100");
        assertRefused(Samples.bytes("{\"caseid\":" + "[".repeat(100_000)), "nested too deeply");
        assertRefused(
                Samples.bytes(Samples.text("transformers.raw").replace("TOWN", "x".repeat(RawText.MAX_LINE_LENGTH))),
                "line 6");
        assertRefused(Samples.bytes("time,P:1-2\n1,0.5\n"), "no grid in a known format");
    }

    @ParameterizedTest
    @FieldSource("FILES")
    void aDamagedFileGivesAGridOrAClearError(String name) {
        readDamagedCopies(name, TRIALS / 5);
    }

    @ParameterizedTest
    @FieldSource("FILES")
    @Tag("slow")
    void manyDamagedFilesGiveAGridOrAClearError(String name) {
        readDamagedCopies(name, TRIALS);
    }

    private static void readDamagedCopies(String name, int trials) {
        SplittableRandom random = new SplittableRandom(1);
        int refused = 0;
        for (int trial = 0; trial < trials; trial++) {
            StringBuilder text = new StringBuilder(Samples.text(name));
            for (int edit = random.nextInt(3); edit >= 0; edit--) {
                int at = random.nextInt(text.length());
                text.replace(
                        at,
                        at + random.nextInt(random.nextBoolean() ? 3 : 80),
                        DEBRIS.get(random.nextInt(DEBRIS.size())));
            }
            refused += isRefused(Samples.bytes(text.toString())) ? 1 : 0;
        }
        assertThat(refused).isBetween(1, trials - 1);
    }

    @Test
    void aDamagedArchiveGivesItsContentOrAClearError(@TempDir Path folder) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        byte[] plain = Samples.bytes(Samples.text("switches.raw"));
        Path file = folder.resolve("packed");
        for (byte[] packed : List.of(Samples.gzip(plain), Samples.zip(plain))) {
            for (int trial = 0; trial < 1000; trial++) {
                byte[] damaged =
                        Arrays.copyOf(packed, trial % 4 == 0 ? random.nextInt(1, packed.length) : packed.length);
                damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
                try {
                    // With its first bytes damaged, it is no archive and comes back as it is.
                    assertThat(Unpacker.unpack(Files.write(file, damaged)))
                            .allSatisfy(part -> assertThat(part.bytes()).isIn(plain, damaged));
                } catch (BadInputException e) {
                    assertThat(e).hasMessageContaining("packed");
                }
            }
        }
    }

    private static boolean isRefused(byte[] content) {
        try {
            assertThat(Samples.read(content, warning -> {}).buses()).isNotEmpty();
            return false;
        } catch (BadInputException e) {
            assertThat(e.getMessage()).contains(".dat").endsWith(".").doesNotContain("Exception");
            return true;
        }
    }
}
