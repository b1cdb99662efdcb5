package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Dates;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.apache.hadoop.conf.Configuration;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * Reads one .xlsx file. It keeps the compressed bytes and the shared strings in memory, and streams
 * the rows.
 */
final class Workbook implements Closeable {
  /**
   * Matches the parts of a number format that are not date or time codes: quoted text, escapes,
   * padding, colours and locales.
   */
  private static final Pattern LITERAL =
      Pattern.compile("(?i)\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|general|e[-+]");

  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
  private static final double LAST_DAY = 2_958_465;

  private enum Shown {
    NUMBER,
    DATE,
    TIME,
    ELAPSED
  }

  /** A row's cells from column A on: numbers as Long or Double, all else as text. */
  record Line(List<Object> cells, long number) {}

  private final String name;
  private final ReadableWorkbook book;
  private final Map<Integer, Shown> formats = new HashMap<>();
  private final boolean awaitsCalculation;

  Workbook(InputFile file, Configuration hadoop) throws IOException {
    this.name = file.name();
    WorkbookFormulas plain;
    try (InputStream in = file.open(hadoop)) {
      plain = WorkbookFormulas.of(in.readAllBytes());
    } catch (XMLStreamException | RuntimeException e) {
      throw unreadable(e);
    }
    this.awaitsCalculation = plain.awaitCalculation();
    ReadableWorkbook opened;
    try {
      opened =
          new ReadableWorkbook(
              new ByteArrayInputStream(plain.packed()), new ReadingOptions(true, false));
    } catch (ExcelReaderException withoutStyles) {
      if (!String.valueOf(withoutStyles.getMessage()).equals("null not found")) {
        throw unreadable(withoutStyles);
      }
      opened = new ReadableWorkbook(new ByteArrayInputStream(plain.packed()));
    }
    this.book = opened;
  }

  /** Whether the file asks for a full calculation when it is opened. */
  boolean awaitsCalculation() {
    return awaitsCalculation;
  }

  List<String> sheets(boolean hiddenToo) {
    return book.getSheets()
        .filter(sheet -> hiddenToo || sheet.getVisibility() == SheetVisibility.VISIBLE)
        .map(Sheet::getName)
        .toList();
  }

  /**
   * The rows of a sheet that hold something.
   *
   * @param readsFormula is called for each formula cell, and returns whether to read its stored
   *     value
   */
  RecordIterator.Source<Line> lines(String sheet, Predicate<Cell> readsFormula) throws IOException {
    Iterator<Row> rows;
    try {
      rows = book.findSheet(sheet).orElseThrow().openStream().iterator();
    } catch (RuntimeException e) {
      throw unreadable(e);
    }
    return () -> {
      try {
        while (rows.hasNext()) {
          Row row = rows.next();
          List<Object> cells = new ArrayList<>();
          long number = 0;
          for (Cell cell : row) {
            boolean empty =
                cell == null || (cell.getType() == CellType.FORMULA && !readsFormula.test(cell));
            Object value = empty ? "" : value(cell);
            if (!(value instanceof String text && Cells.trim(text).isEmpty())) {
              cells.addAll(Collections.nCopies(cell.getColumnIndex() - cells.size(), ""));
              cells.add(value);
              number = cell.getAddress().getRow() + 1L;
            }
          }
          if (!cells.isEmpty()) {
            return new Line(cells, number);
          }
        }
        return null;
      } catch (
          RuntimeException e) { // The library throws various exception types for a malformed sheet.
        throw unreadable(e);
      }
    };
  }

  private Object value(Cell cell) {
    Object value = cell.getValue();
    if (!(value instanceof BigDecimal stored)) {
      return value == null ? "" : unescaped(value.toString());
    }
    double number = stored.doubleValue();
    Integer format = cell.getDataFormatId();
    Shown shown =
        format == null
            ? Shown.NUMBER
            : formats.computeIfAbsent(format, id -> shown(id, cell.getDataFormatString()));
    if (shown == Shown.NUMBER || number < 0 || number > LAST_DAY) {
      return number == Math.rint(number) && Math.abs(number) < 1e18
          ? (Object) stored.longValue()
          : (Object) number;
    } else if (shown == Shown.ELAPSED || (shown == Shown.TIME && !Dates.isDayNumber(number))) {
      // Write the total hours. A cell formatted as a time of day may really be a duration of
      // several days.
      long millis = Math.round(number * 86_400_000);
      return String.format(
              Locale.ROOT,
              "%02d:%02d:%02d.%03d",
              millis / 3_600_000,
              millis / 60_000 % 60,
              millis / 1000 % 60,
              millis % 1000)
          .replace(".000", "");
    }
    LocalDateTime time = cell.asDate();
    return number == Math.rint(number)
        ? time.toLocalDate().toString()
        : time.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
  }

  /**
   * Classifies a number format. A workbook stores dates as numbers, so only the format
   * distinguishes them. Format ids up to 58 are built in, and may come without a pattern.
   */
  private static Shown shown(int id, @Nullable String format) {
    if (format == null) {
      boolean eastAsian = (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
      return id == 32 || id == 33 ? Shown.TIME : eastAsian ? Shown.DATE : Shown.NUMBER;
    }
    String codes = LITERAL.matcher(format).replaceAll("").toLowerCase(Locale.ROOT);
    if (codes.contains("#") || codes.matches("[^s]*0.*")) {
      return Shown.NUMBER;
    }
    if (codes.contains("[")) {
      return Shown.ELAPSED;
    }
    boolean time = codes.contains("h") || codes.contains("s");
    return codes.contains("y") || codes.contains("d") || (!time && codes.contains("m"))
        ? Shown.DATE
        : time ? Shown.TIME : Shown.NUMBER;
  }

  /** Decodes control characters, which a workbook escapes in the form _x000D_. */
  private static String unescaped(String text) {
    return !text.contains("_x")
        ? text
        : ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  private BadInputException unreadable(Exception cause) {
    return new BadInputException(
        "Cannot read "
            + name
            + " as a workbook: "
            + cause.getMessage()
            + ". Save it again from a spreadsheet, as an ordinary .xlsx workbook or as CSV.",
        cause);
  }

  @Override
  public void close() throws IOException {
    book.close();
  }
}
