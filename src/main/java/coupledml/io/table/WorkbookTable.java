package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.cluster.HadoopFolder;
import coupledml.cluster.Serialized;
import coupledml.engine.data.ColumnNames;
import coupledml.io.table.RecordParser.Fields;
import coupledml.io.table.Workbook.Line;
import coupledml.model.encoding.Cells;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Reads one sheet of each workbook. The driver scans the sheet once to find the table's position,
 * and one task reads its rows.
 */
final class WorkbookTable {
  static final String READ_AS = " of a workbook";

  private WorkbookTable() {}

  /** Where a sheet's table stands; {@code left} counts the empty columns before it. */
  private record Layout(String sheet, Header header, int left, boolean readsFormulas) {}

  private record Part(
      InputFile file, String sheet, long headerLine, int[] sources, boolean readsFormulas)
      implements Serializable {
    Iterator<TableRow> rows(Configuration hadoop) throws IOException {
      Workbook book = new Workbook(file, hadoop);
      RecordIterator.closeWithTask(book);
      RecordIterator.Source<Line> lines = book.lines(sheet, formula -> readsFormulas);
      long[] previous = {headerLine};
      return RecordIterator.of(
          () -> {
            Line line = lines.next();
            while (line != null && line.number() <= headerLine) {
              line = lines.next();
            }
            if (line == null) {
              return null;
            }
            boolean afterEmptyRow = previous[0] > 0 && line.number() > previous[0] + 1;
            previous[0] = line.number();
            List<Object> cells = line.cells();
            return file.row(
                sources,
                at -> at < cells.size() ? cells.get(at) : "",
                line.number(),
                afterEmptyRow);
          });
    }
  }

  static Table open(SparkSession spark, String location, List<InputFile> files, ReadOptions options)
      throws IOException {
    SerializableConfiguration hadoop =
        new SerializableConfiguration(HadoopFolder.configuration(spark));
    List<Finding> warnings = new ArrayList<>();
    List<Layout> layouts = new ArrayList<>();
    List<Serialized<Part>> parts = new ArrayList<>();
    for (InputFile file : files) {
      WorkbookLimits.check(file, hadoop.value());
      try (Workbook book = new Workbook(file, hadoop.value())) {
        Layout layout = choose(book, file, options, warnings);
        layouts.add(layout);
        layout.header().warning(file).map(Finding::text).ifPresent(warnings::add);
        int[] sources =
            Arrays.stream(layouts.get(0).header().positionsIn(layout.header(), file, files.get(0)))
                .map(at -> at + layout.left())
                .toArray();
        parts.add(
            new Serialized<>(
                new Part(
                    file,
                    layout.sheet(),
                    layout.header().line(),
                    sources,
                    layout.readsFormulas())));
      }
    }
    JavaRDD<TableRow> rows =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(parts, parts.size())
            .flatMap(part -> part.get().rows(hadoop.value()));
    Layout first = layouts.get(0);
    String readAs = "sheet " + Cells.quote(first.sheet()) + READ_AS;
    return new Table(
        location,
        first.header().schema(files.get(0)),
        positions -> rows,
        options,
        '\0',
        readAs,
        warnings);
  }

  /** The sheet that was asked for, or else the first visible one that holds anything. */
  private static Layout choose(
      Workbook book, InputFile file, ReadOptions options, List<Finding> warnings)
      throws IOException {
    String asked = options.sheet();
    List<String> all = book.sheets(true);
    if (asked != null && ColumnNames.find(all, asked) < 0) {
      throw BadInputException.of(
          "%s names %s, but %s has only %s. Name one of these.",
          Option.SHEET, Cells.quote(asked), file.name(), listed(all));
    }
    List<String> sheets =
        asked == null ? book.sheets(false) : List.of(all.get(ColumnNames.find(all, asked)));
    for (int i = 0; i < sheets.size(); i++) {
      StoredResults results = new StoredResults(book.awaitsCalculation());
      Layout layout = scan(book, sheets.get(i), options, results);
      if (results.arePlaceholders()) {
        layout = scan(book, sheets.get(i), options, null);
      }
      results.warning(file.name()).map(Finding::text).ifPresent(warnings::add);
      if (layout != null) {
        if (i + 1 < sheets.size()) {
          warnings.add(
              Finding.of(
                  "Only the sheet %s of %s was read, not %s. Choose another with %s.",
                  Cells.quote(sheets.get(i)),
                  file.name(),
                  listed(sheets.subList(i + 1, sheets.size())),
                  Option.SHEET));
        }
        return layout;
      }
    }
    throw TableReader.empty(
        asked == null ? file.name() : "The sheet " + Cells.quote(asked) + " of " + file.name());
  }

  private static String listed(List<String> sheets) {
    return sheets.stream()
        .limit(10)
        .map(Cells::quote)
        .collect(Collectors.joining(", ", "", sheets.size() > 10 ? " and more" : ""));
  }

  /**
   * The layout, or null for an empty sheet.
   *
   * @param results receives every formula cell; if it is null, formula cells count as empty
   */
  private static @Nullable Layout scan(
      Workbook book, String sheet, ReadOptions options, @Nullable StoredResults results)
      throws IOException {
    List<Line> head = new ArrayList<>();
    int left = Integer.MAX_VALUE;
    int right = 0;
    RecordIterator.Source<Line> lines =
        book.lines(
            sheet,
            formula -> {
              if (results != null) {
                results.add(formula);
              }
              return results != null;
            });
    for (Line line = lines.next(); line != null; line = lines.next()) {
      if (head.size() < Header.SAMPLE_RECORDS) {
        head.add(line);
      } else {
        left = Math.min(left, margin(line));
        right = Math.max(right, line.cells().size());
      }
    }
    if (head.isEmpty()) {
      return null;
    }
    // Find the header first, because a title above it may lie to the left or right of the table's
    // columns.
    long headerLine = options.header() ? header(head).line() : 0;
    List<Line> table = head.stream().filter(line -> line.number() >= headerLine).toList();
    left = Math.min(left, table.stream().mapToInt(WorkbookTable::margin).min().orElseThrow());
    right =
        Math.max(right, table.stream().mapToInt(line -> line.cells().size()).max().orElseThrow());
    List<String> names =
        options.header()
            ? IntStream.range(left, right).mapToObj(at -> text(table.get(0), at)).toList()
            : List.of();
    return new Layout(
        sheet,
        new Header(Header.names(names, right - left), headerLine, head.size() - table.size()),
        left,
        results != null);
  }

  private static Header header(List<Line> head) {
    int left = head.stream().mapToInt(WorkbookTable::margin).min().orElseThrow();
    int right = head.stream().mapToInt(line -> line.cells().size()).max().orElseThrow();
    // A note far to the side must not make the table look wider than its header.
    int[] used =
        IntStream.range(left, right)
            .filter(
                at ->
                    10 * head.stream().filter(line -> !text(line, at).isEmpty()).count()
                        > head.size())
            .toArray();
    List<Fields> records =
        head.stream()
            .map(
                line ->
                    new Fields(
                        Arrays.stream(used).mapToObj(at -> text(line, at)).toList(),
                        line.number(),
                        false))
            .toList();
    return Header.find(used.length == 0 ? records.subList(0, 1) : records, used.length);
  }

  private static int margin(Line line) {
    return (int) line.cells().stream().takeWhile(""::equals).count();
  }

  private static String text(Line line, int at) {
    return at < line.cells().size() ? line.cells().get(at).toString() : "";
  }
}
