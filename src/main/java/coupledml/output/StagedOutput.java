package coupledml.output;

import coupledml.BadInputException;
import coupledml.cluster.HadoopFolder;
import java.io.IOException;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.SparkSession;

/**
 * An output that is written in a hidden folder beside its place, and then takes the place of the
 * files that an earlier run wrote there. All other files stay where they are.
 */
public final class StagedOutput implements AutoCloseable {
  /** A pattern for the names of the files that Spark's writers make. */
  public static final String SPARK_FILE =
      "(_SUCCESS|part-\\d{5,}(-\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}[-\\w]*)?"
          + "(\\.(txt|deflate|gz|bz2|snappy|lz4|lz4raw|lz4hadoop|lzo|zlib|zst|zstd|br|brotli|parquet|orc))*)";

  private static final String NEW = "new";

  private final FileSystem files;
  private final OutputTree target;
  private final Kind kind;
  private final OutputCommitter replacement;
  private final HadoopFolder scratch;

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

  /** Checks the place before any work is done. */
  public StagedOutput(
      SparkSession spark, String option, String location, boolean overwrite, Kind kind)
      throws IOException {
    this(HadoopFolder.of(spark, location), option, overwrite, kind);
  }

  public StagedOutput(HadoopFolder place, String option, boolean overwrite, Kind kind)
      throws IOException {
    String location = place.location();
    this.kind = kind;
    // The raw file system writes no .crc files beside the user's output.
    this.files = place.raw().files();
    Path named = files.makeQualified(place.path());
    Path path = isFolder(named) ? place.resolved() : named;
    if (path.getParent() == null) {
      throw new BadInputException(
          option + " " + location + " is the root of a file system. Give a new name inside it.");
    }
    this.target = new OutputTree(files, path);
    this.scratch = beside(path, "partial-" + UUID.randomUUID());
    this.replacement = new OutputCommitter(target, beside(path, "replacing").path());
    replacement.recover();
    recoverPrevious(beside(named, "previous"));
    if (files.exists(path) && !overwrite) {
      throw new BadInputException(
          option + " " + location + " already exists. Give another name, or add --overwrite.");
    }
    if (files.exists(path) && !isReplaceable(path)) {
      throw new BadInputException(
          option
              + " "
              + location
              + " is not "
              + kind.what()
              + ", so --overwrite leaves it alone. Give another name.");
    }
    try {
      if (!files.mkdirs(scratch.path())) {
        throw new IOException("the folder cannot be created");
      }
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot write "
              + option
              + " "
              + location
              + ": "
              + e.getMessage()
              + ". Give a place that you may write to.",
          e);
    }
    files.deleteOnExit(scratch.path());
  }

  private HadoopFolder beside(Path path, String suffix) {
    return new HadoopFolder(files, path.getParent()).child("." + path.getName() + "." + suffix);
  }

  private boolean isFolder(Path path) throws IOException {
    return files.exists(path) && files.getFileStatus(path).isDirectory();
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
    return scratch;
  }

  public String name() {
    return NEW;
  }

  /** The output, when it is a folder. */
  public HadoopFolder folder() {
    return scratch.child(NEW);
  }

  /** Puts the output in place. */
  public void commit() throws IOException {
    if (files instanceof RawLocalFileSystem
        && files.exists(target.root())
        && !isFolder(target.root())) {
      // Hadoop would refuse to read the new file against the old one's checksum.
      files.delete(beside(target.root(), "crc").path(), false);
    }
    replacement.run(new OutputTree(files, folder().path()), kind::wrote);
  }

  @Override
  public void close() throws IOException {
    files.delete(scratch.path(), true);
  }
}
