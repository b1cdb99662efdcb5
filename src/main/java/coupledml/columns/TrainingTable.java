package coupledml.columns;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.io.table.Table;
import coupledml.model.Summary;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.ColumnEncoding.Kind;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.TableEncoding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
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
  private final List<String> warnings = new ArrayList<>();
  private final ViewEncoder views;
  private final TableEncoding encoding;
  private final Encoding privileged;
  private final JavaRDD<Example> rows;

  /**
   * Profiles the tables.
   *
   * @param unlabeled more rows, whose labels are ignored
   */
  public TrainingTable(
      Table data, @Nullable Table unlabeled, ColumnRoles roles, LabelOptions labelOptions) {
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
    List<ColumnPlan> plans =
        roles.inputs().stream().map(name -> new ColumnPlan(name, roles, profiles)).toList();
    Map<String, Levels> levels = gatherLevels(plans, labelPlan.isClass());
    LabelEncoding label = labelPlan.encoding(levels.get(roles.label()), warnings);
    views.record(
        roles.label(),
        "label",
        label.classes().isEmpty() ? "number" : label.classes().size() + " classes",
        profiles.get(0).column(roles.label()).missing);
    for (String name : roles.index()) {
      views.leaveOut(
          name,
          "it is the index that pandas stored",
          " To use it, name it in --features.",
          0,
          true);
    }
    this.privileged =
        views.encode(plans.subList(0, roles.privileged().size()), "privileged", levels);
    this.encoding =
        new TableEncoding(
            views.encode(plans.subList(roles.privileged().size(), plans.size()), "feature", levels),
            label);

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

  private Map<String, Levels> gatherLevels(List<ColumnPlan> plans, boolean classLabel) {
    List<Levels.Source> inputs = ColumnPlan.levelSources(plans);
    List<String> identifiers = GroupLeakage.candidates(profiles.get(0).table(), roles);
    Levels.Source classes = new Levels.Source(roles.label(), true, true);
    Map<Levels.Source, Levels> found = new HashMap<>();
    for (TableProfile profile : profiles) {
      Table table = profile.table();
      boolean labeled = profile.has(roles.label());
      Set<Levels.Source> wanted = new LinkedHashSet<>(inputs);
      for (String name : identifiers) {
        if (table.columns().contains(name)) {
          wanted.add(new Levels.Source(name, false, false));
        }
        if (labeled) {
          wanted.add(new Levels.Source(name, false, true));
        }
      }
      if (labeled && classLabel) {
        wanted.add(classes);
      }
      Levels.of(profile, wanted, labeled ? roles.label() : null, noLabel(table))
          .forEach((source, levels) -> found.merge(source, levels, Levels::merge));
    }
    for (String name : identifiers) {
      GroupLeakage.warning(
              name,
              requireNonNull(found.get(new Levels.Source(name, false, true))),
              requireNonNull(found.get(new Levels.Source(name, false, false))))
          .ifPresent(warnings::add);
    }
    return Stream.concat(inputs.stream(), Stream.of(classes))
        .filter(found::containsKey)
        .collect(Collectors.toMap(Levels.Source::name, found::get));
  }

  private MissingValues noLabel(Table table) {
    return table.options().missing().and(labelOptions.unlabeled());
  }

  private JavaRDD<Example> encodeRows(TableProfile profile) {
    Table table = profile.table();
    boolean labeled = profile.has(roles.label());
    String weight = roles.weight();
    ColumnEncoding weights =
        weight == null
            ? null
            : ColumnEncoding.numeric(weight, Kind.NUMBER, new double[1])
                .spelled(
                    SpellingInference.resolve(
                        profile, weight, Kind.NUMBER, Spelling.PLAIN, warnings));
    RowEncoder encoder =
        new RowEncoder(
            BoundEncoding.of(encoding.features(), profile, warnings),
            BoundEncoding.of(privileged, profile, warnings),
            encoding.label(),
            noLabel(table),
            labeled ? table.position(roles.label(), "--label") : -1,
            weights,
            weight == null ? -1 : table.position(weight, "--weight"),
            labeled && roles.group() != null ? table.position(roles.group(), "--group") : -1);
    return table.source().rows(encoder.positions()).map(encoder::encode);
  }

  public TableEncoding encoding() {
    return encoding;
  }

  public Layout layout() {
    return new Layout(
        roles.label(),
        encoding.features().slotNames(),
        encoding.features().slotColumns(),
        privileged.slotNames(),
        columns("privileged"),
        privileged.slotColumns(),
        roles.group() != null);
  }

  public JavaRDD<Example> rows() {
    return rows;
  }

  public List<String> warnings() {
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
