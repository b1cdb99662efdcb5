package coupledml.bench;

import coupledml.engine.data.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Whole commands beside those of a release, which is built from the git history. Arguments keep the
 * cases whose names hold them. {@code first} takes the first release, and a number sets the runs.
 */
final class ReleaseBench {
  private static final String LAST = "c35e1b3";
  static final String FIRST = "264b8b4";
  private static final double TOLERATED = 1.15;
  private static final int X_SIZE = 6;

  /** A command, in which TABLE, MODEL and OUT stand for paths. */
  private record Case(String name, Table table, String command) {}

  /** Friedman's function, with three columns of W. */
  private record Table(int labeled, int unlabeled, int classes, int levels) {}

  private static final Table NARROW = new Table(200, 4000, 0, 0);
  private static final String TRAIN =
      "train --data TABLE --out MODEL --label y --privileged w* --learner ";

  // The last three use the model of the case before them.
  private static final List<Case> CASES =
      List.of(
          new Case("linear, 500,000 rows", new Table(1000, 499_000, 0, 0), TRAIN + "linear"),
          new Case("logistic", new Table(200, 4000, 2, 0), TRAIN + "logistic"),
          new Case("forest, 5,000 rows", new Table(500, 4500, 0, 0), TRAIN + "forest"),
          new Case("neural", NARROW, TRAIN + "neural"),
          new Case("auto, 400 levels", new Table(200, 4000, 0, 400), TRAIN + "auto"),
          new Case("auto, ten classes", new Table(200, 4000, 10, 0), TRAIN + "auto"),
          new Case("auto, 1,500 labels", new Table(1500, 4000, 0, 0), TRAIN + "auto"),
          new Case("auto, narrow", NARROW, TRAIN + "auto"),
          new Case("narrow: export", NARROW, "export --model MODEL --onnx OUT.onnx"),
          new Case(
              "narrow: predict 100 rows",
              new Table(100, 0, 0, 0),
              "predict --model MODEL --data TABLE --out OUT.csv"),
          new Case(
              "narrow: a mistyped column",
              NARROW,
              "train --data TABLE --out OUT --label why --privileged w*"));

  private ReleaseBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    String commit = args.contains("first") ? FIRST : LAST;
    int runs =
        args.stream()
            .filter(arg -> arg.matches("[1-9]"))
            .mapToInt(Integer::parseInt)
            .findFirst()
            .orElse(1);
    List<String> wanted = args.stream().filter(arg -> !arg.matches("first|[1-9]")).toList();
    List<Path> roots = List.of(Harness.ROOT, built(commit));
    Path folder = Files.createTempDirectory("coupledml-release");
    try {
      System.out.printf("%-28s %8s %8s %6s%n", "Seconds", "now", commit, "ratio");
      for (Case one : CASES) {
        if (wanted.isEmpty() || wanted.stream().anyMatch(one.name()::contains)) {
          Path table =
              Files.writeString(
                  folder.resolve("table.csv"),
                  one.name().equals("neural") ? NeuralBench.csv() : csv(one.table(), X_SIZE));
          double[][] times = new double[roots.size()][runs];
          for (int turn = 0; turn < roots.size() * runs; turn++) {
            int side = turn % roots.size();
            times[side][turn / roots.size()] =
                seconds(roots.get(side), one, table, folder.resolve("side" + side));
          }
          double ours = StatUtils.percentile(times[0], 50);
          double theirs = StatUtils.percentile(times[1], 50);
          System.out.printf(
              "%-28s %8.1f %8.1f %6.2f%s%n",
              one.name(), ours, theirs, ours / theirs, ours > TOLERATED * theirs ? "  SLOWER" : "");
        }
      }
    } finally {
      Harness.delete(folder);
    }
  }

  /** Returns a checkout of the commit, built. */
  static Path built(String commit) throws IOException, InterruptedException {
    Path root = Harness.ROOT.resolve("target/releases/" + commit).toAbsolutePath();
    if (!Files.exists(root.resolve("jobs/build"))) {
      Path archive = Files.createDirectories(root).resolve("source.tar");
      Harness.output(
          new ProcessBuilder("git", "archive", "--output=" + archive, commit)
              .directory(Harness.ROOT.toFile()));
      Harness.output(new ProcessBuilder("tar", "-xf", archive.toString(), "-C", root.toString()));
    }
    classPath(root);
    return root;
  }

  /** Builds a checkout if need be, and returns the class path that runs it. */
  static String classPath(Path root) throws IOException, InterruptedException {
    return Harness.output(new ProcessBuilder(root.resolve("jobs/build").toString())).strip();
  }

  private static double seconds(Path root, Case one, Path table, Path out)
      throws IOException, InterruptedException {
    return Harness.commandSeconds(
        root,
        one.name().contains("mistyped") ? 2 : 0,
        one.command(),
        Map.of("TABLE", table, "MODEL", Path.of(out + ".model"), "OUT", out));
  }

  /** Returns a checkout of the last release, built. */
  static Path lastRelease() throws IOException, InterruptedException {
    return built(LAST);
  }

  /**
   * Returns a table for training with this many columns of X, and otherwise like the narrow one.
   */
  static String narrowCsv(int columns) {
    return csv(NARROW, columns);
  }

  private static String csv(Table table, int columns) {
    double[][] rows = Friedman.rows(table.labeled() + table.unlabeled(), columns, 1);
    double[] sorted = Arrays.stream(rows).mapToDouble(row -> row[0]).sorted().toArray();
    SplittableRandom random = new SplittableRandom(0);
    StringBuilder csv =
        new StringBuilder(
            "y,"
                + String.join(",", Layout.numbered(columns, 0).featureNames())
                + ",w1,w2,w3"
                + (table.levels() > 0 ? ",code\n" : "\n"));
    for (int i = 0; i < rows.length; i++) {
      long rank = Arrays.binarySearch(sorted, rows[i][0]);
      csv.append(
          i >= table.labeled()
              ? ""
              : table.classes() == 0 ? rows[i][0] : "class" + rank * table.classes() / rows.length);
      DoubleStream.concat(
              Arrays.stream(Friedman.columns(rows[i])),
              Arrays.stream(AutoBench.privileged(rows[i], random)).limit(3))
          .forEach(cell -> csv.append(',').append((float) cell));
      csv.append(table.levels() > 0 ? ",c" + random.nextInt(table.levels()) + "\n" : "\n");
    }
    return csv.toString();
  }
}
