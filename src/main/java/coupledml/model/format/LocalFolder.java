package coupledml.model.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A folder on this machine. */
public record LocalFolder(Path path) implements Folder {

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
    return Files.readAllBytes(path.resolve(name));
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
