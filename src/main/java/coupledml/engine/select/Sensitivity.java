package coupledml.engine.select;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.encoding.Block;
import coupledml.model.predictor.Predictor;
import java.util.ArrayList;
import java.util.List;

/** What any predictor relies on, measured by swapping one column at a time between sampled rows. */
public final class Sensitivity {
  public static final String MEASURE =
      "The root mean square change in the output when a column is swapped between rows.";

  private static final int MOST_ROWS = 200;
  private static final int MOST_PREDICTIONS = 8000;

  private Sensitivity() {}

  /** By slot, except that the slots of each wide block move together under its column's name. */
  public static List<Summary.Reliance> of(
      Predictor f, LabeledSample sample, List<String> slots, List<Block> wide) {
    List<Block> units = new ArrayList<>();
    for (int j = 0; j < slots.size(); j = units.get(units.size() - 1).to()) {
      int slot = j;
      units.add(
          wide.stream()
              .filter(block -> block.from() == slot)
              .findFirst()
              .orElse(new Block(slots.get(j), Block.Kind.NUMBERS, j, j + 1)));
    }
    int count =
        Math.min(sample.size(), Math.max(2, Math.min(MOST_ROWS, MOST_PREDICTIONS / units.size())));
    List<RowVector> rows = sample.rows().stream().limit(count).map(Example::x).toList();
    List<double[]> before = rows.stream().map(f::predict).toList();
    return units.parallelStream()
        .map(
            unit -> {
              double sum = 0;
              for (int i = 0; i < count; i++) {
                RowVector other = rows.get((i + 1) % count);
                if (unit.to() > unit.from() + 1
                    || other.get(unit.from()) != rows.get(i).get(unit.from())) {
                  double[] after = f.predict(rows.get(i).spliced(other, unit.from(), unit.to()));
                  sum += RadialKernel.squaredDistance(after, before.get(i)) / after.length;
                }
              }
              return new Summary.Reliance(
                  unit.column().isEmpty()
                      ? slots.get(unit.from()) + " to " + slots.get(unit.to() - 1)
                      : unit.column(),
                  Math.sqrt(sum / count));
            })
        .toList();
  }
}
