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
 * An output that is written in a {@link StagingArea}, and then takes the place of the files that an
 * earlier run wrote there. All other files stay where they are.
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
   * @param what what may be replaced, for the message
   * @param entries matches the paths inside the output that the command writes, such as "/model/"
   *     and "/report.json"; and "/" if the folder itself may be replaced
   */
  public record Kind(String what, Replaceable replaceable, Pattern entries) {
    /** One file, whoever wrote the one that {@code --overwrite} names. */
    public static final Kind FILE =
        new Kind(
            "a file", old -> old.files().getFileStatus(old.path()).isFile(), Pattern.compile(""));

    /** Hadoop's checksum of a file goes with that file. */
    boolean wrote(String entry) {
      return entries.matcher(entry.replaceFirst("/\\.([^/]+)\\.crc$", "/$1")).matches();
    }
  }

  /** Checks the place before any work is done. Only the command line's messages name the flag. */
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

  /** Undoes what a killed run left. The lock tells it from a run that is still moving its files. */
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

  /** Finds now what would stop the final moves on a local disk. */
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
   * The first release set the whole folder aside, and a failure left it there with the user's files
   * in it. They go back; one whose name is taken stays.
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
      // The user's files go first, while ours still show whose folder this is.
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
      // Hadoop would refuse to read the new file against the old one's checksum.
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
