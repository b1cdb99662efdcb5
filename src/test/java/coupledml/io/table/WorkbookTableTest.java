package coupledml.io.table;

import static coupledml.io.table.TableReaderTest.cells;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.BadInputException;
import coupledml.model.encoding.MissingValues;
import coupledml.testing.SharedSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTableTest {
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

  @TempDir Path folder;

  /** Style 1 is a date, 2 a date and time, 3 a time, 4 a number of "days", and 5 elapsed hours. */
  private static byte[] workbook(boolean from1904, String... sheets) throws IOException {
    return workbook(from1904, false, sheets);
  }

  private static byte[] workbook(boolean from1904, boolean recalculate, String... sheets)
      throws IOException {
    Map<String, String> parts = new LinkedHashMap<>();
    StringBuilder names = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int i = 0; i < sheets.length; i++) {
      parts.put(
          "xl/" + i + ".xml", "<worksheet><sheetData>" + sheets[i] + "</sheetData></worksheet>");
      names.append("<sheet name='S#' sheetId='#' r:id='r#'/>".replace("#", "" + i));
      links.append("<Relationship Id='r#' Target='#.xml'/>".replace("#", "" + i));
    }
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/styles.xml' ContentType='"
            + TYPE
            + "styles+xml'/></Types>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    parts.put(
        "xl/workbook.xml",
        "<workbook"
            + " xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><workbookPr"
            + " date1904='"
            + from1904
            + "'/><sheets>"
            + names
            + "</sheets><calcPr fullCalcOnLoad='"
            + (recalculate ? 1 : 0)
            + "'/></workbook>");
    parts.put(
        "xl/styles.xml",
        """
        <styleSheet><numFmt numFmtId='164' formatCode='[$-409]yyyy\\-mm\\-dd hh:mm'/>
        <numFmt numFmtId='165' formatCode='[Red]0.0 "days"'/><cellXfs><xf numFmtId='0'/>
        <xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='21'/><xf numFmtId='165'/>
        <xf numFmtId='46'/></cellXfs></styleSheet>
        """);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** A cell is XML, a number or text. */
  private static String row(String... cells) {
    return Arrays.stream(cells)
        .map(
            cell ->
                cell.startsWith("<")
                    ? cell
                    : cell.matches("[\\d.]+")
                        ? "<c><v>" + cell + "</v></c>"
                        : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>")
        .collect(Collectors.joining("", "<row>", "</row>"));
  }

  private Table open(byte[] content, String sheet) throws IOException {
    return TableReader.open(
        SharedSpark.get(),
        Files.write(folder.resolve("book"), content).toString(),
        new ReadOptions(true, MissingValues.USUAL, null, null, null, null, sheet));
  }

  @ParameterizedTest
  @CsvSource({"false,45352", "true,43890"})
  void cellsAreReadAsTheyWereMeant(boolean from1904, String day) throws IOException {
    String sheet =
        row("a", "b", "c", "d", "e", "f", "g", "h")
            + row(
                "<c s='1'><v>" + day + "</v></c>",
                "<c s='2'><f>A2+0.75</f><v>" + day + ".75</v></c>",
                "<c s='3'><v>0.4375</v></c>",
                "<c s='4'><v>1.234</v></c>",
                "<c t='e'><f>1/0</f><v>#DIV/0!</v></c>",
                "<c t='b'><v>1</v></c>",
                "7");
    Table table = open(workbook(from1904, sheet), null);
    assertThat(cells(table))
        .containsExactly(
            List.of(
                "2024-03-01",
                "2024-03-01T18:00:00",
                "10:30:00",
                "1.234",
                "#DIV/0!",
                "true",
                "7",
                ""));
    assertThat(table.warnings()).isEmpty();
  }

  @Test
  void aDateShownAsATimeOfDayIsStillADate() throws IOException {
    String sheet =
        row("a", "b", "c")
            + row(
                "<c s='3'><v>45352.75</v></c>",
                "<c s='3'><v>1.0625</v></c>",
                "<c s='5'><v>3000.5</v></c>");
    assertThat(cells(open(workbook(false, sheet), null)))
        .containsExactly(List.of("2024-03-01T18:00:00", "25:30:00", "72012:00:00"));
  }

  @Test
  void zerosThatAwaitACalculationAreNoValues() throws IOException {
    String sheet =
        row("a", "b", "c")
            + row(
                "0",
                "<c><f>A2</f><v>0</v></c>",
                "<c r='C2'><f t='array' ref='C2:C3'>A2:A3</f><v>0</v></c>")
            + row("0", "0", "<c r='C3'><v>0</v></c>")
            + row("0", "0", "<c r='C4'><v>0</v></c>");
    List<String> zeros = List.of("0", "0", "0");
    Table waiting = open(workbook(false, true, sheet), null);
    assertThat(cells(waiting)).containsExactly(List.of("0", "", ""), List.of("0", "0", ""), zeros);
    assertThat(waiting.warnings()).singleElement().asString().contains("B2, have no stored values");

    Table calculated = open(workbook(false, false, sheet), null);
    assertThat(cells(calculated)).containsOnly(zeros);
    assertThat(calculated.warnings()).isEmpty();

    Table partly = open(workbook(false, true, sheet + row("0", "<c><f>1</f><v>1</v></c>")), null);
    assertThat(cells(partly)).startsWith(zeros, zeros, zeros);
    assertThat(partly.warnings()).singleElement().asString().contains("C2", "is 0");
  }

  /** The library cannot parse these, so reading them shows that it resolves no formula. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "<f t='shared' si='0' ref='B2:B3'>A2*RATE2024_EU</f>",
        "<f t='shared' si='0' ref='B2:B3'>'US$'!A2</f>",
        "<f t='array' ref='B2' si='none'>A2</f>"
      })
  void formulasAreNotResolved(String formula) throws IOException {
    String sheet =
        row("a", "b")
            + row("é &amp;&#13;&lt;f t='array'>", "<c>" + formula + "<v>2</v></c>")
            + row("x", "<c><f t='shared' si='0'/><v>3</v></c>");
    assertThat(cells(open(workbook(false, sheet), null)))
        .containsExactly(List.of("é &\r<f t='array'>", "2"), List.of("x", "3"));
  }

  @Test
  void aTitleAndAMarginAreSkipped() throws IOException {
    String sheet =
        row("My export")
            + row()
            + row("", "a", "b", "c")
            + row("", "1", "2", "<c><f>B4</f><v/></c>");
    Table table = open(workbook(false, sheet), null);
    assertThat(table.columns()).containsExactly("a", "b", "c");
    assertThat(table.rows().map(row -> row.line() + Arrays.toString(row.cells())).collect())
        .containsExactly("4[1, 2, ]");
    assertThat(table.warnings().toString())
        .contains("found on line 3", "the first in D4, have no stored values");
  }

  @Test
  void theSheetIsTheNamedOneOrTheFirstWithCells() throws IOException {
    byte[] book = workbook(false, "", row("a") + row("1"), row("b") + row("2"));
    Table first = open(book, null);
    assertThat(first.columns()).containsExactly("a");
    assertThat(first.warnings()).singleElement().asString().contains("'S2'", "--sheet");
    assertThatThrownBy(() -> first.position("b", "--label")).hasMessageContaining("--sheet");
    assertThat(cells(open(book, "S2"))).containsExactly(List.of("2"));
    assertThatThrownBy(() -> open(book, "Data")).hasMessageContaining("only 'S0', 'S1', 'S2'");
  }

  @Test
  void damagedAndOversizedArchivesAreRefused() throws IOException {
    byte[] book = workbook(false, row("a") + row("1"));
    assertThatThrownBy(() -> open(Arrays.copyOf(book, 300), null))
        .hasMessageContaining("cut short or damaged");
    assertThatThrownBy(() -> open(workbook(false, "<row><c>"), null))
        .isInstanceOf(BadInputException.class);
    int directory = new String(book, StandardCharsets.ISO_8859_1).indexOf("PK\1\2");
    ByteBuffer.wrap(book).order(ByteOrder.LITTLE_ENDIAN).putInt(directory + 24, 1 << 30);
    assertThatThrownBy(() -> open(book, null)).hasMessageContaining("limit of 256 MB");
  }
}
