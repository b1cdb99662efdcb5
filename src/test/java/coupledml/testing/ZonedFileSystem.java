package coupledml.testing;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local disk as the remote store {@code zoned:}, on which a folder whose name starts with
 * "zone" is the root of an encryption zone. As on HDFS, nothing can be renamed into or out of one.
 */
public final class ZonedFileSystem extends FilterFileSystem {
  public ZonedFileSystem() {
    super(new Disk());
  }

  /** Hadoop's own status can read permissions only under {@code file:}. */
  private static final class Disk extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("zoned:///");
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
      FileStatus status = super.getFileStatus(path);
      PosixFileAttributes found =
          Files.readAttributes(pathToFile(path).toPath(), PosixFileAttributes.class);
      return new FileStatus(
          status.getLen(),
          status.isDirectory(),
          1,
          status.getBlockSize(),
          status.getModificationTime(),
          0,
          FsPermission.valueOf("-" + PosixFilePermissions.toString(found.permissions())),
          found.owner().getName(),
          found.group().getName(),
          status.getPath());
    }
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (!zone(from).equals(zone(to))) {
      throw new IOException(from + " can't be moved into or out of an encryption zone.");
    }
    return super.rename(from, to);
  }

  private static String zone(Path path) {
    Path parent = path.getParent();
    if (parent == null) {
      return "";
    }
    return parent.getName().startsWith("zone") ? parent.toUri().getPath() : zone(parent);
  }
}
