package coupledml.cluster;

import coupledml.BadInputException;
import coupledml.model.format.Folder;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.spark.sql.SparkSession;

/** A folder at any path that Spark can reach. */
public record HadoopFolder(FileSystem files, Path path) implements Folder {
  private static final int MOST_LINKS = 40; // The same limit as in Linux.

  public static HadoopFolder of(SparkSession spark, String location) throws IOException {
    return of(configuration(spark), location);
  }

  public static HadoopFolder of(Configuration hadoop, String location) throws IOException {
    Path path = location.matches("(?s)[^/]*:[^/].*") ? literal(location) : new Path(location);
    return new HadoopFolder(path.getFileSystem(hadoop), path);
  }

  /** The cluster's Hadoop settings with the session's on top, as Spark's own readers see them. */
  public static Configuration configuration(SparkSession spark) {
    return spark.sessionState().newHadoopConf();
  }

  /**
   * Creates a path from a name that may contain a colon. Hadoop would otherwise parse the part
   * before the colon as a scheme.
   */
  private static Path literal(String relative) {
    return new Path(null, null, relative);
  }

  /** The same place, without Hadoop's checksum files. */
  public HadoopFolder raw() {
    return files instanceof ChecksumFileSystem checked
        ? new HadoopFolder(checked.getRawFileSystem(), path)
        : this;
  }

  /** Returns the fully qualified path. For a local path, symbolic links are resolved. */
  public Path resolved() throws IOException {
    // Converting to a string drops a trailing slash, with which the path's name would be empty.
    return files.makeQualified(
        new Path(
            raw().files() instanceof RawLocalFileSystem local
                ? followed(local.pathToFile(path))
                : files.makeQualified(path).toString()));
  }

  /**
   * Resolves symbolic links. {@code getCanonicalPath} alone does not follow a link whose target
   * does not exist yet.
   */
  private static String followed(File file) throws IOException {
    File place = file.getAbsoluteFile();
    for (int links = 0; Files.isSymbolicLink(place.toPath()); links++) {
      if (links == MOST_LINKS) {
        throw new BadInputException(file + " is a loop of symbolic links. Give another name.");
      }
      place = place.toPath().resolveSibling(Files.readSymbolicLink(place.toPath())).toFile();
    }
    return place.getCanonicalPath();
  }

  @Override
  public HadoopFolder child(String name) {
    return new HadoopFolder(files, new Path(path, literal(name)));
  }

  @Override
  public List<String> names() throws IOException {
    try {
      if (!files.exists(path) || !files.getFileStatus(path).isDirectory()) {
        return List.of();
      }
      return Arrays.stream(files.listStatus(path))
          .map(status -> status.getPath().getName())
          .sorted()
          .toList();
    } catch (FileNotFoundException e) {
      if (files.exists(path)) {
        throw e;
      }
      return List.of(); // An object store may drop an empty folder at any moment.
    }
  }

  @Override
  public byte[] read(String name) throws IOException {
    Path file = child(name).path();
    CompressionCodec codec = new CompressionCodecFactory(files.getConf()).getCodec(file);
    try (InputStream stored = files.open(file);
        InputStream in = codec == null ? stored : codec.createInputStream(stored)) {
      return in.readAllBytes();
    }
  }

  @Override
  public void write(String name, byte[] content) throws IOException {
    try (OutputStream out = files.create(child(name).path())) {
      out.write(content);
    }
  }

  @Override
  public String location() {
    return path.toString();
  }
}
