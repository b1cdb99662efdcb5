package coupledml.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import coupledml.BadInputException;
import coupledml.cluster.HadoopFolder;
import coupledml.job.TrainedFolder;
import coupledml.testing.FaultyFileSystem;
import coupledml.testing.FaultyFileSystem.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Fails each file-system step of a replacement in turn, without Spark. */
class OutputFaultsTest {
  private static final String PART = "part-00000-03da97bf-3ef1-4e70-a4a3-0d1ae586ea4";

  @TempDir Path folder;
  private boolean zoned;

  private static Map<String, String> model(int version) {
    String stage = "out/model/stages/1_coupledLinear_00000000000" + version;
    return Map.of(
        "out/report.json",
        "\"generator\": \"coupledml " + version,
        "out/model/metadata/" + PART + version + "-c000.txt",
        "pipeline" + version,
        stage + "/model.json",
        "model" + version);
  }

  @ParameterizedTest
  @EnumSource(Fault.class)
  void aModelAmongTheUsersFiles(Fault fault) throws IOException {
    failEachStep(
        fault, TrainedFolder.KIND, model(1), model(2), Map.of("out/log 10:00.txt", "mine"));
  }

  @ParameterizedTest
  @EnumSource(Fault.class)
  void aModelWithTheUsersFilesInside(Fault fault) throws IOException {
    Map<String, String> mine =
        Map.of(
            "out/model/a:b/c",
            "mine",
            "out/model/stages/1_coupledLinear_000000000001/notes.txt",
            "mine too");
    failEachStep(fault, TrainedFolder.KIND, model(1), model(2), mine);
  }

  @ParameterizedTest
  @EnumSource(Fault.class)
  void oneFile(Fault fault) throws IOException {
    Map<String, String> mine = Map.of(".out.previous", "mine");
    failEachStep(fault, StagedOutput.Kind.FILE, Map.of("out", "old"), Map.of("out", "newer"), mine);
    failEachStep(fault, StagedOutput.Kind.FILE, Map.of(), Map.of("out", "newer"), mine);
  }

  @ParameterizedTest
  @EnumSource(Fault.class)
  void aFolderOfParts(Fault fault) throws IOException {
    StagedOutput.Kind kind =
        new StagedOutput.Kind(
            "parts", old -> true, Pattern.compile("/" + StagedOutput.SPARK_FILE + "?"));
    Map<String, String> old = Map.of("out/" + PART + "1.orc", "1", "out/_SUCCESS", "");
    Map<String, String> fresh = Map.of("out/" + PART + "2.orc", "2", "out/_SUCCESS", "");
    failEachStep(fault, kind, old, fresh, Map.of());
    failEachStep(fault, kind, old, fresh, Map.of("out/_notes", "mine"));
  }

  @ParameterizedTest
  @EnumSource(names = {"THROWS", "KILLS"})
  void aModelAtTheRootOfAnEncryptionZone(Fault fault) throws IOException {
    zoned = true;
    failEachStep(fault, TrainedFolder.KIND, model(1), model(2), Map.of());
  }

  private void failEachStep(
      Fault fault,
      StagedOutput.Kind kind,
      Map<String, String> old,
      Map<String, String> fresh,
      Map<String, String> mine)
      throws IOException {
    for (int step = 0; ; step++) {
      FileUtil.fullyDeleteContents(folder.toFile());
      write(union(old, mine));
      FaultyFileSystem files = new FaultyFileSystem(fault, step);
      boolean succeeded = replace(files, kind, fresh);
      assertThat(read()).as("step %d", step).containsAllEntriesOf(mine);
      if (fault == Fault.KILLS || fault == Fault.KILLS_ON_OBJECT_STORE) {
        // Later runs are killed too, each a step further on, until one has recovered.
        FaultyFileSystem later;
        int reached = 0;
        do {
          later = new FaultyFileSystem(fault, reached++);
          start(later, kind);
        } while (later.hasFailed());
      }
      Map<String, String> visible = read();
      visible.keySet().removeIf(name -> name.contains(".replacing/"));
      assertThat(visible)
          .as("step %d", step)
          .isIn(union(fresh, mine), union(succeeded ? fresh : old, mine));
      assertThat(replace(sound(), kind, fresh)).isTrue();
      assertThat(read()).as("step %d", step).isEqualTo(union(fresh, mine));
      if (!files.hasFailed()) {
        assertThat(step).isGreaterThan(5);
        return;
      }
    }
  }

  @Test
  void filesThatTheFirstReleaseSetAsideComeBackOrStay() throws IOException {
    Map<String, String> aside = new TreeMap<>();
    union(model(1), Map.of("out/log 10:00.txt", "log", "out/model/n", "n", "out/same", "first"))
        .forEach((name, text) -> aside.put(name.replaceFirst("out", ".out.previous"), text));
    for (int step = 0; ; step++) {
      FileUtil.fullyDeleteContents(folder.toFile());
      write(union(aside, union(model(2), Map.of("out/same", "second"))));
      FaultyFileSystem files = new FaultyFileSystem(Fault.KILLS, step);
      start(files, TrainedFolder.KIND);
      assertThat(replace(sound(), TrainedFolder.KIND, model(3))).isTrue();
      Map<String, String> expected =
          union(
              model(3),
              Map.of(
                  "out/log 10:00.txt",
                  "log",
                  "out/model/n",
                  "n",
                  "out/same",
                  "second",
                  ".out.previous/same",
                  "first"));
      assertThat(read()).containsAllEntriesOf(expected);
      if (!files.hasFailed()) {
        assertThat(read()).isEqualTo(expected);
        return;
      }
    }
  }

  @Test
  void aFileWrittenAfterAKillIsNotUndone() throws IOException {
    for (int step = 0; step < 15; step++) {
      FileUtil.fullyDeleteContents(folder.toFile());
      write(Map.of("out", "old"));
      replace(
          new FaultyFileSystem(Fault.KILLS, step), StagedOutput.Kind.FILE, Map.of("out", "new"));
      write(Map.of("out", "my own work"));
      start(sound(), StagedOutput.Kind.FILE);
      assertThat(folder.resolve("out")).hasContent("my own work");
    }
  }

  private static FaultyFileSystem sound() throws IOException {
    return new FaultyFileSystem(Fault.THROWS, Integer.MAX_VALUE);
  }

  private HadoopFolder place(FaultyFileSystem files) {
    return new HadoopFolder(
        zoned ? files.withZone(folder + "/out") : files,
        new org.apache.hadoop.fs.Path(folder.resolve("out").toString()));
  }

  /** A run without --overwrite that gets no further than checking its place. */
  private void start(FaultyFileSystem files, StagedOutput.Kind kind) {
    try {
      new StagedOutput(place(files), "--out", false, kind).close();
    } catch (IOException | BadInputException e) {
      assertThat(e).hasMessageFindingMatch("injected|already exists|has changed");
    }
  }

  private boolean replace(
      FaultyFileSystem files, StagedOutput.Kind kind, Map<String, String> fresh) {
    try (StagedOutput output = new StagedOutput(place(files), "--out", true, kind)) {
      for (Map.Entry<String, String> file : new TreeMap<>(fresh).entrySet()) {
        output
            .scratch()
            .write(
                file.getKey().replaceFirst("out", output.name()), file.getValue().getBytes(UTF_8));
      }
      output.commit();
      return true;
    } catch (IOException | BadInputException e) {
      assertThat(files.hasFailed()).as(e.toString()).isTrue();
      return false;
    }
  }

  private static Map<String, String> union(Map<String, String> some, Map<String, String> more) {
    Map<String, String> all = new TreeMap<>(some);
    all.putAll(more);
    return all;
  }

  private void write(Map<String, String> contents) throws IOException {
    for (Map.Entry<String, String> file : contents.entrySet()) {
      Files.createDirectories(folder.resolve(file.getKey()).getParent());
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
  }

  private Map<String, String> read() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        contents.put(folder.relativize(file).toString(), Files.readString(file));
      }
    }
    contents.keySet().removeIf(name -> name.contains(".partial-"));
    return contents;
  }
}
