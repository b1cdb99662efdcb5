package coupledml.table;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.views.HadoopFolder;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** Opens a table of any supported format. The format is told by the content, not by the name. */
public final class TableReader {
  private static final int MAGIC_BYTES = 512;

  private TableReader() {}

  /** What the rows are for. To be copied they keep their order, and as text also their spelling. */
  public enum Purpose {
    SUMMARISE,
    COPY,
    COPY_AS_TEXT
  }

  public static Table open(
      SparkSession spark, String location, ReadOptions options, Purpose purpose) {
    Configuration hadoop = HadoopFolder.configuration(spark);
    try {
      List<InputFile> files = InputFile.list(location, hadoop);
      if (files.isEmpty()) {
        throw empty(location);
      }
      String start;
      try (InputStream in = files.get(0).open(hadoop)) {
        start = new String(in.readNBytes(MAGIC_BYTES), StandardCharsets.ISO_8859_1);
      }
      if (start.startsWith("PK\3\4") || start.startsWith("\320\317\21\340")) {
        throw new BadInputException(
            location + " is a spreadsheet or a zip archive. Save the table as CSV, or unpack it.");
      }
      String format = format(start);
      Table table =
          format.equals("text")
              ? DelimitedTable.open(spark, location, files, options)
              : TypedTable.open(spark, location, files, format, options, purpose);
      requireDistinctNames(table);
      return table;
    } catch (EOFException | ZipException e) {
      throw damaged(location, e);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + location + ": " + e.getMessage(), e);
    }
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

  private static String format(String start) {
    // A header may begin with ORCID, but only a binary file has control bytes.
    boolean binary = start.chars().anyMatch(c -> c < '\t');
    if (binary && start.startsWith("PAR1")) {
      return "parquet";
    } else if (binary && start.startsWith("ORC")) {
      return "orc";
    }
    return Pattern.compile("(?:\357\273\277)?\\s*(?:\\[\\s*)?\\{\\s*[\"}]")
            .matcher(start)
            .lookingAt()
        ? "json"
        : "text";
  }

  private static void requireDistinctNames(Table table) {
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
        throw new BadInputException(
            "The header of "
                + table.location()
                + " names "
                + Cells.quote(name)
                + " twice. Rename one of the columns, or give --no-header if the first row is"
                + " data.");
      }
    }
  }
}
