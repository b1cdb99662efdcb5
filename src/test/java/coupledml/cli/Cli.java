package coupledml.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import coupledml.model.Summary;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Runs the command line in this JVM, on the shared session. */
record Cli(int status, String out, String err) {

  static Cli run(Object... args) {
    SharedSpark.get();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] flat =
        Arrays.stream(args)
            .flatMap(
                arg ->
                    arg instanceof String words
                        ? Arrays.stream(words.split(" ")).filter(word -> !word.isEmpty())
                        : Stream.of(arg.toString()))
            .toArray(String[]::new);
    return new Cli(
        Main.run(flat, new PrintWriter(out), new PrintWriter(err)), out.toString(), err.toString());
  }

  /** Strings are split at spaces; paths and other objects are one argument each. */
  static Cli ok(Object... args) {
    Cli result = run(args);
    assertThat(result.status()).as(result.err()).isZero();
    return result;
  }

  void assertRefused(String message) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err.lines().filter(line -> line.startsWith("Error: ")))
        .singleElement()
        .asString()
        .contains(message);
    assertThat(err).doesNotContain("\tat ", "Exception");
    assertThat(out).isEmpty();
  }

  static Summary report(Path folder) {
    return new Gson().fromJson(Golden.read(folder.resolve("report.json")), Summary.class);
  }

  /** The last column of a CSV file, as numbers. */
  static double[] lastColumn(Path file) {
    return Golden.read(file)
        .lines()
        .skip(1)
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
        .toArray();
  }
}
