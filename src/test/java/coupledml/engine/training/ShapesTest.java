package coupledml.engine.training;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonParser;
import coupledml.engine.data.Layout;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.Dates;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.LevelKind;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.StructColumn;
import coupledml.model.encoding.TagsColumn;
import coupledml.model.encoding.TimestampColumn;
import coupledml.model.predictor.AdditiveClassifier;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.Curve;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.Fence;
import coupledml.model.predictor.LinearTerm;
import coupledml.model.predictor.PairTable;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.TermInput;
import coupledml.model.report.AdditiveSum;
import coupledml.model.report.Shape;
import coupledml.model.report.SummaryBuilder;
import coupledml.report.HtmlReport;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ShapesTest {
  private static final LocalDateTime START = LocalDateTime.of(2021, 1, 1, 0, 0);
  private static final double FIRST_DAY = Dates.of(START);
  private static final int[] FLAGGED = {0};
  private static final Encoding ENCODING =
      new Encoding(
          List.of(
              new NumberColumn("age", Spelling.PLAIN, new double[] {41.5}, FLAGGED, null),
              new TimestampColumn(
                  "seen",
                  Spelling.PLAIN,
                  new double[] {FIRST_DAY + 400.3},
                  FLAGGED,
                  null,
                  List.of(TimestampColumn.Cycle.values())),
              new CategoryColumn(
                  "region",
                  LevelKind.CATEGORY,
                  List.of("<b>", "north", "south"),
                  FLAGGED,
                  List.of()),
              new TagsColumn("tags", ";", List.of("new", "paid"), FLAGGED),
              new StructColumn("size", List.of("width"), new double[] {0.4}, FLAGGED),
              new NumberColumn("phone", Spelling.PLAIN, new double[] {1.5}, FLAGGED, null),
              new NumberColumn("noise", 0.5)),
          MissingValues.USUAL);
  private static final Layout LAYOUT =
      new Layout(
          "y",
          ENCODING.slotNames(),
          ENCODING.blocks(),
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          false);

  private final Random random = new Random(0);
  private final List<Map<String, Object>> table = Stream.generate(this::row).limit(400).toList();

  /** A missing cell has no entry. */
  private Map<String, Object> row() {
    Map<String, Object> row = new HashMap<>();
    row.put("age", Math.rint(20 + 15 * Math.abs(random.nextGaussian())));
    row.put("seen", START.plusMinutes(random.nextInt(3 * 365 * 1440)));
    row.put("region", List.of("<b>", "north", "south", "unseen").get(random.nextInt(4)));
    row.put("tags", List.of("new", "paid", "new;paid").get(random.nextInt(3)));
    row.put("size", Map.of("width", random.nextDouble()));
    row.put("phone", random.nextDouble());
    row.put("noise", random.nextDouble());
    ENCODING.names().stream().filter(name -> random.nextInt(8) == 0).forEach(row::remove);
    return row;
  }

  private static RowVector encoded(Map<String, Object> row) {
    return ENCODING.encode(ENCODING.names().stream().map(row::get).toArray());
  }

  private static int feature(String name) {
    return LAYOUT.featureNames().indexOf(name);
  }

  private static TermInput input(String name) {
    return TermInput.of(feature(name));
  }

  private double[] values(int count) {
    return random.doubles(count, -1, 1).toArray();
  }

  private Curve curve(TermInput input, double... knots) {
    return new Curve(input, knots, values(knots.length));
  }

  private AdditivePredictor function() {
    return new AdditivePredictor(
        LAYOUT.xSize(),
        random.nextDouble(),
        List.of(
            curve(input("age"), 20, 30, 45, 70),
            curve(input("seen"), FIRST_DAY, FIRST_DAY + 500, FIRST_DAY + 1090),
            curve(new TermInput(feature("seen"), 1), 0.1, 0.5, 0.9),
            curve(new TermInput(feature("seen"), 365.2425), 0.1, 0.5, 0.9),
            curve(input("seen weekday"), 0, 4, 6),
            curve(input("size.width"), 0, 0.5, 1),
            curve(input("size.width is missing"), 0, 1)),
        List.of(
            new LinearTerm(feature("age is missing"), values(1)),
            new LinearTerm(feature("seen is missing"), values(1)),
            new LinearTerm(feature("region=<b>"), values(4)),
            new LinearTerm(feature("tags has new"), values(2)),
            new LinearTerm(feature("tags is missing"), values(1)),
            new LinearTerm(feature("phone is missing"), values(1))),
        List.of(
            new PairTable(
                PairTable.Side.ofNumbers(input("age"), 25, 40),
                PairTable.Side.ofCategories(
                    feature("region=<b>"), feature("region=<b>"), feature("region is missing")),
                values(9)),
            new PairTable(
                PairTable.Side.ofNumbers(new TermInput(feature("seen"), 1), 0.250001),
                PairTable.Side.ofNumbers(input("seen weekday"), 4),
                values(4))));
  }

  private static Deployment deployed(Predictor model) {
    return new Deployment(
        model,
        LAYOUT.featureNames(),
        new double[LAYOUT.xSize()],
        List.of(new Fence(feature("age"), -Double.MAX_VALUE, 55, 28)));
  }

  private Summary summary(Predictor model, String metric) {
    SummaryBuilder builder =
        new SummaryBuilder("additive", "coupled", metric, new Summary.Rows(100, 300, 0));
    Shapes.addTo(
        builder, deployed(model), LAYOUT, table.stream().map(ShapesTest::encoded).toList());
    return builder.build();
  }

  private static List<Shape> shapes(Summary summary) {
    return Shape.SECTION.in(summary).orElseThrow();
  }

  /** Reads a cell as the manual says, without the encoder. */
  private static double position(Shape.Input input, @Nullable Object cell) {
    if (cell == null) {
      return requireNonNull(input.fill());
    } else if (cell instanceof LocalDateTime time) {
      return switch (input.scale()) {
        case HOUR -> time.toLocalTime().toSecondOfDay() / 3600.0;
        case WEEKDAY -> time.getDayOfWeek().getValue() - 1;
        case DAY_OF_YEAR -> (Dates.of(time) - 2) % 365.2425;
        default -> Dates.of(time);
      };
    }
    double value =
        (Double) (cell instanceof Map<?, ?> size ? requireNonNull(size.get("width")) : cell);
    for (Shape.Outliers outliers : input.outliers()) {
      value = value > requireNonNull(outliers.high()) ? outliers.fill() : value;
    }
    return value;
  }

  private static int bin(Shape.Input input, @Nullable Object cell) {
    if (input.names().isEmpty()) {
      return (int) input.points().stream().filter(edge -> position(input, cell) > edge).count();
    }
    int found = input.names().indexOf(cell == null ? "(missing)" : cell.toString());
    return found < 0 ? input.names().size() : found;
  }

  private static double added(Shape shape, int output, Map<String, Object> row) {
    Shape.Input input = shape.inputs().get(0);
    Object cell = row.get(shape.columns().get(0));
    double[] values = shape.values().get(output).stream().mapToDouble(value -> value).toArray();
    if (shape.kind() == Shape.Kind.PAIR) {
      Shape.Input second = shape.inputs().get(1);
      int width = second.points().size() + second.names().size() + 1;
      return values[bin(input, cell) * width + bin(second, row.get(shape.columns().get(1)))];
    } else if (cell == null) {
      return requireNonNull(shape.missing()).get(output);
    } else if (shape.kind() == Shape.Kind.TABLE) {
      return Arrays.stream(cell.toString().split(";", -1))
          .filter(input.names()::contains)
          .mapToDouble(name -> values[input.names().indexOf(name)])
          .sum();
    }
    double[] knots = input.points().stream().mapToDouble(knot -> knot).toArray();
    return new LinearInterpolator()
        .interpolate(knots, values)
        .value(Math.max(knots[0], Math.min(knots[knots.length - 1], position(input, cell))));
  }

  @Test
  void theShapesOfTheRawCellsAddUpToEachClasssScore() {
    AdditiveClassifier model = new AdditiveClassifier(List.of(function(), function(), function()));
    Summary summary = summary(model, "brier");
    List<Shape> shapes = shapes(summary);
    List<Double> intercept = AdditiveSum.SECTION.in(summary).orElseThrow().intercept();
    for (Map<String, Object> row : table) {
      double[] scores = model.raw(deployed(model).checked(encoded(row)));
      for (int k = 0; k < scores.length; k++) {
        int output = k;
        double sum = shapes.stream().mapToDouble(shape -> added(shape, output, row)).sum();
        assertThat(intercept.get(k) + sum).as("%s", row).isCloseTo(scores[k], within(1e-8));
      }
    }
    assertThat(shapes.stream().map(shape -> -shape.spread()).toList()).isSorted();
    assertThat(JsonParser.parseString(summary.toJson()).getAsJsonObject().get("shapes").toString())
        .contains("{\"columns\":[\"age\",\"region\"],\"kind\":\"pair\"");
  }

  @Test
  void aHistogramCountsThePresentCellsAndNoBinOfFewerThanFive() {
    Shape age =
        shapes(summary(function(), "mse")).stream()
            .filter(shape -> shape.columns().equals(List.of("age")))
            .findFirst()
            .orElseThrow();
    Shape.Histogram histogram = requireNonNull(age.histogram());
    List<Double> edges = histogram.edges();
    List<Integer> counted =
        IntStream.range(1, edges.size())
            .mapToObj(
                bin ->
                    (int)
                        table.stream()
                            .filter(
                                row ->
                                    row.get("age") instanceof Double value
                                        && value >= edges.get(bin - 1)
                                        && value < edges.get(bin))
                            .count())
            .toList();
    assertThat(counted).anyMatch(count -> count > 0 && count < 5);
    assertThat(histogram.counts())
        .isEqualTo(counted.stream().map(count -> count < 5 ? 0 : count).toList());
  }

  @Test
  void thePageNamesDatesUnusedColumnsAndTheFloorAndEscapesCategories() {
    assertThat(HtmlReport.of(summary(new ClippedPredictor(function(), 0), "mse")))
        .contains(
            "but never less than 0.",
            "The model does not use &#39;noise&#39;.",
            "A value above 55 is an outlier, and counts as 28.",
            "over this column&#39;s 4 terms together.",
            ">2022</text>",
            ">18:00</text>",
            ">1 Jul</text>",
            "Sat–Sun",
            "06:00",
            "&lt;b&gt;")
        .doesNotContain("<b>", "log odds");
  }

  @Test
  void aLongNamelessVectorListsItsStrongestWeights() {
    List<String> names = IntStream.range(0, 300).mapToObj(j -> "f" + j).toList();
    List<Block> blocks = List.of(new Block("", Block.Kind.VECTOR, 0, 300));
    Layout layout =
        new Layout("y", names, blocks, List.of(), List.of(), List.of(), List.of(), false);
    LinearTerm term = new LinearTerm(0, IntStream.range(0, 300).asDoubleStream().toArray());
    Predictor model = new AdditivePredictor(300, 0, List.of(), List.of(term), List.of());
    SummaryBuilder builder =
        new SummaryBuilder("additive", "coupled", "mse", new Summary.Rows(1, 0, 0));
    Shapes.addTo(
        builder,
        new Deployment(model, names, new double[300], List.of()),
        layout,
        List.of(RowVector.dense(new double[300])));
    Summary summary = builder.build();

    assertThat(shapes(summary).get(0).inputs().get(0).names()).hasSize(200).startsWith("f299");
    assertThat(HtmlReport.of(summary))
        .contains("The 100 weakest are not listed.", "188 more")
        .doesNotContain("does not use", "A missing value");
  }

  @Test
  void twoClassesAddUpToLogOddsUnlessARegressorServesThem() {
    assertThat(HtmlReport.of(summary(new AdditiveClassifier(List.of(function())), "brier")))
        .contains("The log odds of &#39;1&#39; are the intercept");
    assertThat(HtmlReport.of(summary(function(), "brier")))
        .contains("The probability of &#39;1&#39; is the intercept")
        .doesNotContain("log odds");
  }
}
