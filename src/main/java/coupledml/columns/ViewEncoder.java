package coupledml.columns;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.io.table.Table;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.MissingValues;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides the encoding of X or of W, and records how each column was read or why it was left out.
 */
public final class ViewEncoder {
  private static final int MOST_NAMED_IN_REFUSAL = 5;

  private final MissingValues missing;
  private final List<Finding> warnings;
  private final List<Finding> leftOutOfX = new ArrayList<>();
  private final Map<String, Summary.ColumnReading> readings = new HashMap<>();

  ViewEncoder(MissingValues missing, List<Finding> warnings) {
    this.missing = missing;
    this.warnings = warnings;
  }

  /**
   * The encoding of X alone, as training would settle it for a table with just these columns in X.
   */
  public static Encoding features(
      Table table,
      Set<String> categorical,
      Set<String> numeric,
      Set<String> text,
      Set<String> localTime,
      boolean expand,
      List<Finding> warnings) {
    TableProfile profile = new TableProfile(table, table.columns(), 0, "inputCols", null);
    ColumnRoles roles =
        ColumnRoles.ofViews(
                table, table.columns(), List.of(), categorical, numeric, text, localTime)
            .expanded(expand);
    List<ColumnPlan> plans = plans(roles, List.of(profile));
    CellSummaries summaries = new CellSummaries();
    summaries.add(profile, ColumnPlan.requestsOf(plans), null, table.options().missing());
    return new ViewEncoder(table.options().missing(), warnings).encode(plans, "feature", summaries);
  }

  /** A plan for each column of W, then of X. */
  static List<ColumnPlan> plans(ColumnRoles roles, List<TableProfile> profiles) {
    return roles.inputs().stream().map(name -> ColumnPlan.of(name, roles, profiles)).toList();
  }

  Map<String, Summary.ColumnReading> readings() {
    return readings;
  }

  Encoding encode(List<ColumnPlan> plans, String role, CellSummaries summaries) {
    StrayWords strays = new StrayWords();
    plans.forEach(plan -> plan.check(strays, summaries));
    strays.refuse(missing);
    List<ColumnEncoding> columns = new ArrayList<>();
    for (ColumnPlan plan : plans) {
      boolean empty = plan.total.present == 0;
      Finding reason = empty ? Finding.text("it is empty") : plan.whyLeftOut(summaries);
      if (reason != null) {
        leaveOut(
            plan.name,
            reason,
            empty ? Finding.NOTHING : plan.hint(),
            empty ? Finding.NOTHING : plan.remedy(),
            plan.total.missing,
            role.equals("feature"));
        continue;
      }
      ColumnEncoding column = plan.encoding(summaries, warnings);
      record(plan.name, role, column.describe(), plan.total.missing);
      columns.add(column);
    }
    if (columns.isEmpty() && role.equals("feature")) {
      throw nothingLeft();
    }
    return inNameOrder(columns, missing);
  }

  /**
   * Creates an encoding with its columns sorted by name, so that their order in a file or a param
   * does not affect the model.
   */
  static Encoding inNameOrder(List<ColumnEncoding> columns, MissingValues missing) {
    Comparator<ColumnEncoding> byKey = Comparator.comparing(column -> Cells.key(column.name()));
    return new Encoding(
        columns.stream().sorted(byKey.thenComparing(ColumnEncoding::name)).toList(), missing);
  }

  private BadInputException nothingLeft() {
    if (leftOutOfX.isEmpty()) {
      return BadInputException.of(
          "No column is left as a feature%s.",
          Finding.of(
                  ": each one is the label, privileged or ignored. Take the model's inputs out of"
                      + " %s or %s",
                  Option.PRIVILEGED, Option.IGNORE)
              .otherwise(Finding.of(". Name the model's inputs in %s", Option.FEATURES)));
    }
    return BadInputException.of(
        "No column is left as a feature. %s Or add columns of numbers, dates or categories.",
        Finding.join(" ", leftOutOfX.stream().limit(MOST_NAMED_IN_REFUSAL).toList()));
  }

  void leaveOut(
      String name, Finding reason, Finding hint, Finding remedy, long missingValues, boolean ofX) {
    Finding finding =
        Finding.of("Column %s was left out, because %s.%s", Cells.quote(name), reason, hint)
            .about(Finding.Code.LEFT_OUT, name);
    warnings.add(finding);
    if (ofX) {
      leftOutOfX.add(Finding.of("%s%s", finding, remedy));
    }
    // A reason names no option, so every front end words it alike.
    record(name, "left out", FrontEnd.PIPELINE.word(reason), missingValues);
  }

  void record(String name, String role, String readAs, long missingValues) {
    readings.put(name, new Summary.ColumnReading(name, role, readAs, missingValues));
  }
}
