package coupledml.testing;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** The local disk, on which one chosen step fails. */
public final class FaultyFileSystem extends FilterFileSystem {
  /** How a step fails. */
  public enum Fault {
    THROWS,
    RETURNS_FALSE,
    /** Every later step fails too, so that nothing is cleaned up. */
    KILLS,
    /** The same, where a rename copies and then deletes each file in a step of its own. */
    KILLS_ON_OBJECT_STORE
  }

  private final Fault fault;
  private int stepsLeft;
  private String zone;

  public FaultyFileSystem(Fault fault, int step) throws IOException {
    super(new Disk());
    fs.initialize(URI.create("file:///"), new Configuration(false));
    setConf(fs.getConf());
    this.fault = fault;
    this.stepsLeft = step;
  }

  /** Without Hadoop's native library, each change of permissions would start a process. */
  public static class Disk extends RawLocalFileSystem {
    @Override
    public void setPermission(Path path, FsPermission permission) {}
  }

  /** Makes a folder the root of an encryption zone, which no rename enters or leaves. */
  public FaultyFileSystem withZone(String root) {
    zone = root + "/";
    return this;
  }

  public boolean hasFailed() {
    return stepsLeft < 0;
  }

  private boolean step() throws IOException {
    stepsLeft--;
    boolean dead = fault == Fault.KILLS || fault == Fault.KILLS_ON_OBJECT_STORE;
    if (stepsLeft == -1 ? fault != Fault.RETURNS_FALSE : stepsLeft < 0 && dead) {
      throw new IOException("injected");
    }
    return stepsLeft != -1;
  }

  private void stepOrThrow() throws IOException {
    if (!step()) {
      throw new IOException("injected");
    }
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (zone != null
        && file(from).getPath().startsWith(zone) != file(to).getPath().startsWith(zone)) {
      throw new IOException(from + " can't be moved into or out of an encryption zone.");
    }
    if (fault != Fault.KILLS_ON_OBJECT_STORE) {
      return step() && super.rename(from, to);
    }
    copy(file(from), file(to));
    return delete(from, true);
  }

  private void copy(File from, File to) throws IOException {
    step();
    Files.copy(from.toPath(), to.toPath());
    for (File child : children(from)) {
      copy(child, new File(to, child.getName()));
    }
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (fault == Fault.KILLS_ON_OBJECT_STORE && recursive) {
      for (File child : children(file(path))) {
        delete(new Path(child.toURI()), true);
      }
    }
    return step() && super.delete(path, recursive);
  }

  private static File file(Path path) {
    return new File(path.toUri().getPath());
  }

  private static List<File> children(File folder) {
    return folder.isDirectory() ? Arrays.stream(folder.listFiles()).sorted().toList() : List.of();
  }

  @Override
  public boolean mkdirs(Path path) throws IOException {
    return step() && fs.mkdirs(path);
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    stepOrThrow();
    return super.listStatus(path);
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    stepOrThrow();
    return super.open(path, buffer);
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
    stepOrThrow();
    super.create(path, permission, overwrite, buffer, copies, block, progress).close();
    stepOrThrow(); // The file exists, and is empty.
    return super.create(path, permission, true, buffer, copies, block, progress);
  }
}
