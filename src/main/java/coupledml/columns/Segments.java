package coupledml.columns;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.engine.data.Layout;
import coupledml.io.table.Table;
import coupledml.io.table.TableRow;
import coupledml.math.Hashes;
import coupledml.math.MicroClusters;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.DateReading;
import coupledml.model.encoding.Dates;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.Numbers;
import coupledml.model.encoding.Spelling;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Divides a table's rows into segments by one column: by its values, by month for a date, or by
 * quintile for a number with many values. Missing cells form one more segment, and so do all the
 * values that are not among the most frequent.
 *
 * <p>Finding the segments takes two passes over the column, the second with a shuffle. At most
 * {@link #SAMPLED_VALUES} values reach the driver.
 */
public final class Segments implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final String MISSING = "(missing)";
  public static final String OTHER = "(other)";

  private static final int MAX_VALUES = 50;
  private static final int MAX_MONTHS = 120;

  /** A number with more distinct values is cut into fifths. */
  private static final int MAX_DISTINCT_NUMBERS = 20;

  private static final int SAMPLED_VALUES = 5000;
  private static final int PARTS = 5;

  /** How a column is divided. */
  public enum Kind {
    VALUES,
    MONTHS,
    FIFTHS
  }

  /** Reads a cell as the key of its value. Tables may spell their numbers and dates differently. */
  private record Reader(
      CellKind kind, Spelling spelling, DateReading dates, MissingValues missing, int position)
      implements Serializable {
    /** Null for a missing cell. */
    @Nullable String key(TableRow row) {
      Object cell = missing.present(row.cells()[position]);
      if (cell == null) {
        return null;
      }
      return switch (kind) {
        case DATE -> Dates.format(spelling.date(cell, dates)).replaceFirst("-\\d\\d$", "");
        case NUMBER -> Numbers.format(spelling.number(cell) + 0.0);
        default -> Cells.plain(spelling.code(cell));
      };
    }

    /** The key, except that a category keeps the case in which the table has it. */
    String shown(TableRow row, String key) {
      return kind == CellKind.CATEGORY
          ? Cells.trim(Cells.text(requireNonNull(row.cells()[position])))
          : key;
    }
  }

  private final String column;
  private final Kind kind;
  private final List<Reader> readers;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> numberOfKey = new HashMap<>();

  /** For quintiles, the lower bound of each segment except the first. */
  private double[] edges = new double[0];

  /**
   * The segments of a column over all of these tables.
   *
   * @param categorical whether the user said that the column holds categories
   */
  public static Segments of(
      List<Table> tables, String column, boolean categorical, List<Finding> warnings) {
    // This names the option if a table lacks the column.
    tables.forEach(table -> table.position(column, Option.BY));
    List<TableProfile> profiles =
        tables.stream()
            .map(
                table ->
                    new TableProfile(
                        table, List.of(column), 0, "The report by segments", null, true))
            .toList();
    ColumnProfile total = new ColumnProfile();
    profiles.forEach(profile -> total.merge(profile.column(column)));
    if (total.kind() == CellKind.VECTOR) {
      throw BadInputException.of(
          "%s names %s, which holds vectors. Name a column of categories, numbers or dates.",
          Option.BY, Cells.quote(column));
    }
    // True and false parse as numbers, but the segments should be named by those words.
    CellKind kind =
        categorical || total.booleans > 0 || total.hasMixedCodes()
            ? CellKind.CATEGORY
            : total.kind();
    DateReading dates =
        kind == CellKind.DATE
            ? new DateReading(DateReading.Clock.UTC, Centuries.firstYear(column, total, warnings))
            : DateReading.USUAL;
    List<Reader> readers = new ArrayList<>();
    List<JavaRDD<Tuple2<String, Tuple2<Long, String>>>> cells = new ArrayList<>();
    for (TableProfile profile : profiles) {
      Table table = profile.table();
      Spelling first = readers.isEmpty() ? Spelling.PLAIN : readers.get(0).spelling();
      Reader reader =
          new Reader(
              kind,
              kind == CellKind.CATEGORY
                  ? first
                  : SpellingInference.resolve(profile, column, kind, first, warnings),
              dates,
              table.options().missing(),
              table.position(column, Option.BY));
      readers.add(reader);
      cells.add(
          table.source().rows(new int[] {reader.position()}).flatMap(row -> counted(reader, row)));
    }
    JavaPairRDD<String, Tuple2<Long, String>> counts =
        JavaPairRDD.fromJavaRDD(cells.stream().reduce(JavaRDD::union).orElseThrow())
            .reduceByKey(
                (a, b) ->
                    new Tuple2<>(a._1() + b._1(), a._2().compareTo(b._2()) <= 0 ? a._2() : b._2()));
    return new Segments(column, readers, counts, total.present);
  }

  /** Refuses to segment by the label in training, where most rows have none. */
  static void refuseLabel(String column, String label) {
    if (column.equals(label)) {
      throw BadInputException.of(
          "%s names the label %s, which the unlabeled rows lack. Name another column.",
          Option.BY, Cells.quote(column));
    }
  }

  private static Iterator<Tuple2<String, Tuple2<Long, String>>> counted(
      Reader reader, TableRow row) {
    return Stream.ofNullable(reader.key(row))
        .map(key -> new Tuple2<>(key, new Tuple2<>(1L, reader.shown(row, key))))
        .iterator();
  }

  private record Value(String key, long rows, String shown) {}

  /**
   * The orders in which values are selected for the driver. Each is a total order, so the result
   * does not depend on the partitioning.
   */
  private enum Order implements Comparator<Tuple2<String, Tuple2<Long, String>>> {
    COMMONEST_FIRST,
    LATEST_FIRST,
    BY_HASH;

    @Override
    public int compare(
        Tuple2<String, Tuple2<Long, String>> a, Tuple2<String, Tuple2<Long, String>> b) {
      int first =
          switch (this) {
            case COMMONEST_FIRST -> Long.compare(b._2()._1(), a._2()._1());
            case LATEST_FIRST -> b._1().compareTo(a._1());
            case BY_HASH -> Long.compare(Hashes.ofText(0, a._1()), Hashes.ofText(0, b._1()));
          };
      return first != 0 ? first : a._1().compareTo(b._1());
    }

    List<Value> take(JavaPairRDD<String, Tuple2<Long, String>> counts, int most) {
      return counts.takeOrdered(most, this).stream()
          .map(entry -> new Value(entry._1(), entry._2()._1(), entry._2()._2()))
          .toList();
    }
  }

  private Segments(
      String column,
      List<Reader> readers,
      JavaPairRDD<String, Tuple2<Long, String>> counts,
      long present) {
    this.column = column;
    this.readers = readers;
    CellKind cells = readers.get(0).kind();
    List<Value> kept =
        cells == CellKind.DATE
            ? Order.LATEST_FIRST.take(counts, MAX_MONTHS)
            : Order.COMMONEST_FIRST.take(counts, MAX_VALUES);
    if (cells == CellKind.NUMBER && kept.size() > MAX_DISTINCT_NUMBERS) {
      this.kind = Kind.FIFTHS;
      cutIntoFifths(kept, Order.BY_HASH.take(counts, SAMPLED_VALUES), present);
    } else {
      this.kind = cells == CellKind.DATE ? Kind.MONTHS : Kind.VALUES;
      Comparator<Value> order =
          cells == CellKind.NUMBER
              ? Comparator.comparingDouble(value -> Double.parseDouble(value.key()))
              : Comparator.comparing(Value::key);
      for (Value value : kept.stream().sorted(order).toList()) {
        numberOfKey.put(value.key(), names.size());
        names.add(value.shown());
      }
    }
    names.addAll(List.of(OTHER, MISSING));
  }

  /**
   * Finds the quintiles. The most frequent values have exact counts, and a random sample of the
   * other values is weighted to represent the rest.
   */
  private void cutIntoFifths(List<Value> commonest, List<Value> sampled, long present) {
    List<Value> others = sampled.stream().filter(value -> !commonest.contains(value)).toList();
    double factor = (present - rows(commonest)) / (double) Math.max(1, rows(others));
    SortedMap<Double, Double> weights = new TreeMap<>();
    commonest.forEach(value -> weights.put(Double.valueOf(value.key()), (double) value.rows()));
    others.forEach(value -> weights.put(Double.valueOf(value.key()), factor * value.rows()));
    Set<Double> rare =
        Stream.concat(commonest.stream(), others.stream())
            .filter(value -> value.rows() < MicroClusters.MIN_ROWS)
            .map(value -> Double.valueOf(value.key()))
            .collect(Collectors.toSet());
    List<Double> cuts = new ArrayList<>();
    double below = 0;
    double previous = Double.NaN;
    int part = 0;
    for (Map.Entry<Double, Double> entry : weights.entrySet()) {
      int own = (int) Math.min(PARTS - 1, PARTS * below / present + 1e-9);
      if (own > part) {
        cuts.add(roundNumberBetween(previous, entry.getKey(), weights, rare));
        part = own;
      }
      below += entry.getValue();
      previous = entry.getKey();
    }
    edges = cuts.stream().mapToDouble(Double::doubleValue).distinct().sorted().toArray();
    for (int k = 0; k <= edges.length; k++) {
      String from = k == 0 ? "" : Numbers.format(edges[k - 1]);
      String to = k == edges.length ? "" : "under " + Numbers.format(edges[k]);
      names.add(
          from.isEmpty()
              ? (to.isEmpty() ? "any value" : to)
              : from + (to.isEmpty() ? " or more" : " to " + to));
    }
  }

  /**
   * Returns the number with the fewest digits that splits the rows almost as {@code upper} does.
   * Such a number is easier to read, and does not reveal one row's value.
   */
  private static double roundNumberBetween(
      double lower, double upper, SortedMap<Double, Double> weights, Set<Double> rare) {
    double tolerated = 0.01 * weights.values().stream().mapToDouble(Double::doubleValue).sum();
    for (int digits = 1; digits < 16; digits++) {
      double cut = Numbers.rounded(upper, digits);
      double moved =
          weights.subMap(Math.min(cut, upper), Math.max(cut, upper)).values().stream()
              .mapToDouble(Double::doubleValue)
              .sum();
      if (moved <= tolerated && !rare.contains(cut)) {
        return cut;
      }
    }
    return lower / 2 + upper / 2;
  }

  private static long rows(List<Value> values) {
    return values.stream().mapToLong(Value::rows).sum();
  }

  public String column() {
    return column;
  }

  public Kind kind() {
    return kind;
  }

  /** The name of each segment, by its number. The last two may have no row. */
  public List<String> names() {
    return List.copyOf(names);
  }

  Layout.Segmentation segmentation() {
    return new Layout.Segmentation(column, names());
  }

  RowEncoder.SegmentOf inTable(int table) {
    return row -> numberOf(table, row);
  }

  /** Where the column is in one of the tables, which are counted from 0. */
  public int position(int table) {
    return readers.get(table).position();
  }

  /** The segment of a row of that table. The row must have its cell at {@link #position}. */
  public int numberOf(int table, TableRow row) {
    String key = readers.get(table).key(row);
    if (key == null) {
      return names.size() - 1;
    }
    if (kind == Kind.FIFTHS) {
      int found = Arrays.binarySearch(edges, Double.parseDouble(key));
      return found >= 0 ? found + 1 : -found - 1;
    }
    return numberOfKey.getOrDefault(key, names.size() - 2);
  }
}
