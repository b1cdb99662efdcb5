package coupledml.testing;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * A folder of the local disk as the store {@code remote:}, which the code under test cannot tell to
 * be local. As on HDFS, a rename replaces no file, and moves into a folder that exists.
 */
public class RemoteFileSystem extends FileSystem {
  private final RawLocalFileSystem disk = new FaultyFileSystem.Disk();

  /** As on SeaweedFS, a folder exists only while there is a file below it. */
  public static class WithoutEmptyFolders extends RemoteFileSystem {
    @Override
    protected boolean isVisible(File file) {
      File[] children = file.listFiles();
      return children == null
          ? file.exists()
          : java.util.Arrays.stream(children).anyMatch(this::isVisible);
    }
  }

  @Override
  public void initialize(URI name, Configuration settings) throws IOException {
    super.initialize(name, settings);
    setConf(settings);
    disk.initialize(URI.create("file:///"), settings);
  }

  protected boolean isVisible(File file) {
    return file.exists();
  }

  /** Called before each operation that changes something. */
  protected void beforeChange() throws IOException {}

  /** Called before bytes are added to a file. */
  protected void beforeWrite(Path file) throws IOException {}

  private static File file(Path path) {
    return new File(path.toUri().getPath());
  }

  private static Path local(Path path) {
    return new Path(file(path).toURI());
  }

  @Override
  public URI getUri() {
    return URI.create("remote:///");
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    File file = file(path);
    if (!isVisible(file)) {
      throw new FileNotFoundException("No such file or directory: " + path);
    }
    return new FileStatus(
        file.length(), file.isDirectory(), 1, 1 << 25, file.lastModified(), makeQualified(path));
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    FileStatus status = getFileStatus(path);
    if (status.isFile()) {
      return new FileStatus[] {status};
    }
    java.util.List<FileStatus> found = new java.util.ArrayList<>();
    for (File child : file(path).listFiles(this::isVisible)) {
      found.add(getFileStatus(new Path(path, child.getName())));
    }
    return found.toArray(FileStatus[]::new);
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    return disk.open(local(path), buffer);
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int buffer,
      short copies,
      long block,
      Progressable progress)
      throws IOException {
    beforeChange();
    OutputStream out = disk.create(local(path), overwrite);
    return new FSDataOutputStream(
        new java.io.FilterOutputStream(out) {
          @Override
          public void write(int value) throws IOException {
            beforeWrite(path);
            out.write(value);
          }
        },
        null);
  }

  @Override
  public FSDataOutputStream append(Path path, int buffer, Progressable progress) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    beforeChange();
    Path target = exists(to) && file(to).isDirectory() ? new Path(to, from.getName()) : to;
    if (!exists(from) || exists(target)) {
      return false;
    }
    disk.delete(local(target), true); // It may be a folder that is not visible.
    Files.createDirectories(file(target).toPath().getParent());
    return file(from).renameTo(file(target));
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    beforeChange();
    return disk.delete(local(path), recursive);
  }

  @Override
  public boolean mkdirs(Path path, FsPermission permission) throws IOException {
    beforeChange();
    return disk.mkdirs(local(path));
  }

  @Override
  public void setWorkingDirectory(Path path) {}

  @Override
  public Path getWorkingDirectory() {
    return new Path("remote:///");
  }
}
