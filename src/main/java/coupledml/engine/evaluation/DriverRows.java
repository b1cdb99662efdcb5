package coupledml.engine.evaluation;

import static java.util.Objects.requireNonNull;

import coupledml.math.RocArea;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Rows to evaluate that are in the driver's memory. */
final class DriverRows extends EvaluationRows {
  private final List<EvaluatedRow> rows;

  DriverRows(List<EvaluatedRow> given, boolean grouped) {
    rows =
        IntStream.range(0, given.size())
            .mapToObj(i -> grouped ? given.get(i) : given.get(i).inGroup(i))
            .flatMap(row -> row.copies().stream())
            .toList();
  }

  @Override
  Map<Integer, Totals> totals(Evaluator evaluator) {
    Map<Integer, Totals> totals = new HashMap<>();
    rows.forEach(row -> evaluator.add(totals, row));
    return totals;
  }

  @Override
  GroupSums sumByGroup(Terms terms) {
    Groups groups = new Groups();
    rows.forEach(row -> groups.add(row, terms.of(row)));
    return groups.sums();
  }

  @Override
  Ranking rank(List<RocCurve> curves) {
    Map<RocCurve, Double> areas = new HashMap<>();
    Groups groups = new Groups();
    for (RocCurve curve : curves) {
      List<EvaluatedRow> own =
          rows.stream().filter(row -> row.segment() == curve.segment()).toList();
      double[] weights = own.stream().mapToDouble(EvaluatedRow::weight).toArray();
      double[] placements =
          RocArea.placements(
              own.stream().mapToDouble(curve::score).toArray(),
              i -> curve.isPositive(own.get(i)),
              weights);
      double area =
          IntStream.range(0, own.size())
                  .filter(i -> curve.isPositive(own.get(i)))
                  .mapToDouble(i -> weights[i] * placements[i])
                  .sum()
              / curve.positiveWeight();
      areas.put(curve, area);
      for (int i = 0; i < own.size(); i++) {
        EvaluatedRow row = own.get(i);
        groups.add(row, curve.influence(curve.isPositive(row), weights[i], placements[i], area));
      }
    }
    return new Ranking() {
      @Override
      public double area(RocCurve curve) {
        return requireNonNull(areas.get(curve));
      }

      @Override
      public GroupSums influence() {
        return groups.sums();
      }
    };
  }

  /** The sum of the terms of each group within each segment. */
  private static final class Groups {
    private final Map<Integer, Map<Long, double[]>> bySegment = new TreeMap<>();

    void add(EvaluatedRow row, double[] terms) {
      bySegment
          .computeIfAbsent(row.segment(), unused -> new TreeMap<>())
          .merge(row.group(), terms, GroupSums::plus);
    }

    GroupSums sums() {
      GroupSums sums = new GroupSums();
      bySegment.forEach(
          (segment, groups) -> groups.values().forEach(terms -> sums.addGroup(segment, terms)));
      return sums;
    }
  }
}
