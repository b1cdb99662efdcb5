package coupledml.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.BadInputException;
import coupledml.cluster.HadoopFolder;
import coupledml.testing.FaultyFileSystem;
import coupledml.testing.RemoteFileSystem;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two runs to one place. The second acts before each file-system step of the first in turn. */
class SimultaneousRunsTest {
  private static final StagedOutput.Kind PARTS =
      new StagedOutput.Kind("parts", old -> true, Pattern.compile("/(part-.*)?"));

  @TempDir Path folder;
  private int stepsLeft = -1;
  private Action interruption;

  private interface Action {
    void run() throws IOException;
  }

  private void step() throws IOException {
    if (stepsLeft-- == 0) {
      interruption.run();
    }
  }

  private FileSystem files(String store) throws IOException {
    FileSystem files =
        switch (store) {
          case "local" ->
              new FaultyFileSystem.Disk() {
                @Override
                public boolean exists(org.apache.hadoop.fs.Path path) throws IOException {
                  step();
                  return super.exists(path);
                }
              };
          case "hdfs" ->
              new RemoteFileSystem() {
                @Override
                protected void beforeChange() throws IOException {
                  step();
                }
              };
          default ->
              new RemoteFileSystem.WithoutEmptyFolders() {
                @Override
                protected void beforeChange() throws IOException {
                  step();
                }
              };
        };
    files.initialize(URI.create("file:///"), new Configuration(false));
    return files;
  }

  private StagedOutput prepare(FileSystem files, boolean parts, boolean overwrite, String run)
      throws IOException {
    StagedOutput output =
        new StagedOutput(
            new HadoopFolder(files, new org.apache.hadoop.fs.Path(folder + "/out")),
            "--out",
            overwrite,
            parts ? PARTS : StagedOutput.Kind.FILE);
    if (parts) {
      output.folder().write("part-1" + run, run.getBytes(UTF_8));
      output.folder().write("part-2" + run, run.getBytes(UTF_8));
    } else {
      output.scratch().write(output.name(), run.getBytes(UTF_8));
    }
    return output;
  }

  private static void commit(StagedOutput output, String run, List<String> succeeded)
      throws IOException {
    try (output) {
      output.commit();
      succeeded.add(run);
    } catch (BadInputException e) {
      assertThat(e).hasMessageContaining("nother run");
    }
  }

  /** What each file holds, hidden ones included. */
  private List<String> contents() throws IOException {
    List<String> contents = new ArrayList<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        contents.add(Files.readString(file));
      }
    }
    return contents;
  }

  @ParameterizedTest
  @CsvSource({"local,true", "local,false", "hdfs,true", "hdfs,false", "s3,true", "s3,false"})
  void oneRunWinsAndItsOutputIsWhole(String store, boolean parts) throws IOException {
    for (boolean overwrite : new boolean[] {false, true}) {
      for (int step = 0; ; step++) {
        FileUtil.fullyDeleteContents(folder.toFile());
        stepsLeft = -1;
        List<String> succeeded = new ArrayList<>();
        StagedOutput first = prepare(files(store), parts, overwrite, "a");
        StagedOutput second = prepare(files(store), parts, overwrite, "b");
        interruption = () -> commit(second, "b", succeeded);
        stepsLeft = step;
        commit(first, "a", succeeded);
        boolean wasInterrupted = stepsLeft < 0;
        if (!wasInterrupted) {
          stepsLeft = -1;
          interruption.run();
        }

        assertThat(succeeded).as("step %d", step).hasSizeBetween(1, overwrite ? 2 : 1);
        assertThat(contents()).as("step %d", step).hasSize(parts ? 2 : 1);
        assertThat(contents().stream().distinct()).singleElement().isIn(succeeded);
        if (!wasInterrupted) {
          assertThat(step).isGreaterThan(5);
          break;
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"local", "hdfs", "s3"})
  void aRunThatStartsDoesNotUndoTheMovesOfALiveOne(String store) throws IOException {
    interruption =
        () ->
            assertThatThrownBy(() -> prepare(files(store), true, false, "b"))
                .hasMessageFindingMatch("already exists|Another run");
    for (int step = 0; stepsLeft < 0; step++) {
      FileUtil.fullyDeleteContents(folder.toFile());
      commit(prepare(files(store), true, false, "old"), "old", new ArrayList<>());
      try (StagedOutput first = prepare(files(store), true, true, "a")) {
        stepsLeft = step;
        first.commit();
        if (stepsLeft >= 0) {
          stepsLeft = Integer.MAX_VALUE; // The commit has no more steps.
        }
      }
      assertThat(contents()).as("step %d", step).containsExactly("a", "a");
    }
  }

  @Test
  void theLockOfAKilledRunIsTakenOverOnlyOnALocalDisk() throws IOException {
    Files.createFile(folder.resolve(".out.lock"));
    assertThatThrownBy(() -> prepare(files("hdfs"), false, false, "a"))
        .hasMessageContainingAll("Another run", "delete", ".out.lock");

    commit(prepare(files("local"), false, false, "a"), "a", new ArrayList<>());
    assertThat(contents()).containsExactly("a");
  }
}
