package coupledml.output;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.Scorer;
import coupledml.testing.Cli;
import coupledml.testing.Golden;
import coupledml.testing.RemoteFileSystem;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.hdfs.protocol.DSQuotaExceededException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on a store that keeps no empty folder, and on one that fills up. */
class RemoteStoreTest {
  private static final String TRAIN =
      "--label y --privileged w* --ignore c --lambda 1 --alpha-f 2 --alpha-g 1 --overwrite --out";

  private final Configuration hadoop = SharedSpark.get().sparkContext().hadoopConfiguration();
  @TempDir Path folder;

  /** Has no room for the files whose path holds a given text. */
  public static final class Full extends RemoteFileSystem {
    static volatile String fault;
    static volatile String where;

    @Override
    protected void beforeWrite(org.apache.hadoop.fs.Path file) throws IOException {
      if (!file.toString().contains(where)) {
        return;
      }
      switch (fault) {
        case "FSError" -> throw localDiskError();
        case "quota" -> throw new DSQuotaExceededException(1, 2);
        default -> throw new IOException(fault);
      }
    }

    private static FSError localDiskError() {
      try {
        var hidden = FSError.class.getDeclaredConstructor(Throwable.class);
        hidden.setAccessible(true);
        return hidden.newInstance(new IOException("No space left on device"));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("FSError has changed", e);
      }
    }
  }

  private String mount(Class<? extends RemoteFileSystem> type) {
    hadoop.set("fs.remote.impl", type.getName());
    hadoop.set("fs.remote.impl.disable.cache", "true");
    return "remote:" + folder;
  }

  @AfterEach
  void unmount() {
    hadoop.unset("fs.remote.impl");
    hadoop.unset("fs.remote.impl.disable.cache");
  }

  private static Cli write(String name, String store) {
    String model = "--model src/test/resources/models/v1/linear --overwrite";
    String out = store + "/" + name;
    if (name.equals("trained")) {
      return Cli.run("train --data", Golden.TABLE, TRAIN, out);
    }
    return name.endsWith(".onnx")
        ? Cli.run("export", model, "--onnx", out)
        : Cli.run("predict", model, "--data", Golden.TABLE, "--out", out);
  }

  private Map<Path, Integer> checksums() throws IOException {
    Map<Path, Integer> checksums = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        checksums.put(folder.relativize(file), java.util.Arrays.hashCode(Files.readAllBytes(file)));
      }
    }
    return checksums;
  }

  @Test
  void noCommandNeedsAnEmptyFolder() throws IOException {
    String store = mount(RemoteFileSystem.WithoutEmptyFolders.class);
    for (String name : new String[] {"trained", "p.csv", "p.parquet", "f.onnx"}) {
      for (int run = 0; run < 2; run++) {
        Cli result = write(name, store);
        assertThat(result.status()).as("%s: %s", name, result.err()).isZero();
      }
    }
    Path noRows = folder.resolve("header.csv");
    Files.writeString(noRows, Files.readAllLines(Golden.TABLE).get(0) + "\n");
    for (String name : new String[] {"/none.csv", "/none.parquet"}) {
      Cli.ok("predict --model", store + "/trained", "--data", noRows, "--out", store + name);
    }

    assertThat(Scorer.load(folder.resolve("trained")).columns()).containsExactly(Golden.X);
    assertThat(Files.readAllLines(folder.resolve("p.csv"))).hasSize(201);
    assertThat(Files.readAllLines(folder.resolve("none.csv"))).hasSize(1);
    assertThat(SharedSpark.get().read().parquet(store + "/p.parquet").count()).isEqualTo(200);
    assertThat(checksums().keySet()).noneMatch(file -> file.toString().matches("(.*/)?\\..*"));
  }

  @ParameterizedTest
  @CsvSource({
    "trained, FSError, model.json",
    "trained, quota, report.html",
    "p.csv, FSError, part-",
    "p.parquet, Disk quota exceeded, part-",
    "f.onnx, No space left on device, new",
    "f.onnx, FSError, incoming"
  })
  void aFullDiskGivesOneSentenceAndKeepsTheOldOutput(String name, String fault, String where)
      throws IOException {
    assertThat(write(name, mount(RemoteFileSystem.class)).status()).isZero();
    Map<Path, Integer> before = checksums();
    Full.fault = fault;
    Full.where = where;

    Cli result = write(name, mount(Full.class));

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err().lines().filter(line -> line.startsWith("Failed: ")))
        .singleElement()
        .asString()
        .contains(fault.contains("quota") ? "raise the quota" : "free some space");
    assertThat(result.err()).doesNotContain("\tat ", "Exception", "FSError");
    assertThat(checksums()).isEqualTo(before);
  }
}
