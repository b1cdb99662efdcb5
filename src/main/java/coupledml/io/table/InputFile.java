package coupledml.io.table;

import coupledml.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.jspecify.annotations.Nullable;

/**
 * One file of a table.
 *
 * @param name what messages call it
 * @param partitions the columns that its folders name, as in {@code year=2024/}
 */
record InputFile(String path, String name, long length, Map<String, String> partitions)
    implements Serializable {
  private static final int GZIP_FIRST = 0x1F;
  private static final int GZIP_SECOND = 0x8B;

  /** The file or folder at a path, or those that a glob matches and that are not hidden. */
  static List<FileStatus> matches(String location, Configuration hadoop) throws IOException {
    Path root = new Path(location);
    FileSystem files = root.getFileSystem(hadoop);
    if (files.exists(root)) {
      return List.of(files.getFileStatus(root));
    }
    FileStatus[] all = files.globStatus(root);
    List<String> spelledOut = names(files.makeQualified(root)).toList();
    List<FileStatus> matches =
        Arrays.stream(all == null ? new FileStatus[0] : all)
            .filter(
                match ->
                    names(match.getPath())
                        .allMatch(name -> !isHidden(name) || spelledOut.contains(name)))
            .toList();
    if (matches.isEmpty()) {
      throw new BadInputException("There is no file or folder " + location + ". Check the path.");
    }
    return matches;
  }

  private static Stream<String> names(Path path) {
    return Stream.iterate(path, Objects::nonNull, Path::getParent).map(Path::getName);
  }

  /**
   * Returns whether a file is to be ignored. These are the markers and unfinished output that Spark
   * ignores, and the lock file of an open workbook.
   */
  private static boolean isHidden(String name) {
    return (name.startsWith("_") && !name.contains("="))
        || name.startsWith(".")
        || name.startsWith("~$")
        || name.endsWith("._COPYING_");
  }

  /** Sees each folder that is listed, with the names of all its children. */
  interface FolderVisitor {
    void visit(Path folder, List<String> children) throws IOException;
  }

  /** The non-empty files at or below one match, in the order of their names. */
  static List<InputFile> list(
      FileSystem files, FileStatus match, String name, FolderVisitor visitor) throws IOException {
    List<InputFile> found = new ArrayList<>();
    collect(files, match, name, Map.of(), visitor, found);
    return found;
  }

  private static void collect(
      FileSystem files,
      FileStatus status,
      String name,
      Map<String, String> partitions,
      FolderVisitor visitor,
      List<InputFile> found)
      throws IOException {
    if (!status.isDirectory()) {
      if (status.getLen() > 0) {
        found.add(new InputFile(status.getPath().toString(), name, status.getLen(), partitions));
      }
      return;
    }
    FileStatus[] children = files.listStatus(status.getPath());
    Arrays.sort(children, Comparator.comparing(child -> child.getPath().getName()));
    visitor.visit(
        status.getPath(), Arrays.stream(children).map(child -> child.getPath().getName()).toList());
    for (FileStatus child : children) {
      String childName = child.getPath().getName();
      Map<String, String> inner = new LinkedHashMap<>(partitions);
      int equals = childName.indexOf('=');
      if (child.isDirectory() && equals > 0) {
        inner.put(childName.substring(0, equals), partitionValue(childName.substring(equals + 1)));
      }
      if (!isHidden(childName)) {
        collect(files, child, name + "/" + childName, inner, visitor, found);
      }
    }
  }

  private static String partitionValue(String escaped) {
    return escaped.equals("__HIVE_DEFAULT_PARTITION__")
        ? ""
        : Pattern.compile("%(\\p{XDigit}{2})")
            .matcher(escaped)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  /**
   * Creates a row of this file, with its fields in the table's column order followed by its
   * partition values.
   */
  TableRow row(int[] sources, IntFunction<Object> fields, long line, boolean afterEmptyRow) {
    Object[] cells = new Object[sources.length + partitions.size()];
    int next = 0;
    for (int source : sources) {
      cells[next++] = fields.apply(source);
    }
    for (String value : partitions.values()) {
      cells[next++] = value;
    }
    return new TableRow(cells, null, name, line, afterEmptyRow);
  }

  /** Returns the first bytes of the decompressed content. */
  byte[] head(int bytes, Configuration hadoop) throws IOException {
    try (InputStream in = open(hadoop)) {
      return in.readNBytes(bytes);
    }
  }

  /** The bytes as they are stored, from an offset on. */
  FSDataInputStream openAt(long offset, Configuration hadoop) throws IOException {
    Path file = new Path(path);
    FSDataInputStream in = file.getFileSystem(hadoop).open(file);
    in.seek(offset);
    return in;
  }

  /**
   * Opens the decompressed content. Gzip is detected from the first bytes, and other codecs from
   * the file's extension.
   */
  InputStream open(Configuration hadoop) throws IOException {
    if (isGzip(hadoop)) {
      return new GZIPInputStream(openAt(0, hadoop), 1 << 16);
    }
    CompressionCodec codec = codec(hadoop);
    return codec == null ? openAt(0, hadoop) : codec.createInputStream(openAt(0, hadoop));
  }

  boolean isCompressed(Configuration hadoop) throws IOException {
    return isGzip(hadoop) || codec(hadoop) != null;
  }

  private @Nullable CompressionCodec codec(Configuration hadoop) {
    return path.endsWith(".gz")
        ? null
        : new CompressionCodecFactory(hadoop).getCodec(new Path(path));
  }

  private boolean isGzip(Configuration hadoop) throws IOException {
    try (InputStream in = openAt(0, hadoop)) {
      return in.read() == GZIP_FIRST && in.read() == GZIP_SECOND;
    }
  }
}
