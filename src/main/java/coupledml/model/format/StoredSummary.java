package coupledml.model.format;

import static coupledml.math.MicroClusters.MIN_ROWS;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Warnings;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.report.SegmentReport;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The copy of a summary that is saved inside a model. It has the keys of {@code report.json}, but
 * what the report shows of single rows is averaged over at least five rows or left out, because
 * models are handed to people who may not see the table.
 *
 * <p>Code that adds a single row's value to the summary must also remove or average it here. A
 * warning must mark the cells that it quotes with {@link Finding#quoting}.
 */
final class StoredSummary {

  private StoredSummary() {}

  static JsonObject of(Summary summary) {
    JsonObject json = Json.GSON.toJsonTree(summary).getAsJsonObject();
    int heldOutRows = summary.predictions().stream().mapToInt(Summary.Observation::rows).sum();
    replace(json, "predictions", StoredSummary::grouped);
    replace(json, "thresholds", thresholds -> spaced(thresholds, heldOutRows));
    Warnings warnings = Warnings.of(summary.warnings());
    json.add("warnings", Json.GSON.toJsonTree(warnings.withoutCells()));
    SegmentReport.SECTION
        .in(summary)
        .ifPresent(
            all ->
                json.add(SegmentReport.SECTION.key(), Json.GSON.toJsonTree(withoutFewRows(all))));

    if (json.get("plots") instanceof JsonObject plots) {
      replace(plots, "intervals", StoredSummary::grouped);
      for (JsonObject curve : objects(plots, "roc")) {
        replace(curve, "falsePositiveRates", StoredSummary::everyFifth);
        replace(curve, "truePositiveRates", StoredSummary::everyFifth);
      }
      objects(plots, "dependence").forEach(StoredSummary::averageDependence);
      replace(
          plots,
          "dependence",
          all -> all.stream().filter(StoredSummary::hasContributions).toList());
    }
    if (json.get("job") instanceof JsonObject job) {
      objects(job, "columns").forEach(column -> removeCellFromReason(column, warnings));
    }
    JsonObject details = json.getAsJsonObject("details");
    if (details.get("latestLabels") instanceof JsonObject latest) {
      String day = latest.get("from").getAsString();
      latest.addProperty("from", Cells.withoutDay(day));
    }
    if (details.has("g")) {
      numberCategories(details.get("g"), summary.privileged());
    }
    return json;
  }

  /**
   * Leaves out segments with few rows, whose names could identify a person. It also guards against
   * differencing: subtracting the reported segments from the table's figures reveals the labels of
   * the segments that have no figures. If there are only a few such labels, the figures of the
   * smallest reported segment are withheld too.
   */
  private static List<SegmentReport> withoutFewRows(List<SegmentReport> segments) {
    long implied =
        segments.stream().filter(one -> one.note() != null).mapToLong(SegmentReport::labeled).sum();
    Optional<SegmentReport> withheld =
        segments.stream()
            .filter(one -> one.note() == null && implied > 0 && implied < MIN_ROWS)
            .min(Comparator.comparingLong(SegmentReport::labeled));
    return segments.stream()
        .filter(one -> one.rows() >= MIN_ROWS)
        .map(
            one ->
                withheld.equals(Optional.of(one))
                    ? one.withoutFigures(
                        "A saved model leaves these figures out, because single labels would follow"
                            + " from them.")
                    : one)
        .toList();
  }

  private static void replace(
      JsonObject parent, String key, UnaryOperator<List<JsonElement>> change) {
    JsonArray changed = new JsonArray();
    change.apply(parent.getAsJsonArray(key).asList()).forEach(changed::add);
    parent.add(key, changed);
  }

  private static List<JsonObject> objects(JsonObject parent, String key) {
    return parent.getAsJsonArray(key).asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  private static double number(JsonElement object, String key) {
    return object.getAsJsonObject().get(key).getAsDouble();
  }

  /** How many rows a point stands for. */
  private static int rows(JsonElement point) {
    return point.getAsJsonObject().has("rows") ? (int) number(point, "rows") : 1;
  }

  /** Merges points of neighbouring predictions until each stands for enough rows. */
  private static List<JsonElement> grouped(List<JsonElement> points) {
    List<JsonElement> sorted = new ArrayList<>(points);
    sorted.sort(Comparator.comparingDouble(point -> number(point, "predicted")));
    List<JsonElement> groups = new ArrayList<>();
    int left = sorted.stream().mapToInt(StoredSummary::rows).sum();
    int from = 0;
    int rows = 0;
    for (int i = 0; i < sorted.size(); i++) {
      rows += rows(sorted.get(i));
      left -= rows(sorted.get(i));
      if (rows >= MIN_ROWS && (left == 0 || left >= MIN_ROWS)) {
        groups.add(i == from ? sorted.get(i) : mean(sorted.subList(from, i + 1), rows));
        from = i + 1;
        rows = 0;
      }
    }
    return groups;
  }

  private static JsonObject mean(List<JsonElement> points, int rows) {
    JsonObject mean = new JsonObject();
    for (Map.Entry<String, JsonElement> entry : points.get(0).getAsJsonObject().entrySet()) {
      String key = entry.getKey();
      if (key.equals("rows")) {
        mean.addProperty(key, rows);
      } else if (entry.getValue().isJsonNull()) {
        mean.add(key, entry.getValue());
      } else {
        mean.addProperty(
            key, points.stream().mapToDouble(one -> number(one, key) * rows(one) / rows).sum());
      }
    }
    return mean;
  }

  /**
   * Keeps only thresholds whose flagged rows differ by at least five. Two thresholds that differ by
   * one row would reveal that row's probability and class.
   */
  private static List<JsonElement> spaced(List<JsonElement> thresholds, int heldOutRows) {
    List<JsonElement> kept = new ArrayList<>();
    long before = heldOutRows;
    for (JsonElement threshold : thresholds) {
      long flagged = Math.round(number(threshold, "flagged") * heldOutRows);
      if (isNoneOrEnough(before - flagged) && isNoneOrEnough(flagged)) {
        kept.add(threshold);
        before = flagged;
      }
    }
    return kept;
  }

  private static boolean isNoneOrEnough(long rows) {
    return rows == 0 || rows >= MIN_ROWS;
  }

  /**
   * Keeps every fifth point of a ROC curve. Each step covers at least one row, so each remaining
   * step covers at least five.
   */
  private static List<JsonElement> everyFifth(List<JsonElement> points) {
    int last = points.size() - 1;
    return IntStream.rangeClosed(0, last)
        .filter(i -> i == 0 || i == last || (i % MIN_ROWS == 0 && i + MIN_ROWS <= last))
        .mapToObj(points::get)
        .toList();
  }

  /**
   * Averages the points of a numeric dependence plot, which are single rows in ascending order. A
   * categorical plot already holds means.
   */
  private static void averageDependence(JsonObject plot) {
    if (!plot.getAsJsonArray("values").isEmpty()) {
      replace(plot, "values", StoredSummary::meansOfRuns);
      replace(plot, "contributions", StoredSummary::meansOfRuns);
    }
  }

  private static boolean hasContributions(JsonElement plot) {
    return !plot.getAsJsonObject().getAsJsonArray("contributions").isEmpty();
  }

  private static List<JsonElement> meansOfRuns(List<JsonElement> numbers) {
    int size = numbers.size();
    int runs = size / MIN_ROWS;
    return IntStream.range(0, runs)
        .mapToObj(run -> numbers.subList(run * size / runs, (run + 1) * size / runs))
        .map(run -> run.stream().mapToDouble(one -> one.getAsDouble() / run.size()).sum())
        .<JsonElement>map(JsonPrimitive::new)
        .toList();
  }

  /**
   * Removes any quoted cell from the reason why a column was left out. That reason is stored as the
   * column's {@code readAs}, and is worded again from the column's warning.
   */
  private static void removeCellFromReason(JsonObject column, Warnings warnings) {
    for (Finding finding : warnings.findings()) {
      if (finding.code() == Finding.Code.LEFT_OUT
          && column.get("name").getAsString().equals(finding.column())) {
        Finding reason = (Finding) finding.arguments().get(1);
        column.addProperty("readAs", FrontEnd.PIPELINE.wordWithoutCells(reason));
      }
    }
  }

  /**
   * Replaces the category names of W in a linear teacher's coefficients by numbers. The names may
   * be rare and private, and scoring does not need them.
   */
  private static void numberCategories(JsonElement teacher, List<String> privileged) {
    if (teacher instanceof JsonArray oneForEachClass) {
      oneForEachClass.forEach(function -> numberCategories(function, privileged));
      return;
    }
    JsonArray features = teacher.getAsJsonObject().getAsJsonArray("columns");
    for (String column : privileged) {
      int count = 0;
      for (int j = 0; j < features.size(); j++) {
        if (features.get(j).getAsString().startsWith(column + "=")) {
          count++;
          features.set(j, new JsonPrimitive(column + " (category " + count + ")"));
        }
      }
    }
  }
}
