package coupledml.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.output.StagedOutput;
import coupledml.testing.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import org.apache.hadoop.util.ShutdownHookManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** A command in a process of its own, which is told to stop just before it would commit. */
class StopSignalTest {
  static final class Stopped extends SparkCommand {
    private final CountDownLatch signalled = new CountDownLatch(1);
    private final CountDownLatch ended = new CountDownLatch(1);

    @CommandLine.Parameters String out;

    public static void main(String[] args) {
      new CommandLine(new Stopped()).execute(args);
    }

    @Override
    void run(Session session) throws IOException {
      // A slow hook, such as Spark's on a cluster, gives the command time to go on.
      ShutdownHookManager.get()
          .addShutdownHook(
              () -> {
                signalled.countDown();
                waitFor(ended);
              },
              50);
      try (StagedOutput output =
          new StagedOutput(session.spark(), "--out", out, true, StagedOutput.Kind.FILE)) {
        output.scratch().write(output.name(), new byte[1]);
        // SIGTERM takes SIGINT's way through Java, and a background job cannot have it ignored.
        new ProcessBuilder("sh", "-c", "kill " + ProcessHandle.current().pid()).start();
        waitFor(signalled);
        output.commit();
      } finally {
        ended.countDown();
      }
    }

    private static void waitFor(CountDownLatch latch) {
      try {
        latch.await();
      } catch (InterruptedException swallowed) {
        // As a library might.
      }
    }
  }

  @Test
  void aSignalLeavesTheOldOutputAndNothingElse(@TempDir Path folder) throws Exception {
    Path out = Files.writeString(Files.createDirectory(folder.resolve("o")).resolve("f"), "old");
    Processes.Result result =
        Processes.run(
            folder,
            Processes.JAVA,
            "@" + Path.of("conf/jvm.options").toAbsolutePath(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            Processes.classPath(),
            Stopped.class.getName(),
            out.toString());
    assertThat(out).hasContent("old");
    assertThat(out.getParent().toFile().list()).containsExactly("f");
    assertThat(result.err()).endsWith("Interrupted.\n");
    assertThat(result.status()).isEqualTo(128 + 15);
  }
}
