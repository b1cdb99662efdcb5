package coupledml.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import coupledml.BadInputException;
import coupledml.cluster.HadoopFolder;
import coupledml.math.Cancellation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Replaces the files of an earlier run with new ones, and leaves the user's own files alone. It
 * keeps a journal, from which any later run can undo a replacement that was cut short. The journal
 * is a hidden folder, in which three entries appear in this order:
 *
 * <ol>
 *   <li>{@code old}, a folder to which the old files are moved;
 *   <li>{@code incoming}, the list of the new entries, which are then moved into place;
 *   <li>{@code done}, a marker after which the old files are deleted.
 * </ol>
 *
 * <p>The code allows for a rename that stops halfway, as it can on an object store, and for an undo
 * that does.
 */
final class OutputCommitter {
  private static final String INCOMING = "incoming";
  private static final String DONE = "done";

  private final OutputTree target;
  private final OutputTree journal;
  private final OutputTree old;

  /** A new entry; a folder's length is 0. */
  private record Incoming(String entry, long length) {}

  OutputCommitter(OutputTree target, Path journal) {
    this.target = target;
    this.journal = new OutputTree(target.files(), journal);
    this.old = new OutputTree(target.files(), this.journal.path("old"));
  }

  void run(OutputTree fresh, Predicate<String> ours) throws IOException {
    List<Incoming> incoming = new ArrayList<>();
    Set<String> rewritten = new HashSet<>();
    for (String entry : fresh.entries()) {
      boolean folder = entry.endsWith("/");
      if (!folder) {
        rewritten.add(entry);
      }
      long length = folder ? 0 : target.files().getFileStatus(fresh.path(entry)).getLen();
      incoming.add(new Incoming(entry, length));
    }
    try {
      for (String part : target.parts(ours.or(rewritten::contains))) {
        target.move(part, old);
      }
      // Whatever remains in the target belongs to the user. It must not be replaced now, or deleted
      // by an undo.
      List<Incoming> added = new ArrayList<>();
      for (Incoming next : incoming) {
        Path place = target.path(next.entry());
        if (!target.files().exists(place)) {
          added.add(next);
        } else if (!next.entry().endsWith("/") || target.files().getFileStatus(place).isFile()) {
          throw new BadInputException(place + " is in the way of the output. Move it elsewhere.");
        }
      }
      folder().write(INCOMING, new Gson().toJson(added).getBytes(UTF_8));
      if (!fresh.mergeInto(target)) {
        throw new IOException("Another program is writing to " + target.root());
      }
      Cancellation.check();
      folder().write(DONE, new byte[0]);
    } catch (IOException | RuntimeException | Error e) { // A full local disk gives an FSError.
      boolean interrupted = Thread.interrupted(); // A pending interrupt would abort the undo too.
      try {
        settle(false);
      } catch (IOException | RuntimeException | FSError again) {
        e.addSuppressed(again);
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      throw e;
    }
    settle(false);
  }

  /** Finishes or undoes what a killed run left. */
  void recover() throws IOException {
    settle(true);
  }

  private void settle(boolean timeHasPassed) throws IOException {
    List<String> state = folder().names();
    if (!state.contains(DONE)) {
      if (state.contains(INCOMING)) {
        withdraw(incoming(), timeHasPassed);
        journal.delete(INCOMING);
      }
      old.mergeInto(target);
    }
    for (String name : List.of("old", INCOMING, DONE)) {
      if (state.contains(name)) {
        journal.delete(name);
      }
    }
    journal.deleteIfEmpty("/");
  }

  private List<Incoming> incoming() throws IOException {
    try {
      Incoming[] list =
          new Gson().fromJson(new String(folder().read(INCOMING), UTF_8), Incoming[].class);
      return list == null ? List.of() : List.of(list);
    } catch (JsonParseException e) {
      return List.of(); // The list is truncated, so the run was killed before any file moved in.
    }
  }

  private void withdraw(List<Incoming> incoming, boolean timeHasPassed) throws IOException {
    for (Incoming next : incoming) {
      Path place = target.path(next.entry());
      if (next.entry().endsWith("/")) {
        target.deleteIfEmpty(next.entry());
      } else if (target.files().exists(place)) {
        FileStatus found = target.files().getFileStatus(place);
        if (found.isDirectory() || (timeHasPassed && found.getLen() != next.length())) {
          throw new BadInputException(
              place
                  + " has changed since a run was killed while writing it. Move it elsewhere and"
                  + " run again, or delete "
                  + journal.root()
                  + ", which holds the output from before.");
        }
        target.delete(next.entry());
      }
    }
  }

  private HadoopFolder folder() {
    return new HadoopFolder(journal.files(), journal.root());
  }
}
