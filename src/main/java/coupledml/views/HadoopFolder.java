package coupledml.views;

import coupledml.model.format.Folder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** A folder at any path that Spark can reach. */
public record HadoopFolder(FileSystem files, Path path) implements Folder {

  public static HadoopFolder of(SparkSession spark, String location) throws IOException {
    Path path = new Path(location);
    return new HadoopFolder(path.getFileSystem(configuration(spark)), path);
  }

  /** The cluster's Hadoop settings with the session's on top, as Spark's own readers see them. */
  public static Configuration configuration(SparkSession spark) {
    return spark.sessionState().newHadoopConf();
  }

  @Override
  public HadoopFolder child(String name) {
    return new HadoopFolder(files, new Path(path, name));
  }

  @Override
  public List<String> names() throws IOException {
    if (!files.exists(path) || !files.getFileStatus(path).isDirectory()) {
      return List.of();
    }
    return Arrays.stream(files.listStatus(path))
        .map(status -> status.getPath().getName())
        .sorted()
        .toList();
  }

  @Override
  public byte[] read(String name) throws IOException {
    try (InputStream in = files.open(new Path(path, name))) {
      return in.readAllBytes();
    }
  }

  @Override
  public void write(String name, byte[] content) throws IOException {
    try (OutputStream out = files.create(new Path(path, name))) {
      out.write(content);
    }
  }

  @Override
  public String location() {
    return path.toString();
  }
}
