package coupledml.output;

import coupledml.cluster.HadoopFolder;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * The file tree of an output, which may hold the user's own files beside ours. An entry is named by
 * its path from the root, and a folder's name ends in a slash. The root is "" if it is a file and
 * "/" if it is a folder. Entries inside it are named like "/model/" and "/report.json".
 */
record OutputTree(FileSystem files, Path root) {

  Path path(String entry) {
    String relative = entry.replaceFirst("^/", "");
    return relative.isEmpty() ? root : new HadoopFolder(files, root).child(relative).path();
  }

  /** The root's entry, if it exists. */
  private List<String> top() throws IOException {
    return files.exists(root) ? List.of(isFolder(root) ? "/" : "") : List.of();
  }

  boolean isFolder() throws IOException {
    return isFolder(root);
  }

  private boolean isFolder(Path path) throws IOException {
    try {
      // An object store may drop an empty folder between the two calls.
      return files.exists(path) && files.getFileStatus(path).isDirectory();
    } catch (FileNotFoundException dropped) {
      return false;
    }
  }

  private List<String> children(String entry) throws IOException {
    List<String> children = new ArrayList<>();
    if (entry.endsWith("/")) {
      for (String name : names(path(entry))) {
        children.add(entry + name + (isFolder(path(entry + name)) ? "/" : ""));
      }
    }
    return children;
  }

  /**
   * Lists a folder. Local folders are listed through Java, because Hadoop leaves out broken links
   * and names that it cannot decode.
   */
  private List<String> names(Path folder) throws IOException {
    if (!(files instanceof RawLocalFileSystem local)) {
      return new HadoopFolder(files, folder).names();
    }
    String[] names = local.pathToFile(folder).list();
    if (names == null) {
      throw new IOException("Cannot list " + folder);
    }
    return Arrays.stream(names).sorted().toList();
  }

  private boolean isLink(String entry) {
    return files instanceof RawLocalFileSystem local
        && Files.isSymbolicLink(local.pathToFile(path(entry)).toPath());
  }

  /** Returns every entry. A folder comes after its contents. */
  List<String> entries() throws IOException {
    return entries(entry -> true);
  }

  /**
   * Returns the entries that are {@code wanted}, without descending into unwanted folders. A root
   * folder is always included.
   */
  List<String> entries(Predicate<String> wanted) throws IOException {
    List<String> entries = new ArrayList<>();
    collect(top(), wanted, entries);
    return entries;
  }

  private void collect(List<String> level, Predicate<String> wanted, List<String> entries)
      throws IOException {
    for (String entry : level) {
      if (entry.equals("/") || wanted.test(entry)) {
        collect(children(entry), wanted, entries);
        entries.add(entry);
      }
    }
  }

  /** Returns the largest subtrees that contain none of the user's files. */
  List<String> parts(Predicate<String> ours) throws IOException {
    List<String> parts = new ArrayList<>();
    for (String entry : top()) {
      parts.addAll(parts(entry, ours));
    }
    return parts;
  }

  private List<String> parts(String entry, Predicate<String> ours) throws IOException {
    if (!entry.equals("/") && !ours.test(entry)) {
      return List.of();
    }
    List<String> children = children(entry);
    List<String> parts = new ArrayList<>();
    for (String child : children) {
      parts.addAll(parts(child, ours));
    }
    boolean whole =
        ours.test(entry) && parts.equals(children) && !(entry.endsWith("/") && isLink(entry));
    return whole ? List.of(entry) : parts;
  }

  /**
   * Moves every entry whose name is free in the other tree, and returns whether all entries were
   * moved.
   */
  boolean mergeInto(OutputTree other) throws IOException {
    return merge(top(), other, entry -> false);
  }

  /**
   * Moves every entry whose name is free in the other tree, except those that match {@code stays}.
   * The contents of a folder that stays are still considered one by one.
   */
  void mergeInto(OutputTree other, Predicate<String> stays) throws IOException {
    merge(top(), other, stays);
  }

  private boolean merge(List<String> level, OutputTree other, Predicate<String> stays)
      throws IOException {
    boolean all = true;
    for (String entry : level) {
      boolean free = !files.exists(other.path(entry));
      if (free && !stays.test(entry)) {
        move(entry, other);
      } else if (entry.endsWith("/") && !isLink(entry) && (free || isFolder(other.path(entry)))) {
        all &= merge(children(entry), other, stays);
        deleteIfEmpty(entry);
      } else {
        all = false;
      }
    }
    return all;
  }

  void move(String entry, OutputTree other) throws IOException {
    Path to = other.path(entry);
    if (!files.mkdirs(to.getParent()) || !files.rename(path(entry), to)) {
      throw new IOException("Cannot rename " + path(entry) + " to " + to);
    }
  }

  /** Deletes an entry with all that it holds. */
  void delete(String entry) throws IOException {
    if (!files.delete(path(entry), true) && files.exists(path(entry))) {
      throw new IOException("Cannot delete " + path(entry));
    }
  }

  void deleteIfEmpty(String folder) throws IOException {
    if (isFolder(path(folder)) && !isLink(folder) && names(path(folder)).isEmpty()) {
      files.delete(path(folder), false);
    }
  }
}
