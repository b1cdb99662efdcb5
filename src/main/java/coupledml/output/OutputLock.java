package coupledml.output;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.cluster.HadoopFolder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Lets one run at a time move files into or out of an output's place. It is held only for those
 * moves, so that a run which is killed while it computes blocks nobody.
 *
 * <p>On a local disk it is the operating system's lock on a file, which ends with its process.
 * Elsewhere it is the existence of that file, which a killed run leaves for the user to delete.
 */
final class OutputLock implements Closeable {
  /** Makes S3A, from Hadoop 3.4.2, ask the store itself to refuse a name that is taken. */
  private static final String CONDITIONAL_CREATE = "fs.option.create.conditional.overwrite";

  /** Closing a second channel to a file would release this process's lock on it. */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final HadoopFolder file;
  private final @Nullable Path local;
  private @Nullable FileChannel channel;

  /**
   * Takes the lock, or refuses the run.
   *
   * @param output the option and its value, for the message
   */
  OutputLock(HadoopFolder file, Finding output) throws IOException {
    this.file = file;
    this.local = LocalDisk.file(file.files(), file.path());
    if (!(local == null ? createRemote() : lockLocal(local))) {
      throw BadInputException.of(
          "Another run is writing %s. Give another name, or wait for it. If that run was killed,"
              + " delete %s and run again.",
          output, file.location());
    }
  }

  private boolean createRemote() throws IOException {
    try {
      FSDataOutputStreamBuilder<?, ?> builder = file.files().createFile(file.path());
      builder.overwrite(false).recursive().opt(CONDITIONAL_CREATE, "true").build().close();
      return true;
    } catch (IOException e) {
      // File systems report a name that is taken by different exceptions.
      if (e instanceof org.apache.hadoop.fs.FileAlreadyExistsException
          || file.files().exists(file.path())) {
        return false;
      }
      throw e;
    }
  }

  private boolean lockLocal(Path path) throws IOException {
    if (!HELD_HERE.add(path)) {
      return false;
    }
    boolean locked = false;
    try {
      boolean created = createLocal(path);
      Object opened = identity(path);
      channel = FileChannel.open(path, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
      // The last holder may have deleted the file that we opened, and a third run made a new one.
      locked = tryLock(channel, created) && Objects.equals(opened, identity(path));
      return locked;
    } catch (NoSuchFileException justReleased) {
      return false;
    } catch (AccessDeniedException e) {
      if (Files.exists(path)) {
        return false; // It is another user's.
      }
      throw e;
    } finally {
      if (!locked) {
        releaseLocal(path);
      }
    }
  }

  private static boolean createLocal(Path path) throws IOException {
    try {
      Files.createFile(path);
      return true;
    } catch (FileAlreadyExistsException e) {
      return false;
    }
  }

  /** On a network disk that has no locks, the run that created the file holds it. */
  private static boolean tryLock(FileChannel channel, boolean created) {
    try {
      return channel.tryLock() != null;
    } catch (IOException unsupported) {
      return created;
    }
  }

  private static @Nullable Object identity(Path path) throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
  }

  private void releaseLocal(Path path) throws IOException {
    try {
      if (channel != null) {
        channel.close();
      }
    } finally {
      HELD_HERE.remove(path);
    }
  }

  @Override
  public void close() throws IOException {
    boolean interrupted = Thread.interrupted(); // It would stop a remote deletion.
    try {
      if (local == null) {
        file.files().delete(file.path(), false);
      } else {
        Files.deleteIfExists(local);
      }
    } finally {
      if (local != null) {
        releaseLocal(local);
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
