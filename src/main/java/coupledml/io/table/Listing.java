package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.cluster.Globs;
import coupledml.cluster.HadoopFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Lists the data files at a path, in a folder or under a glob, sorted by name. For the output of a
 * streaming query, only committed files are listed. Files that belong to any other {@link TableLog}
 * are refused, because only that table format's Spark source knows which of their rows are current.
 */
final class Listing {
  final List<InputFile> files = new ArrayList<>();
  final List<Finding> warnings = new ArrayList<>();

  private final String location;
  private final List<FileStatus> matches;
  private final FileSystem system;
  private final Map<Path, Optional<Logged>> enclosing = new HashMap<>();
  private final Map<Path, Set<String>> committed = new LinkedHashMap<>();
  private final List<String> uncommitted = new ArrayList<>();

  private record Logged(Path folder, TableLog log) {}

  Listing(String location, List<FileStatus> matches, Configuration hadoop) throws IOException {
    this.location = location;
    this.matches = matches;
    this.system = new Path(location).getFileSystem(hadoop);
    for (FileStatus match : matches) {
      add(match);
    }
    if (!uncommitted.isEmpty()) {
      if (files.isEmpty()) {
        throw new BadInputException(
            location
                + " holds no file that the stream has committed to _spark_metadata. Give the"
                + " stream's whole folder, once it has finished a batch.");
      }
      warnings.add(
          Finding.text(
              "Files that the stream has not committed to _spark_metadata were left out: "
                  + uncommitted.get(0)
                  + (uncommitted.size() > 1
                      ? " and " + (uncommitted.size() - 1) + " more."
                      : ".")));
    }
  }

  private void add(FileStatus match) throws IOException {
    List<Path> sinks = new ArrayList<>();
    Set<String> names = new HashSet<>();
    List<InputFile> found =
        InputFile.list(
            system,
            match,
            matches.size() == 1 ? location : match.getPath().getName(),
            (folder, children) -> {
              TableLog log = TableLog.among(system, folder, children);
              if (log == TableLog.STREAM) {
                sinks.add(folder);
              } else if (log != null) {
                throw refusal("holds", new Logged(folder, log));
              }
              names.addAll(children);
            });
    Path real = new HadoopFolder(system, match.getPath()).resolved();
    Optional<Logged> above = real.isRoot() ? Optional.empty() : enclosing(real.getParent());
    for (InputFile file : found) {
      Optional<Path> sink =
          sinks.stream().filter(folder -> file.path().startsWith(folder + "/")).findFirst();
      if (sink.isEmpty() && above.isPresent()) {
        sink =
            sinkAbove(
                above.get(), real + file.path().substring(match.getPath().toString().length()));
      }
      if (sink.isEmpty() || committed(sink.get()).contains(new Path(file.path()).getName())) {
        files.add(file);
      } else {
        uncommitted.add(file.name());
      }
    }
    for (Path sink : sinks) {
      long missing = committed(sink).stream().filter(name -> !names.contains(name)).count();
      if (missing > 0) {
        warnings.add(
            Finding.text(
                "The folder "
                    + sink
                    + " is missing "
                    + missing
                    + " of the files that its stream wrote."));
      }
    }
  }

  /** The nearest folder with a log, from this one upwards. */
  private Optional<Logged> enclosing(Path folder) throws IOException {
    Optional<Logged> found = enclosing.get(folder);
    if (found == null) {
      TableLog log = TableLog.in(system, folder);
      found =
          log != null
              ? Optional.of(new Logged(folder, log))
              : folder.isRoot() ? Optional.empty() : enclosing(folder.getParent());
      enclosing.put(folder, found);
    }
    return found;
  }

  /**
   * Returns the folder of the streaming output that the file belongs to, if any, and throws if it
   * belongs to a Delta, Iceberg or Hudi table. A file that the table's writer cannot have made,
   * such as a CSV export in its folder, belongs to neither.
   */
  private Optional<Path> sinkAbove(Logged above, String file) {
    String relative = file.substring(above.folder().toString().length()).replaceFirst("^/", "");
    if (!above.log().mayHaveWritten(relative)) {
      return Optional.empty();
    } else if (above.log() != TableLog.STREAM) {
      throw refusal("is part of", above);
    }
    return Optional.of(above.folder());
  }

  private Set<String> committed(Path sink) throws IOException {
    Set<String> names = committed.get(sink);
    if (names == null) {
      names = StreamLog.committed(new HadoopFolder(system, sink));
      committed.put(sink, names);
    }
    return names;
  }

  private BadInputException refusal(String relation, Logged table) {
    return new BadInputException(
        location
            + " "
            + relation
            + " the "
            + table.log().title
            + " "
            + table.folder()
            + ", whose files may hold deleted or uncommitted rows. Give the table's own folder, or"
            + " export the rows that you want.");
  }

  /**
   * Returns whether the files were selected by a stream's log, in which case Spark's reader must be
   * given each file and not the folder.
   */
  boolean isFromStream() {
    return !committed.isEmpty();
  }

  /** What to give Spark's reader. */
  String[] paths() {
    return (isFromStream()
            ? files.stream().map(InputFile::path)
            : matches.stream().map(match -> match.getPath().toString()))
        .map(Globs::escape)
        .toArray(String[]::new);
  }

  /**
   * Returns the deepest folder that contains every match. Folders below it that are named {@code
   * key=value} define partition columns.
   */
  Path base() {
    Path base = matches.get(0).getPath();
    for (FileStatus match : matches) {
      while (!base.isRoot() && !(match.getPath() + "/").startsWith(base + "/")) {
        base = base.getParent();
      }
    }
    return base;
  }
}
