package coupledml.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.testing.Cli;
import coupledml.testing.Golden;
import coupledml.testing.LinearFits;
import coupledml.testing.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher and the shaded jar, as users get them. {@code jobs/test} builds the jar first. */
class ShippedJarTest {
  private static final Path JAR = Path.of("target/coupledml.jar").toAbsolutePath();
  private static final String LAUNCHER = Path.of("jobs/coupled").toAbsolutePath().toString();

  @TempDir Path folder;

  @Test
  void theDemoRunsFromAnyDirectoryWithoutSparksLog() throws Exception {
    Processes.Result demo = Processes.run(folder, LAUNCHER, "demo", "--out", "kept");
    assertThat(demo.status()).as(demo.err()).isZero();
    assertThat(demo.out()).contains("Two-Stage", "The privileged columns helped");
    assertThat(demo.err()).contains("Training").doesNotContain("INFO", "WARN", "log4j");
    assertThat(folder.resolve("kept/trained/report.html")).exists();
  }

  @Test
  void theJarRunsUnderSparkSubmit() throws Exception {
    String spark = Files.readString(Path.of("target/spark.classpath")).strip();
    Processes.Result run =
        Processes.run(
            folder,
            Processes.JAVA,
            "@" + Path.of("conf/jvm.options").toAbsolutePath(),
            "-cp",
            spark,
            "org.apache.spark.deploy.SparkSubmit",
            "--master",
            "local[2]",
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            "spark.driver.host=127.0.0.1",
            JAR.toString(),
            "train",
            "--data",
            Golden.TABLE.toAbsolutePath().toString(),
            "--label",
            "y",
            "--privileged",
            "w*",
            "--ignore",
            "c",
            "--out",
            "model");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(LinearFits.part(Cli.report(folder.resolve("model")), "f"))
        .containsExactly(
            LinearFits.part(LinearFits.tuned(Golden.examples("y")).summary(), "f"), within(1e-8));
  }

  @Test
  void theJarAloneScoresASavedModel() throws Exception {
    Files.writeString(
        folder.resolve("Score.java"),
        """
        public class Score {
          public static void main(String[] args) {
            var scorer = coupledml.model.Scorer.load(args[0]);
            var row = new java.util.HashMap<String, Object>();
            scorer.columns().forEach(name -> row.put(name, 1));
            System.out.print(scorer.score(row).value());
          }
        }
        """);
    Path model = Path.of("src/test/resources/models/v1/linear").toAbsolutePath();
    Processes.Result run =
        Processes.run(
            folder, Processes.JAVA, "-cp", JAR.toString(), "Score.java", model.toString());
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(Double.parseDouble(run.out()))
        .isCloseTo(
            Arrays.stream(Golden.numbers(Golden.expected("linear").getAsJsonArray().get(1), "f"))
                .sum(),
            within(1e-8));
  }

  @Test
  void theJarHoldsOnlyOurOwnPackages() throws IOException {
    try (java.util.jar.JarFile jar = new java.util.jar.JarFile(JAR.toFile())) {
      assertThat(
              jar.stream()
                  .map(java.util.jar.JarEntry::getName)
                  .filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("coupledml/"));
    }
  }
}
