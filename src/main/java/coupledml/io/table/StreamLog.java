package coupledml.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.BadInputException;
import coupledml.cluster.HadoopFolder;
import java.io.IOException;
import java.net.URI;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/**
 * Reads the commit log of a streaming query's output. Spark's own reader cannot be used, because it
 * ignores the log if the folder's path contains a glob character, even an escaped one.
 *
 * <p>The log has one file for each batch, named by the batch's number. A file whose name ends in
 * {@code .compact} also covers all earlier batches. Each file has a version line, followed by one
 * line of JSON for each data file.
 */
final class StreamLog {
  private static final String COMPACT = ".compact";

  private StreamLog() {}

  /**
   * Returns the names of the committed files. The names are unique, and unlike the full paths in
   * the log they stay valid if the folder is moved.
   */
  static Set<String> committed(HadoopFolder sink) throws IOException {
    HadoopFolder log = sink.child(TableLog.STREAM.subfolder);
    Set<String> batches = new HashSet<>(log.names());
    long latest =
        batches.stream()
            .filter(name -> name.matches("\\d{1,18}(\\.compact)?"))
            .mapToLong(name -> Long.parseLong(name.replace(COMPACT, "")))
            .max()
            .orElse(-1);
    Set<String> names = new HashSet<>();
    for (long batch = latest; batch >= 0; batch--) {
      if (batches.contains(batch + COMPACT)) {
        names.addAll(filesOf(log, batch + COMPACT));
        break;
      }
      names.addAll(filesOf(log, Long.toString(batch)));
    }
    return names;
  }

  private static List<String> filesOf(HadoopFolder log, String batch) {
    try {
      List<String> lines = new String(log.read(batch), UTF_8).lines().toList();
      if (!lines.get(0).equals("v1")) {
        throw new IOException("The log's version is not v1.");
      }
      return lines.stream()
          .skip(1)
          .map(line -> fileName(JsonParser.parseString(line).getAsJsonObject()))
          .toList();
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          "The stream's log "
              + log.child(batch).location()
              + " is missing or damaged, or cannot be read, so the committed files are not known."
              + " Restore it, or copy the files that you want to another folder.",
          e);
    }
  }

  private static String fileName(JsonObject entry) {
    return new Path(URI.create(entry.get("path").getAsString())).getName();
  }
}
