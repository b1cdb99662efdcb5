package coupledml.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import coupledml.cli.Main;
import coupledml.model.Summary;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Runs the command line in this JVM, on the shared session. */
public record Cli(int status, String out, String err) {

  public static Cli run(Object... args) {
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
  public static Cli ok(Object... args) {
    Cli result = run(args);
    assertThat(result.status()).as(result.err()).isZero();
    return result;
  }

  public void assertRefused(String message) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err.lines().filter(line -> line.startsWith("Error: ")))
        .singleElement()
        .asString()
        .contains(message);
    assertThat(err).doesNotContain("\tat ", "Exception");
    assertThat(out).isEmpty();
  }

  public static Summary report(Path folder) {
    return new Gson().fromJson(Golden.read(folder.resolve("report.json")), Summary.class);
  }

  /** The last column of a CSV file, as numbers. */
  public static double[] lastColumn(Path file) {
    return Golden.read(file)
        .lines()
        .skip(1)
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
        .toArray();
  }
}
