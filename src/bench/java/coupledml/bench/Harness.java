package coupledml.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** What benchmarks share: Spark, a stopwatch, and the project's own scripts. */
final class Harness {
  static final Path ROOT = Path.of(System.getProperty("coupledml.root", "."));

  private Harness() {}

  static void silenceLogs() {
    System.setProperty("log4j2.configurationFile", "coupledml/log4j2-launcher.properties");
    java.util.logging.LogManager.getLogManager().reset();
  }

  static SparkSession spark() {
    return spark("local[*]");
  }

  static SparkSession spark(String master) {
    return SparkSession.builder()
        .master(master)
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .getOrCreate();
  }

  static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  /** The median of three timed runs of each job, taken in turns after one run to warm up. */
  static double[] medians(Runnable... jobs) {
    Arrays.stream(jobs).forEach(Runnable::run);
    double[][] times = new double[jobs.length][3];
    for (int round = 0; round < 3; round++) {
      for (int job = 0; job < jobs.length; job++) {
        times[job][round] = seconds(jobs[job]);
      }
    }
    return Arrays.stream(times)
        .mapToDouble(runs -> Arrays.stream(runs).sorted().toArray()[1])
        .toArray();
  }

  static void printRatio(String what, double seconds, double peerSeconds, double target) {
    System.out.printf(
        "  %-34s %7.2f s   ratio %.2f (target: at most %.2f)%n",
        what, seconds, seconds / peerSeconds, target);
  }

  /** Runs a script of {@code src/bench/python} with the peers installed, and returns its output. */
  static String python(String script, String... args) throws IOException, InterruptedException {
    return pythonWith("bench", script, args);
  }

  /** Runs such a script with the packages of {@code conf/requirements-NAME.txt}. */
  static String pythonWith(String name, String script, String... args)
      throws IOException, InterruptedException {
    String bin = output(new ProcessBuilder(ROOT.resolve("jobs/python").toString(), name)).strip();
    ProcessBuilder command =
        new ProcessBuilder(
            Stream.concat(
                    Stream.of(
                        bin + "/python", ROOT.resolve("src/bench/python/" + script).toString()),
                    Arrays.stream(args))
                .toList());
    // This setting turns our native BLAS on, but would confine the peer to one core.
    command.environment().remove("OPENBLAS_NUM_THREADS");
    return output(command);
  }

  /**
   * Times a command of the checkout at {@code root}, including the start of its JVM.
   *
   * @param paths what the placeholders in the command stand for. A file extension may follow one.
   */
  static double commandSeconds(
      Path root, int expectedStatus, String command, Map<String, Path> paths)
      throws IOException, InterruptedException {
    List<String> words = new ArrayList<>(List.of(root.resolve("jobs/coupled").toString()));
    for (String word : (command + " --quiet --overwrite").split(" ", -1)) {
      String stem = word.replaceFirst("\\..*", "");
      words.add(paths.containsKey(stem) ? paths.get(stem) + word.substring(stem.length()) : word);
    }
    long start = System.nanoTime();
    Process process = new ProcessBuilder(words).redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != expectedStatus) {
      throw new IOException(String.join(" ", words) + " said: " + said);
    }
    return (System.nanoTime() - start) / 1e9;
  }

  static String output(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", command.command()) + " failed");
    }
    return output;
  }

  /** Parses a line of numbers that another process printed. */
  static double[] numbers(String line) {
    return Arrays.stream(line.strip().split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  static void delete(Path folder) {
    org.apache.hadoop.fs.FileUtil.fullyDelete(folder.toFile());
  }

  /** Writes rows as a NumPy file, and returns its path. */
  static String writeMatrix(Path file, double[][] rows) throws IOException {
    String header =
        String.format(
            "%-117s\n",
            "{'descr': '>f8', 'fortran_order': False, 'shape': ("
                + rows.length
                + ", "
                + rows[0].length
                + ")}");
    try (DataOutputStream out =
        new DataOutputStream(new java.io.BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeBytes("\223NUMPY\1\0" + (char) header.length() + "\0" + header);
      for (double[] row : rows) {
        for (double value : row) {
          out.writeDouble(value);
        }
      }
    }
    return file.toString();
  }
}
