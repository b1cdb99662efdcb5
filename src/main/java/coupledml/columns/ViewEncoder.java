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
  public static Encoding features(Table table, Set<String> categorical, List<String> warnings) {
    List<String> names = table.columns();
    ColumnRoles roles =
        new ColumnRoles(
            "",
            names,
            List.of(),
            names.stream()
                .filter(
                    name -> categorical.contains(name) || table.isMarked(name, Table.CATEGORICAL))
                .collect(Collectors.toSet()),
            Set.copyOf(names),
            List.of(),
            null,
            null);
    TableProfile profile = new TableProfile(table, names, 0, "inputCols", null);
    List<ColumnPlan> plans =
        names.stream().map(name -> new ColumnPlan(name, roles, List.of(profile))).toList();
    Map<String, Levels> levels = new HashMap<>();
    Levels.of(profile, ColumnPlan.levelSources(plans), null, table.options().missing())
        .forEach((source, found) -> levels.put(source.name(), found));
    return new ViewEncoder(table.options().missing(), warnings).encode(plans, "feature", levels);
  }

  Map<String, Summary.ColumnReading> readings() {
    return readings;
  }

  /**
   * The columns go in the order of their names, so that their order in the file changes nothing.
   */
  Encoding encode(List<ColumnPlan> plans, String role, Map<String, Levels> levels) {
    List<ColumnEncoding> columns = new ArrayList<>();
    for (ColumnPlan plan : plans) {
      String reason = plan.whyLeftOut(levels.get(plan.name()));
      if (reason != null) {
        leaveOut(plan.name(), reason, plan.remedy(), plan.missing(), role.equals("feature"));
        continue;
      }
      ColumnEncoding column = plan.encoding(levels.get(plan.name()), warnings);
      record(plan.name(), role, ColumnPlan.describe(column), plan.missing());
      columns.add(column);
    }
    if (columns.isEmpty() && role.equals("feature")) {
      throw nothingLeft();
    }
    columns.sort(
        Comparator.comparing((ColumnEncoding column) -> Cells.key(column.name()))
            .thenComparing(ColumnEncoding::name));
    return new Encoding(columns, missing);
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

  void leaveOut(String name, String reason, String remedy, long gaps, boolean ofX) {
    String finding = "Column " + Cells.quote(name) + " was left out, because " + reason + ".";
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
