package coupledml.output;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.cluster.HadoopFolder;
import coupledml.math.Cancellation;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.SparkSession;

/**
 * An output that is first written to a {@link StagingArea}, and then replaces the files that an
 * earlier run wrote. All other files in the location stay where they are.
 *
 * <p>If the location is a symbolic link, the output goes to the link's target, which need not exist
 * yet. A mount point, the root of an HDFS encryption zone, or a folder with a read-only parent can
 * be used with {@code --overwrite}. Such a folder counts as empty even if it holds a {@link
 * #SYSTEM_FOLDER}, and files move into it one by one, as on an object store. A file that is itself
 * a mount point, a pipe, a device or a read-only folder is refused before any work is done.
 *
 * <p>A run that is killed can leave these hidden entries beside an output called NAME:
 *
 * <ul>
 *   <li>{@code .NAME.partial-*} is unfinished output, and can be deleted.
 *   <li>{@code .NAME.lock} means that the run was killed during the final moves. On a local disk
 *       the next run takes the lock over. Elsewhere the user must delete it, after making sure that
 *       no run is writing.
 *   <li>{@code .NAME.replacing} means that the run was killed, or lost its file system, during the
 *       final moves. It must be kept, because its folder {@code old} holds old files that the
 *       output may now lack. The next run with the same {@code --out} first puts them back, even
 *       without {@code --overwrite}.
 *   <li>{@code .NAME.previous} was left by a failed run of the first release. The next run with the
 *       same {@code --out} moves the user's files back, except any whose name is taken.
 * </ul>
 *
 * <p>When the staging area is inside the output, as at a mount point, the first three are there
 * too, named {@code .coupledml.partial-*}, {@code .coupledml.lock} and {@code
 * .coupledml.replacing}.
 */
public final class StagedOutput implements AutoCloseable {
  /** A pattern for the names of the files that Spark's writers make. */
  public static final String SPARK_FILE =
      "(_SUCCESS|part-\\d{5,}(-\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}[-\\w]*)?"
          + "(\\.(txt|deflate|gz|bz2|snappy|lz4|lz4raw|lz4hadoop|lzo|zlib|zst|zstd|br|brotli|parquet|orc))*)";

  /** A pattern for the folders that a new volume or encryption zone comes with. */
  public static final String SYSTEM_FOLDER = "(lost\\+found|\\.Trash|\\.snapshot)";

  private static final String NEW = "new";
  private static final String JOURNAL = "replacing";
  private static final String LOCK = "lock";

  private final FileSystem files;
  private final OutputTree target;
  private final Kind kind;
  private final Path named;
  private final Finding label;
  private final boolean overwrite;
  private final StagingArea staging;

  /** Decides whether {@code --overwrite} may replace what exists. */
  public interface Replaceable {
    boolean test(HadoopFolder existing) throws IOException;
  }

  /**
   * What a command writes.
   *
   * @param what a description of what may be replaced, for the error message
   * @param entries matches the paths inside the output that the command writes, such as "/model/"
   *     and "/report.json"; and "/" if the folder itself may be replaced
   */
  public record Kind(String what, Replaceable replaceable, Pattern entries) {
    /**
     * An output that is a single file. With {@code --overwrite} it replaces any existing file,
     * whoever wrote it.
     */
    public static final Kind FILE =
        new Kind(
            "a file", old -> old.files().getFileStatus(old.path()).isFile(), Pattern.compile(""));

    /**
     * Returns whether the command writes this entry. Hadoop's checksum file counts as part of the
     * file that it checks.
     */
    boolean wrote(String entry) {
      return entries.matcher(entry.replaceFirst("/\\.([^/]+)\\.crc$", "/$1")).matches();
    }
  }

  /**
   * Checks that the output can be written, before any work is done. {@code flag} appears only in
   * messages for the command line.
   */
  public StagedOutput(
      SparkSession spark, String flag, String location, boolean overwrite, Kind kind)
      throws IOException {
    this(HadoopFolder.of(spark, location), flag, overwrite, kind);
  }

  public StagedOutput(HadoopFolder place, String flag, boolean overwrite, Kind kind)
      throws IOException {
    this.label =
        Finding.of("%s %s", flag, place.location())
            .onlyFor(FrontEnd.COMMAND_LINE, Finding.text(place.location()));
    this.overwrite = overwrite;
    this.kind = kind;
    // The raw file system writes no .crc files beside the user's output.
    this.files = place.raw().files();
    this.named = files.makeQualified(place.path());
    Path path = place.resolved();
    if (path.getParent() == null) {
      throw BadInputException.of(
          "%s is the root of a file system. Give a new name inside it.", label);
    }
    this.target = new OutputTree(files, path);
    recover(suffix -> StagingArea.beside(files, path, suffix));
    if (target.isFolder()) {
      recover(suffix -> StagingArea.inside(target, suffix));
    }
    recoverPrevious(StagingArea.beside(files, named, "previous"));
    requireFreeOrReplaceable("already exists");
    try {
      requireMovable();
      this.staging = new StagingArea(target);
    } catch (IOException e) {
      throw BadInputException.of(
              "Cannot write %s: %s. Give a place that you may write to.",
              label,
              (e instanceof AccessDeniedException
                  ? "permission denied"
                  : String.valueOf(e.getMessage())))
          .causedBy(e);
    }
  }

  /**
   * Undoes a replacement that a killed run left unfinished. Taking the lock ensures that the other
   * run is not still moving its files.
   */
  private void recover(Function<String, HadoopFolder> hidden) throws IOException {
    Path journal = hidden.apply(JOURNAL).path();
    if (files.exists(journal) || files.exists(hidden.apply(LOCK).path())) {
      try (OutputLock unused = new OutputLock(hidden.apply(LOCK), label)) {
        new OutputCommitter(target, journal).recover();
      }
    }
  }

  private void requireFreeOrReplaceable(String whyTaken) throws IOException {
    if (!files.exists(target.root())) {
      return;
    }
    if (!overwrite) {
      throw BadInputException.of(
          "%s %s. Give another name, or add %s.", label, whyTaken, Option.OVERWRITE);
    }
    if (!isReplaceable(target.root())) {
      throw BadInputException.of(
          "%s is not %s, so %s leaves it alone. Give another name.",
          label, kind.what(), Option.OVERWRITE);
    }
  }

  /** Whether this is a folder with nothing but what a file system or a killed run puts there. */
  public static boolean isEmptyFolder(HadoopFolder place) throws IOException {
    return new OutputTree(place.files(), place.path()).isFolder()
        && place.names().stream()
            .allMatch(name -> name.matches(SYSTEM_FOLDER) || name.startsWith(StagingArea.INSIDE));
  }

  /** Checks in advance for anything on a local disk that would make the final moves fail. */
  private void requireMovable() throws IOException {
    java.nio.file.Path root = LocalDisk.file(files, target.root());
    if (root == null || !Files.exists(root)) {
      return;
    }
    if (!Files.isRegularFile(root) && !Files.isDirectory(root)) {
      throw new IOException("it is neither a file nor a folder");
    }
    List<java.nio.file.Path> mounts = LocalDisk.mountsIn(root);
    for (String entry : target.entries(kind::wrote)) {
      java.nio.file.Path old = root.resolve(entry.replaceFirst("^/", ""));
      if (!entry.equals("/") && mounts.contains(old)) {
        throw new IOException(
            old + " is a mount point, which cannot be replaced; mount the folder that holds it");
      }
      if (entry.endsWith("/") && !Files.isWritable(old)) {
        throw new IOException(old + " is read-only");
      }
    }
  }

  private boolean isReplaceable(Path path) throws IOException {
    return kind.replaceable().test(new HadoopFolder(files, path));
  }

  /**
   * Recovers from a failed run of the first release, which moved the whole output folder aside and
   * could leave the user's files there. They are moved back, except any whose name is now taken.
   */
  private void recoverPrevious(HadoopFolder folder) throws IOException {
    if (folder.names().isEmpty() || !isReplaceable(folder.path())) {
      return;
    }
    OutputTree previous = new OutputTree(files, folder.path());
    if (!files.exists(target.root())) {
      previous.move("/", target);
    } else if (!new HadoopFolder(files, target.root()).names().isEmpty()
        && isReplaceable(target.root())) {
      // Move the user's files first. If this is interrupted, our remaining files still identify the
      // folder as ours.
      previous.mergeInto(target, kind::wrote);
      for (String part : previous.parts(kind::wrote)) {
        previous.delete(part);
      }
      previous.deleteIfEmpty("/");
    }
  }

  /** Where to write. The output itself goes under {@link #name}; anything else is discarded. */
  public HadoopFolder scratch() {
    return staging.workspace();
  }

  public String name() {
    return NEW;
  }

  /** The output, when it is a folder. */
  public HadoopFolder folder() {
    return scratch().child(NEW);
  }

  /** Puts the output in place, unless the run has been interrupted. */
  public void commit() throws IOException {
    try (OutputLock unused = new OutputLock(staging.hidden(LOCK), label)) {
      // Another run may have finished here, or been killed, since this one began.
      new OutputCommitter(target, staging.hidden(JOURNAL).path()).recover();
      requireFreeOrReplaceable(
          "was created by another run or program while this one worked, and is left as it is");
      moveIn();
    }
  }

  private void moveIn() throws IOException {
    OutputTree fresh = new OutputTree(files, folder().path());
    staging.setPermissions(fresh, kind::wrote);
    Cancellation.check();
    if (files instanceof RawLocalFileSystem && files.exists(target.root()) && !target.isFolder()) {
      // Delete the old checksum file, or Hadoop would reject the new file as corrupt.
      for (Path name : List.of(named, target.root())) {
        files.delete(StagingArea.beside(files, name, "crc").path(), false);
      }
    }
    new OutputCommitter(target, staging.createJournal(JOURNAL)).run(fresh, kind::wrote);
  }

  @Override
  public void close() throws IOException {
    staging.delete();
  }
}
