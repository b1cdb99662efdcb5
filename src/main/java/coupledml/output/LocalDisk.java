package coupledml.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.jspecify.annotations.Nullable;

/**
 * Access to the parts of a local Unix file system that Hadoop hides, such as the umask and mount
 * points.
 */
final class LocalDisk {
  private static final boolean UNIX =
      FileSystems.getDefault().supportedFileAttributeViews().contains("unix");
  private static final Path MOUNTS = Path.of("/proc/self/mounts");
  private static final Pattern OCTAL_ESCAPE = Pattern.compile("\\\\([0-7]{3})");

  private LocalDisk() {}

  /** Returns the local path of a file on a Unix file system, or null if the file is elsewhere. */
  static @Nullable Path file(FileSystem files, org.apache.hadoop.fs.Path path) {
    if (UNIX && files instanceof RawLocalFileSystem local) {
      return local.pathToFile(path).toPath();
    }
    return UNIX && "file".equals(files.getUri().getScheme())
        ? Path.of(path.toUri().getPath())
        : null;
  }

  /**
   * Tries to rename a file, and returns whether that worked. A local file is renamed atomically or
   * not at all, whereas Hadoop would fall back on copying between mounts.
   */
  static boolean tryRename(
      FileSystem files, org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to) {
    Path source = file(files, from);
    Path target = file(files, to);
    try {
      if (source == null || target == null || !(files instanceof RawLocalFileSystem)) {
        return files.rename(from, to);
      }
      Files.move(source, target, StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (IOException refused) {
      return false;
    }
  }

  /** The mount points at or below a path. Only Linux lists them. */
  static List<Path> mountsIn(Path root) throws IOException {
    if (!Files.isReadable(MOUNTS)) {
      return List.of();
    }
    return new String(Files.readAllBytes(MOUNTS), UTF_8)
        .lines()
        .map(line -> unescaped(line.split(" ", -1)[1]))
        .filter(mount -> (mount + "/").startsWith(root + "/"))
        .map(Path::of)
        .toList();
  }

  private static String unescaped(String field) {
    return OCTAL_ESCAPE
        .matcher(field)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 8))));
  }
}
