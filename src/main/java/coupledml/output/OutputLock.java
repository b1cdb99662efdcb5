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
 * A lock that lets only one run at a time move files into or out of an output location. It is held
 * only during those moves, so a run that is killed while it computes does not block others.
 *
 * <p>On a local disk it is an operating-system lock on a file, which is released when the process
 * ends. On other file systems the lock is held as long as the file exists, so the user must delete
 * the file after a run was killed.
 */
final class OutputLock implements Closeable {
  /**
   * Makes S3A, from Hadoop 3.4.2 on, use a conditional write, which the store rejects if the name
   * exists.
   */
  private static final String CONDITIONAL_CREATE = "fs.option.create.conditional.overwrite";

  /**
   * The lock files that this process holds. They must not be opened again, because closing a second
   * channel would release the lock.
   */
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
      // File systems throw different exceptions when the file already exists.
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
        return false; // The lock file belongs to another user.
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

  /**
   * Tries to lock the file. On a network disk that does not support locks, the run that created the
   * file holds the lock.
   */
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
    boolean interrupted =
        Thread.interrupted(); // A pending interrupt would abort a remote deletion.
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
