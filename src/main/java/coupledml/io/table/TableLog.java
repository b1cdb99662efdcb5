package coupledml.io.table;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/** The table formats in which a log determines which files are current. */
public enum TableLog {
  DELTA("Delta table", "_delta_log"),
  ICEBERG("Iceberg table", "metadata"),
  HUDI("Hudi table", ".hoodie"),
  STREAM("stream's output", "_spark_metadata");

  /** What messages call such a folder. */
  final String title;

  /** The subfolder that holds the log. */
  final String subfolder;

  TableLog(String title, String subfolder) {
    this.title = title;
    this.subfolder = subfolder;
  }

  /** The log in a folder whose children have these names, if there is one. */
  public static @Nullable TableLog among(FileSystem files, Path folder, List<String> children)
      throws IOException {
    for (TableLog log : values()) {
      if (children.contains(log.subfolder) && log.isIn(files, folder)) {
        return log;
      }
    }
    return null;
  }

  /**
   * Like {@link #among}, but without listing the folder, which may be huge or unreadable for this
   * user.
   */
  static @Nullable TableLog in(FileSystem files, Path folder) throws IOException {
    try {
      for (TableLog log : values()) {
        if (log.isIn(files, folder)) {
          return log;
        }
      }
      return null;
    } catch (AccessControlException | AccessDeniedException closed) {
      return null;
    }
  }

  private boolean isIn(FileSystem files, Path folder) throws IOException {
    Path log = new Path(folder, subfolder);
    return files.exists(log)
        && (this != ICEBERG
            || Arrays.stream(files.listStatus(log))
                .anyMatch(
                    file -> file.getPath().getName().matches(".*\\.metadata\\.json(\\.gz)?")));
  }

  /** Whether the table's writer could have made the file at this path below its folder. */
  boolean mayHaveWritten(String relative) {
    return relative.matches(
        this == STREAM ? "([^/]*=[^/]*/)*part-[^/]*" : ".*\\.(parquet|orc|avro)");
  }
}
