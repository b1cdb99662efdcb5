package coupledml.io.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * A delimited file that is read on the driver, because starting Spark would take longer than all
 * the work on it. The reader is the one that Spark's tasks use.
 */
public final class SmallTextFile implements Table.Source {
  /** The rows of such a file take some tens of megabytes as objects. */
  private static final long MOST_BYTES = 1 << 20;

  private final DelimitedReader reader;
  private final Configuration hadoop;
  private @Nullable List<TableRow> rows;

  SmallTextFile(DelimitedReader reader, Configuration hadoop) {
    this.reader = reader;
    this.hadoop = hadoop;
  }

  /**
   * Whether the location is one such file. Where something is wrong with it, the answer is no, and
   * the usual reader gives the error.
   */
  public static boolean isAt(String location, ReadOptions options, Configuration hadoop) {
    try {
      List<FileStatus> matches = InputFile.matches(location, hadoop);
      if (matches.size() != 1 || !matches.get(0).isFile() || matches.get(0).getLen() > MOST_BYTES) {
        return false;
      }
      List<InputFile> files = new Listing(location, matches, hadoop).files;
      if (files.size() != 1 || files.get(0).isCompressed(hadoop)) {
        return false;
      }
      byte[] head = files.get(0).head(TableReader.HEAD_BYTES, hadoop);
      return !JsonTable.hasNoObjects(location, head)
          && TableReader.format(head, options, location).equals("text");
    } catch (IOException | IllegalArgumentException doubt) {
      return false;
    }
  }

  @Override
  public Optional<List<TableRow>> rowsOnDriver() {
    if (rows == null) {
      try {
        rows = reader.allRows(hadoop);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return Optional.of(rows);
  }

  @Override
  public JavaRDD<TableRow> rows(int[] positions) {
    throw new UnsupportedOperationException("These rows stay on the driver.");
  }
}
