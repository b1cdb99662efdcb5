package coupledml.engine.data;

import coupledml.Finding;
import coupledml.Option;
import coupledml.math.Extremes;
import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.model.predictor.Fence;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * Handles outliers and rounding noise. An outlier in X or W is replaced by the column's median over
 * the labeled sample. A row whose label is an outlier becomes unlabeled. Values are replaced and
 * not clipped, because a clipped row could still influence the fit as much as ten ordinary rows.
 *
 * @param hasOutliers whether any outlier was found, in which case statistics that included it must
 *     be computed again
 */
record Outliers(
    List<Fence> features,
    List<Fence> privileged,
    List<Fence> labels,
    boolean hasOutliers,
    List<Finding> warnings)
    implements Serializable {
  static final Outliers NONE = new Outliers(List.of(), List.of(), List.of(), false, List.of());

  private static final int MOST_WARNINGS = 10;
  private static final int LABEL = 2;

  /** Suspected outliers in one column. The view is 0 for X, 1 for W and 2 for the label. */
  private record Suspect(int view, int column, String name, Extremes.Stray stray) {
    double cell(Example row) {
      return view == LABEL
          ? row.label()
          : view == 0 ? row.x().get(column) : row.w() == null ? Double.NaN : row.w().get(column);
    }

    /**
     * Returns whether some row has both an extreme label and an extreme feature, which suggests
     * that both are real. Equal values do not count, since they may be the same code for "missing".
     */
    boolean bearsOut(Suspect other, List<Example> sample) {
      return (view == LABEL) != (other.view == LABEL)
          && sample.stream()
              .anyMatch(
                  row ->
                      stray.holds(cell(row))
                          && other.stray.holds(other.cell(row))
                          && cell(row) != other.cell(row));
    }

    Finding warning(String action) {
      Finding declare =
          view == LABEL
              ? Finding.of(
                  "declare them with %s or %s, or ", Option.UNLABELED_VALUE, Option.MISSING)
              : Finding.of("declare them with %s, or ", Option.MISSING);
      return Finding.of(
              "Column %s holds %s far from its other values; %s %s %s. %s If the outliers are codes"
                  + " for a missing value, %sleave such cells empty.",
              Cells.quote(name),
              Finding.quoting(Numbers.format(stray.farthest()) + ",", "a value"),
              stray.rows() == 1 ? "1 value is" : stray.rows() + " values are",
              stray.sign() > 0 ? "above" : "below",
              Numbers.brief(stray.fence()),
              action,
              declare.otherwise(Finding.NOTHING))
          .about(Finding.Code.FAR_VALUES, name);
    }
  }

  Example apply(Example row) {
    if (features.isEmpty() && privileged.isEmpty() && labels.isEmpty()) {
      return row;
    }
    double label = Fence.apply(labels, RowVector.dense(row.label())).get(0);
    return new Example(
        Fence.apply(features, row.x()),
        row.w() == null ? null : Fence.apply(privileged, row.w()),
        label,
        row.weight(),
        Double.isNaN(label) ? 0 : row.group(),
        row.segment());
  }

  /**
   * Returns these outliers together with those found in the extremes of X, W and the label.
   * Outliers are replaced in one round only. Any that a later round finds are kept, with a warning.
   */
  Outliers plus(List<RowExtremes> extremes, List<Example> sample, Layout layout) {
    List<List<String>> names =
        List.of(layout.featureNames(), layout.privilegedNames(), List.of(layout.label()));
    List<List<Fence>> fences =
        Stream.of(features, privileged, labels).<List<Fence>>map(ArrayList::new).toList();
    int tested = extremes.stream().mapToInt(view -> view.columns().length).sum();
    List<Suspect> suspects = new ArrayList<>();
    for (int view = 0; view <= LABEL; view++) {
      // Skip text features. A term's weight is at most 1, and a large weight only means that the
      // text is short.
      BitSet terms =
          view == LABEL
              ? new BitSet()
              : layout.features(view > 0, Block.Kind.TERMS, Block.Kind.COMPONENTS);
      for (int j : extremes.get(view).columns()) {
        if (terms.get(j)) {
          continue;
        }
        Extremes column = extremes.get(view).of(j, 0);
        if (!column.isRoundingNoise()) {
          for (Extremes.Stray stray :
              (view == LABEL ? column : column.withoutFill()).strays(tested)) {
            suspects.add(new Suspect(view, j, names.get(view).get(j), stray));
          }
        } else if (view != LABEL) {
          fences.get(view).add(new Fence(j, column.least(), column.least(), column.least()));
        }
      }
    }
    List<Finding> said = new ArrayList<>(warnings);
    boolean setAside = hasOutliers;
    for (Suspect suspect : suspects) {
      if (hasOutliers
          || !suspect.stray.few()
          || suspects.stream().anyMatch(other -> suspect.bearsOut(other, sample))) {
        said.add(suspect.warning("Such outliers were kept, and may dominate the fit."));
      } else {
        setAside = true;
        fences.get(suspect.view).add(fence(suspect, suspects, sample, extremes.get(suspect.view)));
        said.add(
            suspect.warning(
                suspect.view == LABEL
                    ? "Rows with such a label count as unlabeled."
                    : "Such outliers are replaced by a typical value, in training and in"
                        + " prediction."));
      }
    }
    return new Outliers(
        fences.get(0),
        fences.get(1),
        fences.get(LABEL),
        setAside,
        said.stream().distinct().toList());
  }

  private static Fence fence(
      Suspect suspect, List<Suspect> all, List<Example> sample, RowExtremes extremes) {
    List<Extremes.Stray> ends =
        all.stream()
            .filter(other -> other.view == suspect.view && other.column == suspect.column)
            .map(Suspect::stray)
            .toList();
    double[] cells =
        sample.stream()
            .mapToDouble(suspect::cell)
            .filter(cell -> !Double.isNaN(cell) && ends.stream().noneMatch(end -> end.holds(cell)))
            .sorted()
            .toArray();
    double fill =
        suspect.view == LABEL
            ? Double.NaN
            : cells.length > 0 ? cells[cells.length / 2] : extremes.of(suspect.column, 0).inner();
    double fence = suspect.stray.fence();
    return suspect.stray.sign() > 0
        ? new Fence(suspect.column, -Double.MAX_VALUE, fence, fill)
        : new Fence(suspect.column, fence, Double.MAX_VALUE, fill);
  }

  /**
   * Returns the first {@code MOST_WARNINGS} warnings and a count of the rest. A table with a
   * missing-value code in every column would otherwise flood the user.
   */
  List<Finding> firstWarnings() {
    int more = warnings.size() - MOST_WARNINGS;
    return Stream.concat(
            warnings.stream().limit(MOST_WARNINGS),
            more > 0
                ? Stream.of(Finding.of("There are %d more warnings about outliers.", more))
                : Stream.empty())
        .toList();
  }
}
