package coupledml.model.sql;

import static coupledml.model.sql.Inputs.when;

import coupledml.math.RowVector;
import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import coupledml.model.dialect.Sql;
import coupledml.model.encoding.Dates;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.Curve;
import coupledml.model.predictor.LinearTerm;
import coupledml.model.predictor.PairTable;
import coupledml.model.predictor.TermInput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes an additive function: its intercept, its terms in the columns' order, and its pairs. */
final class SumSql {
  /**
   * Longer sums are split into groups, because parsers recurse once for each operator and DuckDB
   * allows a depth of only 1,000.
   */
  private static final int MOST_TERMS_IN_A_ROW = 50;

  private final Inputs inputs;
  private final Dialect dialect;

  /** A function of one input, and its branches for a number that is present. */
  private record Term(
      TermInput input,
      ToDoubleFunction<RowVector> value,
      Function<String, List<String>> branches) {}

  SumSql(Inputs inputs, Dialect dialect) {
    this.inputs = inputs;
    this.dialect = dialect;
  }

  List<String> of(AdditivePredictor function) {
    List<Term> terms = new ArrayList<>();
    for (Curve curve : function.curves()) {
      if (!isZero(curve.values())) {
        terms.add(new Term(curve.input(), curve::value, x -> segments(curve, x)));
      }
    }
    function.linearTerms().forEach(term -> terms.addAll(byFeature(term)));
    terms.sort(Comparator.comparingInt(term -> term.input().slot()));

    List<List<String>> addends = new ArrayList<>();
    while (!terms.isEmpty()) {
      Term term = terms.remove(0);
      double forMissing = takeIndicatorOf(term, terms);
      addends.add(
          addend(
              inputs.name(term.input()),
              inputs.cases(
                  term.input(),
                  row -> Sql.number(term.value().applyAsDouble(row)),
                  row -> Sql.number(term.value().applyAsDouble(row) + forMissing),
                  term.branches())));
    }
    for (PairTable pair : function.pairs()) {
      if (!isZero(pair.values())) {
        addends.add(table(pair));
      }
    }
    List<String> lines = new ArrayList<>();
    lines.add(Sql.comment("intercept"));
    lines.add(dialect.asDouble(Sql.number(function.intercept())));
    lines.addAll(grouped(addends));
    return lines;
  }

  private static boolean isZero(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == 0);
  }

  /** One term for a column of categories, and otherwise one for each weight that is not zero. */
  private List<Term> byFeature(LinearTerm linear) {
    List<Term> terms = new ArrayList<>();
    for (int i = 0; i < linear.weights().length; i++) {
      int feature = linear.from() + i;
      double weight = linear.weights()[i];
      if (weight == 0) {
        continue;
      }
      if (inputs.feature(feature) instanceof FeatureSql.OneHot) {
        return List.of(new Term(TermInput.of(feature), linear::value, x -> List.of()));
      }
      terms.add(
          new Term(
              TermInput.of(feature),
              row -> weight * row.get(feature),
              x -> List.of("ELSE " + Sql.number(weight) + " * " + x)));
    }
    return terms;
  }

  /**
   * Finds the term for the missing-value indicator of {@code term}, removes it from {@code others},
   * and returns its value. The SQL then shows one value for a missing cell, and not two that the
   * reader must add.
   */
  private double takeIndicatorOf(Term term, List<Term> others) {
    if (inputs.feature(term.input().slot()) instanceof FeatureSql.Numeric number) {
      FeatureSql indicator = new FeatureSql.Indicator(number.missing());
      for (int i = 0; i < others.size(); i++) {
        int feature = others.get(i).input().slot();
        ToDoubleFunction<RowVector> value = others.get(i).value();
        if (inputs.feature(feature).equals(indicator)
            && value.applyAsDouble(inputs.rowWith(feature, 0)) == 0) {
          others.remove(i);
          return value.applyAsDouble(inputs.rowWith(feature, 1));
        }
      }
    }
    return 0;
  }

  /**
   * Writes a branch for each linear segment of the curve. Consecutive flat segments share one
   * branch.
   */
  private List<String> segments(Curve curve, String x) {
    double[] knots = curve.knots();
    double[] values = curve.values();
    List<String> lines = new ArrayList<>();
    for (int k = 0; k < knots.length; k++) {
      boolean level = k == 0 || values[k - 1] == values[k];
      boolean nextIsLevel = k == knots.length - 1 || values[k] == values[k + 1];
      if (!level || !nextIsLevel) {
        String value =
            level
                ? Sql.number(values[k])
                : Sql.number(values[k - 1])
                    + Sql.plus(curve.slope(k - 1))
                    + (" * (" + x + Sql.plus(-knots[k - 1]) + ")");
        lines.add(when(x + " < " + Sql.number(knots[k]), value) + day(curve.input(), knots[k]));
      }
    }
    lines.add("ELSE " + Sql.number(values[values.length - 1]));
    return lines;
  }

  /** For a day number, a comment that gives its date. */
  private String day(TermInput input, double value) {
    return inputs.isDayNumber(input) ? " " + Sql.comment(Dates.format(value)) : "";
  }

  /** The pair's values as an array of rows, and then the subscripts of a row and of a column. */
  private List<String> table(PairTable pair) {
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < pair.first().bins(); i++) {
      int row = i;
      rows.add(
          IntStream.range(0, pair.second().bins())
                  .mapToObj(column -> Sql.number(pair.at(row, column)))
                  .collect(Collectors.joining(", ", dialect.openArray(), dialect.closeArray()))
              + (row < pair.first().bins() - 1 ? "," : ""));
    }
    List<String> lines = Sql.enclosed("(" + dialect.openArray(), rows, dialect.closeArray() + ")");
    lines.addAll(Sql.enclosed("[", bin(pair.first()), "]"));
    lines.addAll(Sql.enclosed("[", bin(pair.second()), "]"));
    return addend(
        "%s (rows) with %s (columns)"
            .formatted(inputs.name(pair.first().input()), inputs.name(pair.second().input())),
        lines);
  }

  private List<String> bin(PairTable.Side side) {
    return inputs.cases(
        side.input(),
        row -> dialect.index(side.bin(row)),
        x -> {
          double[] edges = side.edges();
          List<String> lines = new ArrayList<>();
          for (int bin = 0; bin < edges.length; bin++) {
            lines.add(
                when(x + " <= " + Sql.number(edges[bin]), dialect.index(bin))
                    + day(side.input(), edges[bin]));
          }
          lines.add("ELSE " + dialect.index(edges.length));
          return lines;
        });
  }

  private static List<String> addend(String name, List<String> expression) {
    List<String> lines = new ArrayList<>(List.of(Sql.comment(name)));
    lines.addAll(Sql.prefixed("+ ", expression));
    return lines;
  }

  private static List<String> grouped(List<List<String>> addends) {
    if (addends.size() <= MOST_TERMS_IN_A_ROW) {
      return addends.stream().flatMap(List::stream).toList();
    }
    List<List<String>> groups = new ArrayList<>();
    for (int from = 0; from < addends.size(); from += MOST_TERMS_IN_A_ROW) {
      int to = Math.min(addends.size(), from + MOST_TERMS_IN_A_ROW);
      groups.add(Sql.enclosed("+ (0", grouped(addends.subList(from, to)), ")"));
    }
    return grouped(groups);
  }
}
