package coupledml.table;

import coupledml.BadInputException;
import coupledml.views.HadoopFolder;
import java.io.IOException;
import java.util.UUID;
import java.util.function.Predicate;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/**
 * An output that appears whole or not at all. It is written in a hidden folder beside its place and
 * then renamed; what stood there is set aside first and deleted last.
 */
public final class StagedOutput implements AutoCloseable {
  private static final String NEW = "new";

  private final FileSystem files;
  private final Path target;
  private final Path previous;
  private final HadoopFolder scratch;

  /** Decides whether {@code --overwrite} may replace what exists. */
  public interface Replaceable {
    boolean test(HadoopFolder existing) throws IOException;
  }

  /**
   * Checks the place before any work is done.
   *
   * @param what what may be replaced, for the message
   */
  public StagedOutput(
      SparkSession spark,
      String option,
      String location,
      boolean overwrite,
      Replaceable replaceable,
      String what)
      throws IOException {
    HadoopFolder place = HadoopFolder.of(spark, location);
    // The raw file system writes no .crc files beside the user's output.
    this.files =
        place.files() instanceof ChecksumFileSystem checked
            ? checked.getRawFileSystem()
            : place.files();
    this.target = files.makeQualified(place.path());
    if (target.getParent() == null) {
      throw new BadInputException(
          option + " " + location + " is the root of a file system. Give a new name inside it.");
    }
    this.previous = new Path(target.getParent(), "." + target.getName() + ".previous");
    this.scratch =
        new HadoopFolder(
            files,
            new Path(target.getParent(), "." + target.getName() + ".partial-" + UUID.randomUUID()));
    if (files.exists(previous) && !files.exists(target)) {
      rename(previous, target); // A run was killed between its two renames.
    }
    if (files.exists(target) && !overwrite) {
      throw new BadInputException(
          option + " " + location + " already exists. Give another name, or add --overwrite.");
    }
    if (files.exists(target) && !replaceable.test(new HadoopFolder(files, target))) {
      throw new BadInputException(
          option
              + " "
              + location
              + " is not "
              + what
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

  /** Puts the output in place. Entries of the old folder that pass {@code keep} move into it. */
  public void commit(Predicate<String> keep) throws IOException {
    files.delete(previous, true);
    if (files.exists(target)) {
      rename(target, previous);
    }
    try {
      rename(folder().path(), target);
    } catch (IOException e) {
      files.rename(previous, target);
      throw e;
    }
    for (String name : new HadoopFolder(files, previous).names()) {
      if (keep.test(name) && !files.exists(new Path(target, name))) {
        rename(new Path(previous, name), new Path(target, name));
      }
    }
    files.delete(previous, true);
    files.delete(new Path(target.getParent(), "." + target.getName() + ".crc"), false);
  }

  private void rename(Path from, Path to) throws IOException {
    if (!files.rename(from, to)) {
      throw new IOException("Cannot rename " + from + " to " + to);
    }
  }

  @Override
  public void close() throws IOException {
    files.delete(scratch.path(), true);
  }
}
