package coupledml.output;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.jspecify.annotations.Nullable;

/**
 * A file's mode, and its owner and group where they matter. Local files go through Java's own API,
 * since Hadoop would start a process for each.
 */
record Permissions(int mode, @Nullable String owner, @Nullable String group) {
  private static final int GROUP_BITS = 0070;

  static Permissions of(FileSystem files, Path path) throws IOException {
    java.nio.file.Path local = LocalDisk.file(files, path);
    if (local == null) {
      FileStatus status = files.getFileStatus(path);
      return new Permissions(
          status.getPermission().toShort(), status.getOwner(), status.getGroup());
    }
    Map<String, Object> found = Files.readAttributes(local, "unix:mode,uid,gid");
    return new Permissions(
        (int) Objects.requireNonNull(found.get("mode")) & 07777,
        String.valueOf(found.get("uid")),
        String.valueOf(found.get("gid")));
  }

  static Permissions ofMode(int mode) {
    return new Permissions(mode, null, null);
  }

  Permissions withMode(int other) {
    return new Permissions(other, owner, group);
  }

  /** Returns permissions that allow only what both of these allow. */
  Permissions and(Permissions other) {
    boolean oneGroup = Objects.equals(group, other.group);
    return new Permissions(
        mode & other.mode & (oneGroup ? ~0 : ~GROUP_BITS),
        Objects.equals(owner, other.owner) ? owner : null,
        oneGroup ? group : null);
  }

  /**
   * Applies these permissions to a file. If its group cannot be set, the group that it has gets no
   * more rights than other users.
   */
  void applyTo(FileSystem files, Path path) throws IOException {
    Permissions now = of(files, path);
    int wanted = mode;
    if (group != null && !group.equals(now.group) && !giveAway(files, path, null, group)) {
      wanted &= ~GROUP_BITS | (mode << 3);
    }
    if (wanted != now.mode) {
      java.nio.file.Path local = LocalDisk.file(files, path);
      if (local == null) {
        files.setPermission(path, new FsPermission((short) wanted));
      } else {
        Files.setAttribute(local, "unix:mode", wanted);
      }
    }
    if (owner != null && !owner.equals(now.owner)) {
      giveAway(files, path, owner, null);
    }
  }

  /**
   * Tries to change a file's owner or group, and returns whether that was allowed. Only a superuser
   * may change the owner, and only a member of a group may assign that group.
   */
  private static boolean giveAway(
      FileSystem files, Path path, @Nullable String owner, @Nullable String group) {
    java.nio.file.Path local = LocalDisk.file(files, path);
    try {
      if (local == null) {
        files.setOwner(path, owner, group);
      } else if (owner != null) {
        Files.setAttribute(local, "unix:uid", Integer.valueOf(owner));
      } else if (group != null) {
        Files.setAttribute(local, "unix:gid", Integer.valueOf(group));
      }
      return true;
    } catch (IOException | UnsupportedOperationException notAllowed) {
      return false;
    }
  }
}
