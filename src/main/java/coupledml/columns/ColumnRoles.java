package coupledml.columns;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.engine.data.ColumnNames;
import coupledml.io.table.Table;
import coupledml.model.encoding.Cells;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The role of each column of a table. Names are spelled and ordered as in the table.
 *
 * @param numeric the columns that stay numbers, whatever they look like
 * @param text the columns that the user named as free text
 * @param localTime the columns of dates that are read in local time
 * @param monotone the columns of X with a monotone constraint, which are never detected as codes
 * @param named the features that the user listed by name, which are never left out as row numbers
 * @param index the columns that are left out of X only because they are a stored pandas index
 * @param expand whether missing values, times of day, tags, units and structs are read too
 */
public record ColumnRoles(
    String label,
    List<String> features,
    List<String> privileged,
    Set<String> categorical,
    Set<String> numeric,
    Set<String> text,
    Set<String> localTime,
    Set<String> monotone,
    Set<String> named,
    List<String> index,
    @Nullable String weight,
    @Nullable String group,
    boolean expand) {

  /**
   * What the user typed. Each entry of a list may hold several names, with {@code *} as a wildcard.
   */
  public record Request(
      String label,
      List<String> privileged,
      List<String> features,
      List<String> ignore,
      List<String> categorical,
      List<String> numeric,
      List<String> text,
      List<String> localTime,
      @Nullable String weight,
      @Nullable String group) {}

  /** The columns that an option names explicitly, and those that only its wildcards match. */
  private record Selection(Option option, Set<String> named, Set<String> matched) {

    static Selection of(Table table, Option option, List<String> lists) {
      Selection selection = new Selection(option, new LinkedHashSet<>(), new LinkedHashSet<>());
      for (String list : lists) {
        // A name may itself hold a comma or a star.
        boolean isOneName = ColumnNames.find(table.columns(), list) >= 0;
        (isOneName
                ? Stream.of(list)
                : Arrays.stream(list.split(",")).filter(name -> !name.isBlank()))
            .forEach(name -> selection.add(table, name));
      }
      return selection;
    }

    private void add(Table table, String name) {
      if (!name.contains("*") || ColumnNames.find(table.columns(), name) >= 0) {
        named.add(table.columns().get(table.position(name, option)));
        return;
      }
      List<String> hits = matching(table, name, 0);
      hits =
          hits.isEmpty()
              ? matching(table, name, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
              : hits;
      if (hits.isEmpty()) {
        throw BadInputException.of(
            "%s has the pattern %s, which matches no column of %s.%s",
            option,
            Cells.quote(name),
            table.location(),
            ColumnNames.suggestion(table.columns(), name));
      }
      matched.addAll(hits);
    }

    private static List<String> matching(Table table, String glob, int flags) {
      String regex =
          Arrays.stream(Cells.trim(glob).split("\\*", -1))
              .map(Pattern::quote)
              .collect(Collectors.joining(".*"));
      return table.columns().stream()
          .filter(Pattern.compile(regex, flags | Pattern.DOTALL).asMatchPredicate())
          .toList();
    }

    boolean has(String column) {
      return named.contains(column) || matched.contains(column);
    }
  }

  /**
   * Assigns the roles. An explicit name takes precedence over a wildcard, so {@code --features '*'}
   * means every column that has no other role.
   */
  public static ColumnRoles of(Table table, Request request) {
    String label = table.columns().get(table.position(request.label(), Option.LABEL));
    String weight =
        request.weight() == null
            ? null
            : table.columns().get(table.position(request.weight(), Option.WEIGHT));
    String group =
        request.group() == null
            ? null
            : table.columns().get(table.position(request.group(), Option.GROUP));
    Selection w = Selection.of(table, Option.PRIVILEGED, request.privileged());
    Selection x = Selection.of(table, Option.FEATURES, request.features());
    Selection ignored = Selection.of(table, Option.IGNORE, request.ignore());
    Selection categorical = Selection.of(table, Option.CATEGORICAL, request.categorical());
    Selection numeric = Selection.of(table, Option.NUMERIC, request.numeric());
    Selection text = Selection.of(table, Option.TEXT, request.text());
    Selection localTime = Selection.of(table, Option.LOCAL_TIME, request.localTime());
    if (w.named().contains(label)
        || x.named().contains(label)
        || label.equals(weight)
        || label.equals(group)) {
      Option option =
          w.named().contains(label)
              ? w.option()
              : x.named().contains(label)
                  ? x.option()
                  : label.equals(weight) ? Option.WEIGHT : Option.GROUP;
      throw BadInputException.of(
          "The label %s is also in %s. Take it out of %s.", Cells.quote(label), option, option);
    }
    refuseOverlap(x, w);
    refuseOverlap(x, ignored);
    refuseOverlap(w, ignored);
    refuseOverlap(text, categorical);
    refuseOverlap(numeric, categorical);
    refuseOverlap(numeric, text);
    Stream.of(categorical, numeric, text).forEach(other -> refuseOverlap(localTime, other));
    Predicate<String> free =
        column ->
            !column.equals(label)
                && !column.equals(weight)
                && !column.equals(group)
                && !ignored.has(column);
    List<String> privileged =
        table.columns().stream()
            .filter(
                column ->
                    w.named().contains(column)
                        || (w.has(column) && free.test(column) && !x.named().contains(column)))
            .toList();
    List<String> features =
        table.columns().stream()
            .filter(
                column ->
                    x.named().contains(column)
                        || ((request.features().isEmpty() || x.has(column))
                            && free.test(column)
                            && !privileged.contains(column)))
            .toList();
    for (Selection reading : List.of(text, localTime)) {
      for (String column : reading.named()) {
        if (!features.contains(column) && !privileged.contains(column)) {
          throw BadInputException.of(
              "%s names %s, which is neither a feature nor privileged. Add it to %s or %s, or take"
                  + " it out of %s.",
              reading.option(),
              Cells.quote(column),
              Option.FEATURES,
              Option.PRIVILEGED,
              reading.option());
        }
      }
    }
    List<String> index =
        features.stream()
            .filter(column -> !text.named().contains(column))
            .filter(
                column ->
                    column.matches("__index_level_\\d+__") || table.isMarked(column, Table.INDEX))
            .filter(column -> !x.named().contains(column) && !categorical.named().contains(column))
            .toList();
    return new ColumnRoles(
        label,
        features.stream().filter(column -> !index.contains(column)).toList(),
        privileged,
        table.columns().stream()
            .filter(
                column ->
                    column.equals(label)
                        ? categorical.named().contains(label)
                        : !numeric.named().contains(column)
                            && (categorical.has(column)
                                || table.isMarked(column, Table.CATEGORICAL)))
            .collect(Collectors.toSet()),
        table.columns().stream()
            .filter(
                column ->
                    numeric.named().contains(column)
                        || (numeric.has(column) && !categorical.has(column)))
            .collect(Collectors.toSet()),
        table.columns().stream()
            .filter(column -> text.has(column) && !categorical.named().contains(column))
            .filter(
                column -> !numeric.named().contains(column) && !localTime.named().contains(column))
            .collect(Collectors.toSet()),
        table.columns().stream()
            .filter(localTime::has)
            .filter(
                column ->
                    !categorical.named().contains(column) && !numeric.named().contains(column))
            .collect(Collectors.toSet()),
        Set.of(),
        x.named(),
        index,
        weight,
        group,
        false);
  }

  /** The columns that an option names, and the columns of X that its wildcards match. */
  public List<String> select(Table table, Option option, List<String> lists) {
    Selection selection = Selection.of(table, option, lists);
    List<String> columns =
        table.columns().stream()
            .filter(
                column ->
                    selection.named().contains(column)
                        || (selection.has(column) && features.contains(column)))
            .toList();
    if (columns.isEmpty()) {
      throw BadInputException.of(
          "%s matches no input of the model. Name a feature column, or drop the option.", option);
    }
    return columns;
  }

  /** The same roles, in which the columns that this option selects are monotone too. */
  public ColumnRoles withMonotone(Table table, Option option, List<String> lists) {
    Set<String> all = new LinkedHashSet<>(monotone);
    all.addAll(lists.isEmpty() ? List.of() : select(table, option, lists));
    return new ColumnRoles(
        label,
        features,
        privileged,
        categorical,
        numeric,
        text,
        localTime,
        all,
        named,
        index,
        weight,
        group,
        expand);
  }

  /** The same roles, with or without derived features. */
  public ColumnRoles expanded(boolean value) {
    return new ColumnRoles(
        label,
        features,
        privileged,
        categorical,
        numeric,
        text,
        localTime,
        monotone,
        named,
        index,
        weight,
        group,
        value);
  }

  /** The roles of a stage's columns, which its params name one by one. */
  static ColumnRoles ofViews(
      Table table,
      List<String> features,
      List<String> privileged,
      Set<String> categorical,
      Set<String> numeric,
      Set<String> text,
      Set<String> localTime) {
    Set<String> declared =
        table.columns().stream()
            .filter(name -> categorical.contains(name) || table.isMarked(name, Table.CATEGORICAL))
            .filter(name -> !numeric.contains(name))
            .collect(Collectors.toSet());
    return new ColumnRoles(
        "",
        features,
        privileged,
        declared,
        numeric,
        text,
        localTime,
        Set.of(),
        Set.copyOf(features),
        List.of(),
        null,
        null,
        false);
  }

  private static void refuseOverlap(Selection a, Selection b) {
    for (String column : a.named()) {
      if (b.named().contains(column)) {
        throw BadInputException.of(
            "Column %s is in both %s and %s. Keep it in one of them.",
            Cells.quote(column), a.option(), b.option());
      }
    }
  }

  /**
   * Whether these are the inputs of a {@code ColumnEncoder} without {@code expand}. Later stages
   * may refer to its features by index, so it never gains any.
   */
  boolean isPlainEncoder() {
    return label.isEmpty() && privileged.isEmpty() && !expand;
  }

  /** W, then X. */
  List<String> inputs() {
    return Stream.concat(privileged.stream(), features.stream()).toList();
  }
}
