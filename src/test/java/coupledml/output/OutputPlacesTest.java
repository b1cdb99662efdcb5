package coupledml.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coupledml.BadInputException;
import coupledml.FrontEnd;
import coupledml.cluster.HadoopFolder;
import coupledml.model.Scorer;
import coupledml.testing.Cli;
import coupledml.testing.Golden;
import coupledml.testing.Processes;
import coupledml.testing.SharedSpark;
import coupledml.testing.ZonedFileSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Outputs that are private, linked, mounted or in an encryption zone. */
class OutputPlacesTest {
  private static final Path MODEL = Path.of("src/test/resources/models/v1/linear");
  private static final String TRAIN =
      "--label y --privileged w* --ignore c --lambda 1 --alpha-f 2 --alpha-g 1 --folds 0"
          + " --overwrite --out";

  @TempDir Path folder;

  @BeforeAll
  static void addZones() {
    SharedSpark.get()
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.zoned.impl", ZonedFileSystem.class.getName());
  }

  private static Cli predict(Object out) {
    return Cli.run("predict --overwrite --model", MODEL, "--data", Golden.TABLE, "--out", out);
  }

  private static String mode(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }

  private static void chmod(Path path, String mode) throws IOException {
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(mode));
  }

  private static List<Path> tree(Path root) throws IOException {
    try (Stream<Path> all = Files.walk(root)) {
      return all.toList();
    }
  }

  private static void assertModes(Path root, String ofFolders) throws IOException {
    for (Path path : tree(root)) {
      assertThat(mode(path))
          .as("%s", path)
          .isEqualTo(Files.isDirectory(path) ? ofFolders : ofFolders.replace('x', '-'));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"p.csv", "p.parquet", "model", "f.onnx", "zoned:p.parquet"})
  void overwritingKeepsPermissions(String name) throws IOException {
    Path out = folder.resolve(name.replace("zoned:", ""));
    String place = name.startsWith("zoned:") ? "zoned:" + out : out.toString();
    Runnable command =
        switch (name) {
          case "model" -> () -> Cli.ok("train --data", Golden.TABLE, TRAIN, out);
          case "f.onnx" -> () -> Cli.ok("export --overwrite --model", MODEL, "--onnx", out);
          default -> () -> assertThat(predict(place).status()).isZero();
        };
    command.run();
    for (Path path : tree(out)) {
      chmod(path, Files.isDirectory(path) ? "rwxrwx---" : "rw-rw----");
    }
    command.run();
    assertModes(out, "rwxrwx---");
  }

  @Test
  void theTeacherIsAsPrivateAsTheReportAndLeavesTheModelShared() throws IOException {
    Path out = folder.resolve("model");
    Cli.ok("train --data", Golden.TABLE, TRAIN, out);
    for (Path path : tree(out)) {
      chmod(path, Files.isDirectory(path) ? "rwxr-xr-x" : "rw-r--r--");
    }
    chmod(out.resolve("report.json"), "rw-------");
    for (int run = 0; run < 2; run++) {
      Cli.ok("train --keep-teacher --data", Golden.TABLE, TRAIN, out);
      assertModes(out.resolve("teacher"), "rwx------");
      assertModes(out.resolve("model"), "rwxr-xr-x");
    }
  }

  @Test
  void overwritingKeepsOwnerAndGroup() throws IOException {
    Path out = Files.writeString(folder.resolve("f.onnx"), "old");
    assumeTrue(Files.getAttribute(out, "unix:uid").equals(0), "Only root can give a file away.");
    Files.setAttribute(out, "unix:uid", 4321);
    Files.setAttribute(out, "unix:gid", 8765);
    Cli.ok("export --overwrite --model", MODEL, "--onnx", out);
    assertThat(Files.readAttributes(out, "unix:uid,gid").values())
        .containsExactlyInAnyOrder(4321, 8765);
  }

  @Test
  void stagingIsPrivate() throws IOException {
    for (String scheme : List.of("file:", "zoned:")) {
      try (StagedOutput output =
          new StagedOutput(
              SharedSpark.get(), "--out", scheme + folder + "/p", true, StagedOutput.Kind.FILE)) {
        // The outermost hidden folder keeps others out of everything below it.
        Path scratch = Path.of(output.scratch().path().toUri().getPath());
        Path outermost = folder.resolve(scratch.getName(folder.getNameCount()));
        assertThat(mode(outermost)).isEqualTo("rwx------");
      }
    }
  }

  @Test
  void aLinkIsWrittenThrough() throws IOException {
    Path real = Files.writeString(folder.resolve("real.csv"), "old");
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), Path.of("real.csv"));
    Path ahead = Files.createSymbolicLink(folder.resolve("next.parquet"), Path.of("runs/2"));
    assertThat(predict(link).status()).isZero();
    assertThat(predict(ahead).status()).isZero();
    assertThat(List.of(link, ahead)).allMatch(Files::isSymbolicLink);
    assertThat(Files.readAllLines(real)).hasSize(201);
    assertThat(folder.resolve("runs/2/_SUCCESS")).exists();
    predict(Files.createSymbolicLink(folder.resolve("loop.csv"), Path.of("loop.csv")))
        .assertRefused("loop");
  }

  @Test
  void aPipeIsNotReplaced() throws Exception {
    assertThat(Processes.run(folder, "mkfifo", "pipe.csv").status()).isZero();
    predict(folder.resolve("pipe.csv")).assertRefused("neither a file nor a folder");
  }

  @Test
  void theRootOfAnEncryptionZoneIsAnOutput() throws IOException {
    Path model = Files.createDirectories(folder.resolve("zone/.Trash")).getParent();
    Path table = Files.createDirectory(folder.resolve("zone.parquet"));
    for (int run = 0; run < 2; run++) {
      Cli.ok("train --data", Golden.TABLE, TRAIN, "zoned:" + model);
      assertThat(predict("zoned:" + table).err()).doesNotContain("Failed", "Error");
    }
    assertThat(Scorer.load(model).columns()).containsExactly(Golden.X);
    assertThat(SharedSpark.get().read().parquet(table.toString()).count()).isEqualTo(200);
    assertThat(model.toFile().list())
        .containsExactlyInAnyOrder(".Trash", "model", "report.json", "report.html");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("zone", "zone.parquet");
  }

  /** Writes each argument without Spark: a file if its name has a dot, and else a folder. */
  static final class Writer {
    public static void main(String[] args) throws IOException {
      for (String name : args) {
        boolean file = name.contains(".");
        HadoopFolder place =
            new HadoopFolder(
                FileSystem.getLocal(new Configuration()), new org.apache.hadoop.fs.Path(name));
        StagedOutput.Kind kind =
            new StagedOutput.Kind("ours", old -> true, Pattern.compile("(/(a/(b)?)?)?"));
        try (StagedOutput output = new StagedOutput(place, "--out", true, kind)) {
          System.out.println("Working on " + name);
          output.scratch().write(output.name() + (file ? "" : "/a/b"), "new".getBytes(UTF_8));
          output.commit();
        } catch (BadInputException e) {
          System.out.println(FrontEnd.COMMAND_LINE.word(e.finding()));
        }
      }
    }
  }

  /** Runs a script, in which "$@" is the writer. */
  private String shell(String script, String... launcher) throws Exception {
    Stream<String> writer =
        Stream.of(
            "sh",
            "-ec",
            script,
            "sh",
            Processes.JAVA,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            Processes.classPath(),
            Writer.class.getName());
    Processes.Result result =
        Processes.run(folder, Stream.concat(Stream.of(launcher), writer).toArray(String[]::new));
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  @Test
  void aNewOutputFollowsTheUmask() throws Exception {
    shell("umask 077; \"$@\" own/p.csv own/table; umask 002; \"$@\" team/p.csv team/table");
    assertModes(folder.resolve("own"), "rwx------");
    assertModes(folder.resolve("team"), "rwxrwxr-x");
  }

  @Test
  void aMountedFolderIsAnOutputAndAMountedFileIsRefusedAtOnce() throws Exception {
    assumeTrue(
        Processes.run(folder, "sh", "-c", "unshare -rm mount --bind . .").status() == 0,
        "This test needs a mount namespace of its own.");
    String said =
        shell(
            """
            mkdir -p volume other locked/out bound; echo old >kept.csv; touch p.csv
            mount --bind locked locked; mount -o remount,bind,ro locked
            mount --bind volume locked/out; mount --bind other bound; mount --bind kept.csv p.csv
            "$@" locked/out locked/out bound bound p.csv locked
            """,
            "unshare",
            "-rm");
    for (String name : List.of("volume", "other")) {
      assertThat(folder.resolve(name + "/a/b")).as(said).hasContent("new");
      assertThat(folder.resolve(name).toFile().list()).containsExactly("a");
    }
    assertThat(said)
        .contains("p.csv is a mount point", "Cannot write --out locked:")
        .doesNotContain("Working on p.csv", "Working on locked\n");
    assertThat(folder.resolve("kept.csv")).hasContent("old");
  }
}
