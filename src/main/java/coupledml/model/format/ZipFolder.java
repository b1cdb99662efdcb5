package coupledml.model.format;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** A folder in memory that can be converted to and from a ZIP archive. */
public final class ZipFolder implements Folder {
  private final SortedMap<String, byte[]> files;
  private final String prefix;

  public ZipFolder() {
    this(new TreeMap<>(), "");
  }

  private ZipFolder(SortedMap<String, byte[]> files, String prefix) {
    this.files = files;
    this.prefix = prefix;
  }

  public static ZipFolder of(byte[] archive) throws IOException {
    ZipFolder root = new ZipFolder();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(archive))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        if (!entry.isDirectory()) {
          root.write(entry.getName(), in.readAllBytes());
        }
      }
    }
    return root;
  }

  public byte[] toArchive() throws IOException {
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(archive)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        out.putNextEntry(new ZipEntry(file.getKey()));
        out.write(file.getValue());
      }
    }
    return archive.toByteArray();
  }

  @Override
  public Folder child(String name) {
    return new ZipFolder(files, prefix + name + "/");
  }

  @Override
  public List<String> names() {
    return files.keySet().stream()
        .filter(path -> path.startsWith(prefix))
        .map(path -> path.substring(prefix.length()).replaceFirst("/.*", ""))
        .distinct()
        .sorted()
        .toList();
  }

  @Override
  public byte[] read(String name) throws IOException {
    byte[] content = files.get(prefix + name);
    if (content == null) {
      throw new FileNotFoundException(prefix + name);
    }
    return content;
  }

  @Override
  public void write(String name, byte[] content) {
    files.put(prefix + name, content);
  }

  @Override
  public String location() {
    return ("the archive/" + prefix).replaceFirst("/$", "");
  }
}
