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
 * The private folder in which an output is written. It lies beside the output, so that one rename
 * can replace a whole folder. Where nothing can be renamed from there, as at a mount point or the
 * root of an encryption zone, it lies inside.
 */
final class StagingArea {
  /** Starts the names inside an output, whose own name may differ from mount to mount. */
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
        throw new IOException("it is another user's, in a folder that lets only owners replace");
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

  /** Returns what a local folder had at first, which shows the umask. Hadoop would ignore that. */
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

  /** Some object stores drop a folder as soon as it is empty. */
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
   * HDFS gives a folder that it creates on the way to a file the mode of the folder above, which
   * would make the output as private as the scratch folder. A plainly created folder between the
   * two passes on the umask or the default ACL instead. Local modes are set at the end.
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

  /** In a sticky folder such as /tmp, only root and the owners of the two may rename the output. */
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
   * Executors that run as another user can write only because Hadoop's umask lets them. They keep
   * that right, unless the old output denies it.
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

  /** A place on the same side of the output as the scratch folder. */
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
   * Gives each new entry the permissions of the one that it replaces. Parts and stages get new
   * names each time, so they get what all old entries of their depth allow within the same
   * subfolder. A new subfolder, such as a first teacher, gets what all old files beside it allow.
   * The rest follow the umask.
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
      // Also where a folder replaces a file, the file's readers must be able to enter it.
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

  /** An executor that runs as another user keeps the say over its parts. */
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

  /** Hadoop's umask counts too where someone has set it. */
  private int newMode(boolean folder) {
    int umask = hadoopUmask() == 0022 ? 0 : hadoopUmask();
    return asCreated.mode() & ~umask & (folder ? 07777 : 0666);
  }
}
