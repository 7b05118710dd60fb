package org.gridvigil.io.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.gridvigil.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {
    static final byte[] BOOK = Read.xlsx(book -> {
        put(book.newWorksheet("Notes"), 0, "Exported by hand");
        readings(book, "Data", 1.234);
        Worksheet meters = book.newWorksheet("Meters");
        put(meters, 0, "column", "meter", "unit", "sigma");
        put(meters, 1, "P:1", "P:1", "pu", 1.125);
        put(meters, 2, "P:2", "P:2");
    });

    private static final String SHEET = "sheet2.xml";
    private static final List<List<Double>> ROWS = Read.rows("1.234 2.5~0.5 NaN");

    @TempDir
    private Path folder;

    private static void readings(Workbook book, String name, double first) {
        Worksheet sheet = book.newWorksheet(name);
        put(sheet, 0, "Flows");
        put(sheet, 2, "time", "P:1", "P:2");
        put(sheet, 3, LocalDateTime.parse("2019-07-01T00:00:00"), first, "2,5");
        put(sheet, 4, LocalDateTime.parse("2019-07-01T00:00:00.020"), 0.5);
    }

    private static void put(Worksheet sheet, int row, Object... values) {
        for (int column = 0; column < values.length; column++) {
            if (values[column] instanceof LocalDateTime time) {
                sheet.value(row, column, time);
                sheet.style(row, column).format("dd/mm/yyyy hh:mm:ss").set();
            } else if (values[column] instanceof Double number) {
                sheet.value(row, column, number);
                sheet.style(row, column).format("0.0 \"MWh\";[Red]-0.0").set();
            } else {
                sheet.value(row, column, values[column].toString());
            }
        }
    }

    /** Returns {@link #BOOK} with the parts whose names end in this way rewritten. */
    static byte[] edited(String part, UnaryOperator<String> edit) {
        return edited(BOOK, part, edit);
    }

    private static byte[] edited(byte[] book, String part, UnaryOperator<String> edit) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipFile in = ZipFile.builder().setByteArray(book).get();
                ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (ZipArchiveEntry entry : Collections.list(in.getEntries())) {
                String xml = new String(in.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8);
                out.putNextEntry(new ZipEntry(entry.getName()));
                out.write((entry.getName().endsWith(part) ? edit.apply(xml) : xml).getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static byte[] withCell(String xml) {
        return edited(SHEET, sheet -> sheet.replaceFirst("<c r=\"B5\".*?</c>", xml));
    }

    private Read read() {
        return new Read(folder);
    }

    @Test
    void findsTheReadingsAndTheMetersAmongTheSheets() {
        Read read = read().meters(BOOK).file(BOOK);
        assertThat(read.rows).isEqualTo(ROWS);
        assertThat(read.times).containsExactly("2019-07-01T00:00:00", "2019-07-01T00:00:00.02");
        assertThat(read.spacing).hasValue(0.02);
        assertThat(read.warnings).isEmpty();
    }

    @Test
    void readsAWorkbookFromAPipeOrFromGzip() {
        assertThat(read().stream(new ByteArrayInputStream(BOOK)).rows).isEqualTo(ROWS);
        assertThat(read().file(Read.gzip(BOOK)).rows).isEqualTo(ROWS);
    }

    @Test
    void asksWhichOfTwoSheetsOfReadings() {
        byte[] book = Read.xlsx(two -> {
            readings(two, "July", 7);
            readings(two, "August", 8);
        });
        assertThatThrownBy(() -> read().file(book)).hasMessageContaining("July, August. Name one with sheet");
        assertThat(read().with("sheet august").file(book).rows.get(0)).startsWith(8.0);
        assertThat(read().with("sheet 1").file(book).rows.get(0)).startsWith(7.0);
        assertThatThrownBy(() -> read().with("sheet May").file(book)).hasMessageContaining("there is no sheet 'May'");
    }

    @Test
    void countsDaysFrom1904WhereTheWorkbookDoes() {
        byte[] book =
                edited("workbook.xml", xml -> xml.replaceFirst("<workbookPr[^>]*>", "<workbookPr date1904=\"true\"/>"));
        assertThat(read().file(book).times).startsWith("2023-07-02T00:00:00");
    }

    @Test
    void takesAFormulasSavedResult() {
        assertThat(read().file(withCell("<c r=\"B5\"><f>1/4</f><v>0.25</v></c>"))
                        .rows
                        .get(1))
                .startsWith(0.25);
        assertThat(read().file(withCell("<c r=\"B5\" t=\"e\"><f>1/0</f><v>#DIV/0!</v></c>"))
                        .rows
                        .get(1))
                .startsWith(Double.NaN);
        for (String result : List.of("<v/>", "<v>0</v>")) {
            byte[] written = edited(
                    withCell("<c r=\"B5\"><f>1/4</f>" + result + "</c>"),
                    "xl/workbook.xml",
                    xml -> xml.replace("</workbook>", "<calcPr fullCalcOnLoad=\"1\"/></workbook>"));
            assertThatThrownBy(() -> read().file(written)).hasMessageContaining("no saved result");
        }
        assertThatThrownBy(() -> read().file(withCell("<c r=\"B5\"><f>1/4</f></c>")))
                .hasMessageContaining("sheet 'Data', line 5, column 2: the formula has no saved result");
        assertThat(read().file(withCell("<c r=\"B5\" t=\"str\"><f>T(1)</f><v></v></c>"))
                        .rows
                        .get(1))
                .startsWith(Double.NaN);
    }

    @Test
    void resolvesNoExternalEntity() {
        Path other = read().save("other.txt", Read.bytes("0.125"));
        byte[] book = edited(
                SHEET,
                xml -> xml.replaceFirst(
                                "<worksheet",
                                "<!DOCTYPE worksheet [<!ENTITY x SYSTEM \"" + other.toUri() + "\">]><worksheet")
                        .replace("<v>0.5</v>", "<v>&x;</v>"));
        assertThatThrownBy(() -> read().file(book))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("damaged");
    }

    @Test
    void refusesWhatWouldFillTheMemory() {
        assertThatThrownBy(() -> read().file(edited(SHEET, xml -> xml + " ".repeat(70_000_000))))
                .hasMessageContaining("over 100 times its size");
        assertThatThrownBy(() -> read().file(withCell("<c r=\"ZZZZZZ5\"><v>1</v></c>")))
                .hasMessageContaining("damaged");
        assertThatThrownBy(() -> read().file(withCell("<c r=\"B5\" t=\"s\"><v>2000000000</v></c>")))
                .hasMessageContaining("damaged");
    }

    @Test
    void namesOtherBinaryFormats() throws IOException {
        assertThatThrownBy(() -> read().file(new byte[] {(byte) 0xD0, (byte) 0xCF, 0x11, (byte) 0xE0, 0}))
                .hasMessageContaining("xls workbook");
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(zip)) {
            out.putNextEntry(new ZipEntry("m.csv"));
        }
        assertThatThrownBy(() -> read().file(zip.toByteArray())).hasMessageContaining("not an xlsx workbook");
    }
}
