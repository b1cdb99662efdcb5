package coupledml.testing;

import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.LevelKind;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.encoding.TimestampColumn;
import coupledml.model.format.LocalFolder;
import coupledml.model.format.SavedModel;
import coupledml.model.format.TableModel;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.Curve;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.LinearTerm;
import coupledml.model.predictor.PairTable;
import coupledml.model.predictor.PairTable.Side;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.TermInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;

/** Additive functions with every kind of term and random values, and rows for them. */
public final class AdditiveModels {
  /** The features are age 0-1, dose 2, seen 3-6 and ward 7-10. */
  public static final Encoding ENCODING =
      new Encoding(
          List.of(
              new NumberColumn("age", Spelling.PLAIN, new double[] {41.5}, new int[1], null),
              new NumberColumn("dose", Spelling.PLAIN, new double[] {0.1}, new int[0], null),
              new TimestampColumn(
                  "seen",
                  Spelling.PLAIN,
                  new double[] {45_100.3},
                  new int[1],
                  null,
                  List.of(TimestampColumn.Cycle.WEEKDAY)),
              new CategoryColumn(
                  "ward",
                  LevelKind.CATEGORY,
                  List.of("east", "north", "west"),
                  new int[1],
                  List.of())),
          MissingValues.USUAL);

  private static final int FEATURES = 11;
  private static final TermInput AGE = TermInput.of(0);
  private static final TermInput DOSE = TermInput.of(2);
  private static final TermInput HOUR = new TermInput(3, 1);
  private static final LocalDateTime DAY_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);

  private static TableModel trained;

  private AdditiveModels() {}

  public static AdditivePredictor function(double intercept, long seed) {
    Random random = new Random(seed);
    Side wards = Side.ofCategories(7, 7, 9, 10);
    return new AdditivePredictor(
        FEATURES,
        intercept,
        List.of(
            curve(random, AGE, 20, 30, 45, 70),
            curve(random, DOSE, -0.7, 0.3),
            curve(random, TermInput.of(3), 44_900, 45_100, 45_400),
            curve(random, HOUR, 0, 0.25, 0.75, 1),
            curve(random, new TermInput(3, 365.2425), 0, 0.4, 1),
            curve(random, TermInput.of(5), 0, 4, 5, 6)),
        List.of(new LinearTerm(1, values(random, 1)), new LinearTerm(7, values(random, 4))),
        List.of(
            pair(random, Side.ofNumbers(AGE, 30, 50), Side.ofNumbers(DOSE, 0.1)),
            pair(random, wards, Side.ofNumbers(HOUR, 0.25, 0.5)),
            pair(random, Side.ofNumbers(AGE, 45), wards),
            pair(random, Side.ofNumbers(HOUR, 0.5), Side.ofNumbers(TermInput.of(5), 4)),
            pair(random, Side.ofNumbers(DOSE), wards)));
  }

  private static double[] values(Random random, int count) {
    return random.doubles(count, -1, 1).toArray();
  }

  private static Curve curve(Random random, TermInput input, double... knots) {
    return new Curve(input, knots, values(random, knots.length));
  }

  private static PairTable pair(Random random, Side first, Side second) {
    return new PairTable(first, second, values(random, first.bins() * second.bins()));
  }

  /**
   * Cells in the order of the columns. They lie on knots and edges, between them and beyond them,
   * and some are missing or unseen.
   */
  public static List<Object[]> rows(int count, long seed) {
    Random random = new Random(seed);
    List<String> wards = List.of("east", "north", "west", "unseen", "");
    return Stream.generate(
            () ->
                new Object[] {
                  random.nextInt(8) == 0 ? Double.NaN : 2.5 * random.nextInt(36),
                  random.nextInt(8) == 0 ? Double.NaN : random.nextInt(-10, 10) / 10.0,
                  random.nextInt(8) == 0 ? Double.NaN : 44_800 + random.nextInt(8 * 700) / 8.0,
                  wards.get(random.nextInt(wards.size()))
                })
        .limit(count)
        .toList();
  }

  /** A regressor that is trained once on such rows. Its label is positive, so it has a floor. */
  public static synchronized TableModel trained() throws IOException {
    if (trained == null) {
      Path folder = Files.createTempDirectory("additive");
      try {
        Cli.ok(
            "train --label y --privileged w --learner additive --folds 0 --data",
            Files.write(folder.resolve("table.csv"), table()),
            "--out",
            folder.resolve("out"));
        trained = SavedModel.read(new LocalFolder(folder.resolve("out"))).model();
      } finally {
        FileUtil.fullyDelete(folder.toFile());
      }
    }
    return trained;
  }

  private static List<String> table() {
    List<String> lines = new ArrayList<>(List.of("age,dose,seen,ward,w,y"));
    AdditivePredictor truth = function(0, 1);
    for (Object[] cells : rows(1200, 2)) {
      double value = 6 + truth.value(ENCODING.encode(cells));
      double day = (Double) cells[2];
      Object seen = Double.isNaN(day) ? "" : DAY_ZERO.plusHours(Math.round(24 * day));
      Object label = lines.size() <= 150 ? value : "";
      lines.add(
          Stream.of(cells[0], cells[1], seen, cells[3], value + Math.sin(lines.size()) / 4, label)
              .map(String::valueOf)
              .collect(Collectors.joining(",")));
    }
    return lines;
  }

  public static TableModel model(Predictor predictor, String... classes) {
    return new TableModel(
        new TableEncoding(ENCODING, new LabelEncoding("y", Spelling.PLAIN, List.of(classes))),
        new Deployment(predictor, ENCODING.slotNames(), new double[FEATURES], List.of()),
        TableModel.EVEN_ODDS);
  }
}
