package coupledml.output;

import coupledml.cluster.HadoopFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The private folder in which an output is written before it is moved into place. It is normally
 * beside the output, so that one rename can replace a whole folder. It is inside the output where
 * such a rename is impossible, as at a mount point or the root of an encryption zone.
 *
 * <p>While the output is being written, only its owner can enter the hidden folders. The exception
 * is when both Hadoop's umask and the old output let the group or others write. Then they can write
 * here too, since executors may run as another user. The parts that such an executor writes keep
 * the mode that Hadoop gave them.
 *
 * <p>A new output on a local disk follows the process's umask, and also {@code
 * fs.permissions.umask-mode} if that is not 022. On other file systems it follows that setting
 * alone, or on HDFS the default ACL of the parent folder.
 *
 * <p>When an output is overwritten, each file and folder keeps its mode. It also keeps its owner
 * and group if the user may set them. If the group cannot be kept, the new group gets no more
 * rights than others. ACLs are not copied. {@link #setPermissions} describes the entries that have
 * new names.
 */
final class StagingArea {
  /**
   * The prefix of hidden names inside an output. They do not include the output's name, which may
   * differ from one mount to another.
   */
  static final String INSIDE = ".coupledml.";

  private static final int OWNER_BITS = 0700;
  private static final Level FILES_AT_THE_TOP = new Level("", 1, false);
  private static final int SET_GROUP = 02000;
  private static final int STICKY = 01000;

  private final OutputTree target;
  private final FileSystem files;
  private final int writers;
  private final boolean inside;
  private final HadoopFolder scratch;
  private final HadoopFolder workspace;
  private final Permissions asCreated;

  StagingArea(OutputTree target) throws IOException {
    this.target = target;
    this.files = target.files();
    this.writers = otherWriters();
    String name = "partial-" + UUID.randomUUID();
    HadoopFolder beside = beside(files, target.root(), name);
    boolean folder = target.isFolder();
    HadoopFolder first = folder ? inside(target, name) : beside;
    this.asCreated = createPrivate(first.path());
    keepAlive(first);
    this.inside =
        folder && !(mayRename() && LocalDisk.tryRename(files, first.path(), beside.path()));
    this.scratch = inside ? first : beside;
    try {
      if (!folder && files.exists(target.root()) && !mayRename()) {
        throw new IOException(
            "it belongs to another user, in a folder where only a file's owner may replace it");
      }
      this.workspace = createWorkspace();
      files.deleteOnExit(scratch.path());
    } catch (IOException | RuntimeException e) {
      files.delete(scratch.path(), true);
      throw e;
    }
  }

  static HadoopFolder beside(FileSystem files, Path path, String suffix) {
    return new HadoopFolder(files, path.getParent()).child("." + path.getName() + "." + suffix);
  }

  static HadoopFolder inside(OutputTree target, String suffix) {
    return new HadoopFolder(target.files(), target.root()).child(INSIDE + suffix);
  }

  /**
   * Creates a private folder. For a local folder, it returns the permissions that the folder had on
   * creation. Those reveal the process's umask, which Hadoop ignores.
   */
  private Permissions createPrivate(Path folder) throws IOException {
    int mode = OWNER_BITS | writers;
    java.nio.file.Path local = LocalDisk.file(files, folder);
    if (local == null) {
      if (!files.mkdirs(folder.getParent())
          || !files.mkdirs(folder, new FsPermission((short) mode))) {
        throw new IOException("the folder cannot be created");
      }
      return Permissions.ofMode(mode);
    }
    Files.createDirectories(local);
    Permissions first = Permissions.of(files, folder);
    Permissions.ofMode(mode | (first.mode() & SET_GROUP)).applyTo(files, folder);
    return first;
  }

  /** Writes a marker file into a remote folder, because some object stores drop empty folders. */
  private void keepAlive(HadoopFolder folder) throws IOException {
    if (LocalDisk.file(files, folder.path()) != null) {
      return;
    }
    try {
      folder.write("_keep", new byte[0]);
    } catch (IOException | RuntimeException e) {
      files.delete(folder.path(), true);
      throw e;
    }
  }

  /**
   * Creates the folder that the command writes to. When HDFS creates a file's missing parent
   * folders, it gives them the mode of the folder above, which would make the output as private as
   * the scratch folder. An ordinary folder in between gets its mode from the umask or the default
   * ACL, and passes that on. Local files do not need this, because their modes are set at the end.
   */
  private HadoopFolder createWorkspace() throws IOException {
    if (LocalDisk.file(files, scratch.path()) != null) {
      return scratch;
    }
    HadoopFolder plain = scratch.child("work");
    if (!files.mkdirs(plain.path())) {
      throw new IOException("the folder cannot be created");
    }
    keepAlive(plain);
    return plain;
  }

  /**
   * Returns whether this user may rename the output. In a sticky folder such as /tmp, only root,
   * the folder's owner and the output's owner may.
   */
  private boolean mayRename() throws IOException {
    if (LocalDisk.file(files, target.root()) == null) {
      return true;
    }
    Permissions parent = Permissions.of(files, target.root().getParent());
    String user = String.valueOf(asCreated.owner());
    return (parent.mode() & STICKY) == 0
        || user.equals("0")
        || user.equals(parent.owner())
        || user.equals(Permissions.of(files, target.root()).owner());
  }

  private int hadoopUmask() {
    return FsPermission.getUMask(files.getConf()).toShort();
  }

  /**
   * Returns the permission bits that the group and others need in the staging area. Executors that
   * run as another user can write only if Hadoop's umask allows it. They keep that right here,
   * unless the old output denies it.
   */
  private int otherWriters() throws IOException {
    int write = ~hadoopUmask() & 0022;
    if (write != 0 && files.exists(target.root())) {
      write &= Permissions.of(files, target.root()).mode();
    }
    return write | write << 1 | write >> 1;
  }

  /** Where the command writes. */
  HadoopFolder workspace() {
    return workspace;
  }

  void delete() throws IOException {
    files.delete(scratch.path(), true);
  }

  /**
   * Returns a hidden location next to the scratch folder, which is either beside or inside the
   * output.
   */
  HadoopFolder hidden(String name) {
    return inside ? inside(target, name) : beside(files, target.root(), name);
  }

  /** Creates the committer's journal, which is private too, since the old files pass through it. */
  Path createJournal(String name) throws IOException {
    Path journal = hidden(name).path();
    createPrivate(journal);
    return journal;
  }

  /**
   * Gives each new entry the permissions of the entry that it replaces. Part files and stage
   * folders have new names in every run, so they get the intersection of the permissions of all old
   * entries at the same depth in the same subfolder. A subfolder that is new, such as a first
   * teacher, gets the intersection of those of the old files beside it. Everything else follows the
   * umask.
   */
  void setPermissions(OutputTree fresh, Predicate<String> ours) throws IOException {
    Map<String, Permissions> byName = new HashMap<>();
    Map<Level, Permissions> byLevel = new HashMap<>();
    List<String> entries = fresh.entries();
    for (String entry : target.entries(ours.or(Set.copyOf(entries)::contains))) {
      if (files.exists(target.path(entry))) { // A link may be broken.
        Permissions old = Permissions.of(files, target.path(entry));
        byName.put(entry, old);
        byLevel.merge(level(entry), old, Permissions::and);
      }
    }
    for (String entry : entries) {
      boolean folder = entry.endsWith("/");
      Permissions old = byName.getOrDefault(entry, byLevel.get(level(entry)));
      // Fall back on the old file's permissions. If the new entry is a folder, whoever could read
      // the file must be able to enter it.
      Permissions file = byName.getOrDefault("", byLevel.get(FILES_AT_THE_TOP));
      if (old == null && file != null) {
        old = file.withMode(file.mode() | (folder ? (file.mode() & 0444) >> 2 : 0));
      }

      if (!isOursToChange(fresh.path(entry))) {
        continue;
      }
      if (old != null) {
        // A folder that its owner cannot write to could not be moved in.
        old.withMode(old.mode() | (folder ? OWNER_BITS : 0)).applyTo(files, fresh.path(entry));
      } else if (LocalDisk.file(files, fresh.root()) != null) {
        Permissions.ofMode(newMode(folder)).applyTo(files, fresh.path(entry));
      }
    }
  }

  /**
   * Returns false for a part that an executor wrote as another user, whose permissions are left
   * alone.
   */
  private boolean isOursToChange(Path path) throws IOException {
    return writers == 0
        || Objects.equals(
            Permissions.of(files, scratch.path()).owner(), Permissions.of(files, path).owner());
  }

  /** Where an entry lies. The subfolder is empty for the entries at the top. */
  private record Level(String subfolder, long depth, boolean folder) {}

  private static Level level(String entry) {
    return new Level(
        entry.substring(0, Math.max(0, entry.indexOf('/', 1))),
        entry.chars().filter(c -> c == '/').count(),
        entry.endsWith("/"));
  }

  /**
   * Returns the mode of a new local file or folder. Hadoop's umask applies too, unless it is the
   * default of 022.
   */
  private int newMode(boolean folder) {
    int umask = hadoopUmask() == 0022 ? 0 : hadoopUmask();
    return asCreated.mode() & ~umask & (folder ? 07777 : 0666);
  }
}
