package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.cluster.HadoopFolder;
import coupledml.model.encoding.Cells;
import java.io.EOFException;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.ZipException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Opens a table of any supported format. The format is detected from the content, not from the
 * file's name.
 */
public final class TableReader {
  static final int HEAD_BYTES = 1 << 16;
  private static final int PLAIN_LINES = 3;

  private TableReader() {}

  /**
   * What the rows will be used for. Rows that are copied keep their order, and rows that are copied
   * as text also keep their original spelling.
   */
  public enum Purpose {
    SUMMARISE,
    COPY,
    COPY_AS_TEXT
  }

  public static Table open(
      SparkSession spark, String location, ReadOptions options, Purpose purpose) {
    return open(spark, location, options, purpose, List.of());
  }

  /** Opens a table for a model that reads the columns {@code inUse}. */
  public static Table open(
      SparkSession spark,
      String location,
      ReadOptions options,
      Purpose purpose,
      List<String> inUse) {
    Configuration hadoop = HadoopFolder.configuration(spark);
    return checked(location, options, () -> read(spark, location, options, purpose, inUse, hadoop));
  }

  /** Opens a {@link SmallTextFile}, without Spark. */
  public static Table openOnDriver(Configuration hadoop, String location, ReadOptions options) {
    return checked(
        location,
        options,
        () -> {
          Listing listing = new Listing(location, InputFile.matches(location, hadoop), hadoop);
          Table table =
              DelimitedTable.openOnDriver(hadoop, location, listing.files.get(0), options);
          table.warnings().addAll(listing.warnings);
          return table;
        });
  }

  private interface Opening {
    Table open() throws IOException;
  }

  private static Table checked(String location, ReadOptions options, Opening opening) {
    try {
      Table table = opening.open();
      if (options.sheet() != null && !table.readAs().endsWith(WorkbookTable.READ_AS)) {
        table
            .warnings()
            .add(
                Finding.of(
                    "%s does not apply to %s, which is not a workbook.", Option.SHEET, location));
      }
      requireDistinctNames(table);
      return table;
    } catch (EOFException | ZipException e) {
      throw damaged(location, e);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + location + ": " + e.getMessage(), e);
    }
  }

  private static Table read(
      SparkSession spark,
      String location,
      ReadOptions options,
      Purpose purpose,
      List<String> inUse,
      Configuration hadoop)
      throws IOException {
    if (CatalogTable.isNamedBy(location)) {
      return CatalogTable.open(spark, location, options, purpose, inUse);
    }
    List<FileStatus> matches = InputFile.matches(location, hadoop);
    if (matches.size() == 1 && matches.get(0).isDirectory()) {
      Path folder = matches.get(0).getPath();
      FileSystem system = folder.getFileSystem(hadoop);
      TableLog log = TableLog.in(system, folder);
      if (log != null && log != TableLog.STREAM) {
        return new LoggedTable(location, system, folder, log).open(spark, options, purpose, inUse);
      }
    }
    Listing listing = new Listing(location, matches, hadoop);
    List<InputFile> files = listing.files;
    byte[] head = files.isEmpty() ? new byte[0] : files.get(0).head(HEAD_BYTES, hadoop);
    if (purpose != Purpose.SUMMARISE
        && files.size() <= 1
        && JsonTable.hasNoObjects(location, head)) {
      return withoutRows(spark, location, options, inUse);
    } else if (files.isEmpty()) {
      throw empty(location);
    }
    String format = format(head, options, location);
    Table table =
        switch (format) {
          case "text" -> DelimitedTable.open(spark, location, files, options);
          case "JSON" -> JsonTable.open(spark, location, files, options, purpose);
          case "workbook" -> WorkbookTable.open(spark, location, files, options);
          default -> TypedTable.open(spark, location, listing, format, options, purpose, inUse);
        };
    table.warnings().addAll(listing.warnings);
    return table;
  }

  /**
   * Reads only the header of a local delimited file, without starting Spark. The result is empty
   * for any other kind of table, and whenever the start of the file is ambiguous. {@link #open}
   * handles those cases.
   */
  public static Optional<Table> headerOfLocalText(String location, ReadOptions options) {
    if (!location.matches("(?i)[^*?\\[{\\\\]*\\.(csv|tsv|txt)") || !new File(location).isFile()) {
      return Optional.empty();
    }
    try (InputStream in = new FileInputStream(location)) {
      byte[] head = in.readNBytes(TextLayout.HEAD_BYTES);
      String start = new String(head, StandardCharsets.ISO_8859_1);
      // Require plain ASCII. Other bytes could be compressed data, or text in an encoding that only
      // later bytes reveal.
      boolean plain = start.lines().limit(PLAIN_LINES).allMatch(line -> line.matches("[\\t -~]*"));
      TextLayout layout =
          plain && options.encoding() == null && format(head, options, location).equals("text")
              ? TextLayout.detect(head, StandardCharsets.UTF_8, options, location)
              : null;
      return Optional.ofNullable(layout)
          .filter(
              found ->
                  !found.header().names().isEmpty()
                      && String.join("", found.header().names()).matches("[ -~]*")
                      && Set.copyOf(found.header().names()).size() == found.header().names().size())
          .map(
              found ->
                  new Table(
                      location,
                      found
                          .header()
                          .schema(new InputFile(location, location, head.length, Map.of())),
                      positions -> {
                        throw new IllegalStateException("Only the header was read.");
                      },
                      options,
                      found.dialect().separator(),
                      "text",
                      new ArrayList<>()));
    } catch (IOException | BadInputException doubt) {
      return Optional.empty();
    }
  }

  /**
   * Creates an empty table for a JSON file without objects. Such a file names no columns, so the
   * table gets those that the model uses.
   */
  private static Table withoutRows(
      SparkSession spark, String location, ReadOptions options, List<String> inUse) {
    StructType schema =
        DataTypes.createStructType(
            inUse.stream()
                .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                .toList());
    JavaRDD<TableRow> none = JavaSparkContext.fromSparkContext(spark.sparkContext()).emptyRDD();
    return new Table(location, schema, positions -> none, options, '\0', "JSON", new ArrayList<>());
  }

  public static Table open(SparkSession spark, String location, ReadOptions options) {
    return open(spark, location, options, Purpose.SUMMARISE);
  }

  static BadInputException empty(String location) {
    return new BadInputException(location + " is empty. Give a table with a header and rows.");
  }

  static BadInputException damaged(String file, Exception cause) {
    return new BadInputException(
        file + " is cut short or damaged. Copy or export it again.", cause);
  }

  static String format(byte[] head, ReadOptions options, String location) {
    String start = new String(head, StandardCharsets.ISO_8859_1);
    // A CSV header may begin with "ORCID", so the magic bytes count only if the file also has
    // control bytes.
    boolean binary = start.chars().limit(512).anyMatch(c -> c < '\t');
    if (start.startsWith("PK\3\4")) {
      return "workbook";
    } else if (start.startsWith("\320\317\21\340")) {
      throw new BadInputException(
          location
              + " is an .xls workbook, or one with a password. Save it as .xlsx without a password,"
              + " or as CSV.");
    } else if (binary && start.startsWith("PAR1")) {
      return "Parquet";
    } else if (binary && start.startsWith("ORC")) {
      return "ORC";
    }
    Charset charset =
        options.encoding() != null
            ? Charsets.named(options.encoding())
            : Charsets.byMarkOrZeros(head);
    return JsonTable.matches(charset == null ? start : new String(head, charset), options)
        ? "JSON"
        : "text";
  }

  static void requireDistinctNames(Table table) {
    if (table.schema().size() > Table.MAX_COLUMNS) {
      throw new BadInputException(
          table.location()
              + " has "
              + table.schema().size()
              + " columns, and the limit is "
              + Table.MAX_COLUMNS
              + ". Keep only those you need.");
    }
    Set<String> seen = new HashSet<>();
    for (String name : table.columns()) {
      if (!seen.add(name)) {
        throw BadInputException.of(
            "The header of %s names %s twice. Rename one of the columns, or give %s if the first"
                + " row is data.",
            table.location(), Cells.quote(name), Option.NO_HEADER);
      }
    }
  }
}
