package coupledml.model.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** A folder on this machine. */
public record LocalFolder(Path path) implements Folder {
  /** Thrown for a file that may be intact, but is compressed with a codec that only Hadoop has. */
  static final class UnknownCodecException extends IOException {
    private static final long serialVersionUID = 1L;

    UnknownCodecException(String message) {
      super(message);
    }
  }

  @Override
  public Folder child(String name) {
    return new LocalFolder(path.resolve(name));
  }

  @Override
  public List<String> names() throws IOException {
    if (!Files.isDirectory(path)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(path)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    }
  }

  @Override
  public byte[] read(String name) throws IOException {
    try (InputStream file = Files.newInputStream(path.resolve(name));
        InputStream in = unpacked(file, name)) {
      return in.readAllBytes();
    }
  }

  private InputStream unpacked(InputStream file, String name) throws IOException {
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "gz" -> new GZIPInputStream(file);
      case "deflate" -> new InflaterInputStream(file);
      case "bz2", "snappy", "lz4", "lzo", "lzo_deflate", "zst" ->
          throw new UnknownCodecException(
              path.resolve(name)
                  + " is compressed in a way that needs Spark. Save the pipeline with"
                  + " mapreduce.output.fileoutputformat.compress=false, or save its last stage"
                  + " alone.");
      default -> file;
    };
  }

  @Override
  public void write(String name, byte[] content) throws IOException {
    Files.write(Files.createDirectories(path).resolve(name), content);
  }

  @Override
  public String location() {
    return path.toString();
  }
}
