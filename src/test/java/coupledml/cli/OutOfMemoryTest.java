package coupledml.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import coupledml.output.StagedOutput;
import coupledml.testing.Processes;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SparkUncaughtExceptionHandler;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** A command that runs out of memory, in a process of its own since Spark may end that. */
class OutOfMemoryTest {
  static final class Greedy extends SparkCommand {
    @CommandLine.Parameters List<String> words;

    public static void main(String[] args) {
      try {
        System.exit(CommandLine.populateCommand(new Greedy(), args).call());
      } catch (Throwable e) {
        System.exit(Failures.report(e, false, new PrintWriter(System.err, true, UTF_8)));
      }
    }

    private static int allocate() {
      return new long[1 << 30].length;
    }

    @Override
    void run(Session session) throws IOException {
      try (StagedOutput output =
          new StagedOutput(session.spark(), "--out", words.get(0), true, StagedOutput.Kind.FILE)) {
        output.scratch().write(output.name(), new byte[1]);
        if (words.get(1).equals("task")) {
          new JavaSparkContext(session.spark().sparkContext())
              .parallelize(List.of(1))
              .foreach(row -> allocate());
        }
        Thread background = new Thread(Greedy::allocate);
        if (words.get(1).equals("exit")) {
          background.setUncaughtExceptionHandler(new SparkUncaughtExceptionHandler(true));
        }
        background.start();
        new CountDownLatch(1).await(); // As for an answer that the thread will never give.
      } catch (InterruptedException e) {
        throw new IOException(e);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"task, 1", "thread, 1", "exit, 50"}) // Where Spark exits, the status is its own.
  void oneSentenceAndTheOldOutput(String where, int status, @TempDir Path folder) throws Exception {
    Path out = Files.writeString(Files.createDirectory(folder.resolve("o")).resolve("f"), "old");

    Processes.Result result =
        Processes.run(
            folder,
            Processes.JAVA,
            "@" + Path.of("conf/jvm.options").toAbsolutePath(),
            "-Xmx600m",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            Processes.classPath(),
            Greedy.class.getName(),
            "--quiet",
            out.toString(),
            where);

    assertThat(result.err().lines().filter(line -> !line.matches("(Picked up|WARNING:) .*")))
        .singleElement()
        .asString()
        .contains("out of memory", "JAVA_OPTS=-Xmx2g");
    assertThat(result.status()).isEqualTo(status);
    assertThat(out).hasContent("old");
    assertThat(out.getParent().toFile().list()).containsExactly("f");
  }

  @ParameterizedTest
  @CsvSource({
    "Command exited with code 52, --executor-memory",
    "Container from a bad node. Exit status: 52. Diagnostics, --executor-memory",
    "The executor with id 1 exited with exit code 52(JVM OOM)., --executor-memory",
    "Container killed by YARN for exceeding physical memory limits., memoryOverhead",
    "termination reason: OOMKilled, memoryOverhead",
    "Command exited with code 521, --verbose"
  })
  void aLostExecutor(String reason, String advice) {
    StringWriter err = new StringWriter();
    String message =
        "Job aborted due to stage failure: Task 0 in stage 1.0 failed 4 times, most recent failure:"
            + " ExecutorLostFailure (executor 1 exited caused by one of the running tasks)"
            + " Reason:\n";

    Failures.report(new SparkException(message + reason), false, new PrintWriter(err));

    assertThat(err.toString()).hasLineCount(1).contains(advice);
  }
}
