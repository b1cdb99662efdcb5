package coupledml.columns;

import coupledml.BadInputException;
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
import java.util.stream.Collectors;

/** Settles the encoding of X or of W, and notes how each column was read or why it was left out. */
public final class ViewEncoder {
  private static final int MOST_NAMED_IN_REFUSAL = 5;

  private final MissingValues missing;
  private final List<String> warnings;
  private final List<String> leftOutOfX = new ArrayList<>();
  private final Map<String, Summary.ColumnReading> readings = new HashMap<>();

  ViewEncoder(MissingValues missing, List<String> warnings) {
    this.missing = missing;
    this.warnings = warnings;
  }

  /**
   * The encoding of X alone, as training would settle it for a table with just these columns in X.
   */
  public static Encoding features(
      Table table,
      Set<String> categorical,
      Set<String> text,
      boolean expand,
      List<String> warnings) {
    TableProfile profile = new TableProfile(table, table.columns(), 0, "inputCols", null);
    ColumnRoles roles =
        ColumnRoles.ofViews(table, table.columns(), List.of(), categorical, text).expanded(expand);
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
    List<ColumnEncoding> columns = new ArrayList<>();
    for (ColumnPlan plan : plans) {
      boolean empty = plan.total.present == 0;
      String reason = empty ? "it is empty" : plan.whyLeftOut(summaries);
      if (reason != null) {
        leaveOut(
            plan.name,
            reason,
            empty ? "" : plan.hint(),
            empty ? "" : plan.remedy(),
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

  /** Sorted, so that the order of the columns in a file or a param changes nothing. */
  static Encoding inNameOrder(List<ColumnEncoding> columns, MissingValues missing) {
    Comparator<ColumnEncoding> byKey = Comparator.comparing(column -> Cells.key(column.name()));
    return new Encoding(
        columns.stream().sorted(byKey.thenComparing(ColumnEncoding::name)).toList(), missing);
  }

  private BadInputException nothingLeft() {
    return new BadInputException(
        leftOutOfX.isEmpty()
            ? "No column is left for X: each one is the label, privileged or ignored. Take the"
                + " model's inputs out of --privileged or --ignore."
            : leftOutOfX.stream()
                .limit(MOST_NAMED_IN_REFUSAL)
                .collect(
                    Collectors.joining(
                        " ",
                        "No column is left for X. ",
                        " Or add columns of numbers, dates or categories.")));
  }

  void leaveOut(String name, String reason, String hint, String remedy, long gaps, boolean ofX) {
    String finding =
        "Column " + Cells.quote(name) + " was left out, because " + reason + "." + hint;
    warnings.add(finding);
    if (ofX) {
      leftOutOfX.add(finding + remedy);
    }
    record(name, "left out", reason, gaps);
  }

  void record(String name, String role, String readAs, long gaps) {
    readings.put(name, new Summary.ColumnReading(name, role, readAs, gaps));
  }
}
