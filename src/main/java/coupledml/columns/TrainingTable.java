package coupledml.columns;

import coupledml.Finding;
import coupledml.Option;
import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.io.table.Table;
import coupledml.model.Summary;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.TableEncoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * The tables of one training run, with the encoding of their columns. Working that out takes one
 * pass for the kinds, means and categories, and one more if there are identifiers or very many
 * categories.
 */
public final class TrainingTable {

  private final ColumnRoles roles;
  private final LabelOptions labelOptions;

  private final List<TableProfile> profiles = new ArrayList<>();
  private final List<Finding> warnings = new ArrayList<>();
  private final ViewEncoder views;
  private final TableEncoding encoding;
  private final Encoding privileged;
  private final @Nullable Segments segments;
  private final JavaRDD<Example> rows;

  /**
   * Profiles the tables.
   *
   * @param unlabeled more rows, whose labels are ignored
   * @param by the column whose segments the report shows
   */
  public TrainingTable(
      Table data,
      @Nullable Table unlabeled,
      ColumnRoles roles,
      LabelOptions labelOptions,
      @Nullable String by) {
    this.roles = roles;
    this.labelOptions = labelOptions;
    this.views = new ViewEncoder(data.options().missing(), warnings);
    profile(data, true);
    if (unlabeled != null) {
      profile(unlabeled, false);
    }
    LabelPlan labelPlan =
        new LabelPlan(
            roles.label(),
            profiles.get(0),
            labelOptions,
            roles.categorical().contains(roles.label()));
    List<ColumnPlan> plans = ViewEncoder.plans(roles, profiles);
    Levels.Source classes =
        labelPlan.isClass() ? new Levels.Source(roles.label(), true, true) : null;
    CellSummaries summaries = summarise(plans, classes);
    Levels classLevels = classes == null ? null : summaries.get(classes);
    refuseStrayWords(() -> labelPlan.encoding(classLevels, new ArrayList<>()), plans, summaries);
    LabelEncoding label = labelPlan.encoding(classLevels, warnings);
    views.record(
        roles.label(),
        "label",
        label.hasClasses() ? label.classes().size() + " classes" : "number",
        profiles.get(0).column(roles.label()).missing);
    for (String name : roles.index()) {
      views.leaveOut(
          name,
          Finding.text("it is the index that pandas stored"),
          Finding.NOTHING,
          Finding.of(" To use it, name it in %s.", Option.FEATURES),
          0,
          true);
    }
    this.privileged =
        views.encode(plans.subList(0, roles.privileged().size()), "privileged", summaries);
    this.encoding =
        new TableEncoding(
            views.encode(
                plans.subList(roles.privileged().size(), plans.size()), "feature", summaries),
            label);

    this.segments = by == null ? null : segments(by);
    this.rows = profiles.stream().map(this::encodeRows).reduce(JavaRDD::union).orElseThrow();
  }

  private void profile(Table table, boolean labeled) {
    warnings.addAll(table.warnings());
    List<String> names = new ArrayList<>(roles.inputs());
    if (roles.weight() != null) {
      names.add(roles.weight());
    }
    if (labeled) {
      names.add(roles.label());
    }
    TableProfile profile =
        new TableProfile(
            table,
            names,
            roles.privileged().size(),
            "The training",
            labeled ? labelOptions.unlabeled() : null);
    profile.refuseTotalsRow();
    profiles.add(profile);
  }

  private CellSummaries summarise(List<ColumnPlan> plans, Levels.@Nullable Source classes) {
    List<String> identifiers = GroupLeakage.candidates(profiles.get(0).table(), roles);
    CellSummaries found = new CellSummaries();
    for (TableProfile profile : profiles) {
      Table table = profile.table();
      boolean labeled = profile.has(roles.label());
      List<CellSummary.Request<?>> wanted = new ArrayList<>(ColumnPlan.requestsOf(plans));
      for (String name : identifiers) {
        if (table.columns().contains(name)) {
          wanted.add(new Levels.Source(name, false, false));
        }
        if (labeled) {
          wanted.add(new Levels.Source(name, false, true));
        }
      }
      if (labeled && classes != null) {
        wanted.add(classes);
      }
      found.add(profile, wanted, labeled ? roles.label() : null, noLabel(table));
    }
    for (String name : identifiers) {
      GroupLeakage.warning(
              name,
              found.get(new Levels.Source(name, false, true)),
              found.get(new Levels.Source(name, false, false)))
          .ifPresent(warnings::add);
    }
    return found;
  }

  /** Throws a single error that lists the stray words in the label, W, X and the weights. */
  private void refuseStrayWords(
      Runnable readLabel, List<ColumnPlan> plans, CellSummaries summaries) {
    StrayWords strays = new StrayWords();
    TableProfile data = profiles.get(0);
    strays.check(roles.label(), data.column(roles.label()), readLabel);
    plans.forEach(plan -> plan.check(strays, summaries));
    String weight = roles.weight();
    if (weight != null) {
      for (TableProfile profile : profiles) {
        strays.check(
            weight,
            profile.column(weight),
            () ->
                SpellingInference.resolve(
                    profile, weight, CellKind.NUMBER, Spelling.PLAIN, new ArrayList<>()));
      }
    }
    strays.refuse(data.table().options().missing());
  }

  private Segments segments(String by) {
    Table data = profiles.get(0).table();
    String column = data.columns().get(data.position(by, Option.BY));
    Segments.refuseLabel(column, roles.label());
    return Segments.of(
        profiles.stream().map(TableProfile::table).toList(),
        column,
        roles.categorical().contains(column),
        warnings);
  }

  private MissingValues noLabel(Table table) {
    return table.options().missing().and(labelOptions.unlabeled());
  }

  private JavaRDD<Example> encodeRows(TableProfile profile) {
    Table table = profile.table();
    boolean labeled = profile.has(roles.label());
    String weight = roles.weight();
    NumberColumn weights =
        weight == null
            ? null
            : new NumberColumn(weight, 0)
                .spelled(
                    SpellingInference.resolve(
                        profile, weight, CellKind.NUMBER, Spelling.PLAIN, warnings));
    BoundEncoding x = BoundEncoding.of(encoding.features(), profile, warnings);
    BoundEncoding w = BoundEncoding.of(privileged, profile, warnings);
    String group = labeled ? roles.group() : null;
    int labelAt = labeled ? table.position(roles.label(), Option.LABEL) : -1;
    int weightAt = weight == null ? -1 : table.position(weight, Option.WEIGHT);
    int groupAt = group == null ? -1 : table.position(group, Option.GROUP);
    RowEncoder encoder =
        new RowEncoder(
            x::encode,
            w,
            encoding.label(),
            noLabel(table),
            labelAt,
            weights,
            weightAt,
            group,
            groupAt,
            segments == null ? null : segments.inTable(profiles.indexOf(profile)));
    int segmentAt = segments == null ? -1 : segments.position(profiles.indexOf(profile));
    int[] read =
        Stream.of(x.positions(), w.positions(), new int[] {labelAt, weightAt, groupAt, segmentAt})
            .flatMapToInt(Arrays::stream)
            .filter(at -> at >= 0)
            .toArray();
    return table.source().rows(read).map(encoder::encode);
  }

  public TableEncoding encoding() {
    return encoding;
  }

  /** The encoding of a kept teacher, which reads X followed by W. */
  public TableEncoding teacherEncoding() {
    return new TableEncoding(encoding.features().followedBy(privileged), encoding.label());
  }

  public Layout layout() {
    return new Layout(
        roles.label(),
        encoding.features().slotNames(),
        encoding.features().blocks(),
        privileged.slotNames(),
        privileged.blocks(),
        columns("privileged"),
        privileged.commonTerms(),
        roles.group() != null,
        segments == null ? null : segments.segmentation());
  }

  public JavaRDD<Example> rows() {
    return rows;
  }

  public List<Finding> warnings() {
    return warnings.stream().distinct().toList();
  }

  /** How each column of the main table was read, in its order. */
  public List<Summary.ColumnReading> readings() {
    return profiles.get(0).table().columns().stream()
        .map(
            name ->
                views
                    .readings()
                    .getOrDefault(
                        name,
                        new Summary.ColumnReading(
                            name,
                            name.equals(roles.weight())
                                ? "weight"
                                : name.equals(roles.group()) ? "group" : "ignored",
                            "",
                            0)))
        .toList();
  }

  /** The columns that have this role, in the table's order. */
  public List<String> columns(String role) {
    return readings().stream()
        .filter(reading -> reading.role().equals(role))
        .map(Summary.ColumnReading::name)
        .toList();
  }
}
