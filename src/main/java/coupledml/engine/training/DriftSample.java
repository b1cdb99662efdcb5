package coupledml.engine.training;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.select.Learner;
import coupledml.engine.verdict.HeldOutRows;
import coupledml.math.RowVector;
import coupledml.model.drift.DriftReference;
import coupledml.model.drift.ReferenceBuilder;
import coupledml.model.encoding.Block;
import coupledml.model.predictor.ForeignPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds the histograms that a model stores to detect drift, from the samples that training has
 * drawn.
 *
 * <p>The labeled rows, the unlabeled rows with W and the unlabeled rows without W were sampled at
 * different rates, so the samples are first thinned to the table's own proportions.
 */
final class DriftSample {
  private DriftSample() {}

  /** A sample of one kind of row, and how many such rows the table has. */
  private record Stratum(List<Example> sample, double tableRows) {}

  static DriftReference reference(Learner learner, Predictor f, @Nullable HeldOutRows heldOut) {
    DataProfile<?> profile = learner.profile();
    Layout layout = profile.layout();
    Task task = learner.task();
    List<RowVector> rows = rows(profile, learner.sample().rows());
    long tableRows = profile.rows().labeled() + profile.rows().unlabeled();
    ReferenceBuilder builder =
        new ReferenceBuilder(rows, tableRows, layout.featureNames(), fills(profile));
    boolean scores = !(f instanceof ForeignPredictor);
    return new DriftReference(
        builder.ofColumns(layout.featureBlocks()),
        ReferenceBuilder.ofPredictions(
            scores ? f.predictEach(rows).stream().map(task::reported).toList() : List.of()),
        ReferenceBuilder.ofPredictions(
            scores && heldOut != null
                ? Arrays.stream(heldOut.outputs()).map(task::reported).toList()
                : List.of()));
  }

  /**
   * Returns the value that replaced a missing one in each feature: the encoder's mean if it has
   * one, and otherwise the stage's.
   */
  private static double[] fills(DataProfile<?> profile) {
    double[] fills = profile.featureFills().clone();
    for (Block block : profile.layout().featureBlocks()) {
      if (block.fill() != null) {
        fills[block.from()] = block.fill();
      }
    }
    return fills;
  }

  /**
   * Returns at most {@link ReferenceBuilder#MAX_ROWS} rows, chosen so that every row of the table
   * had the same chance.
   */
  static List<RowVector> rows(DataProfile<?> profile, List<Example> labeled) {
    long unlabeled = profile.rows().unlabeled();
    double withoutW = Math.rint(profile.unlabeledShareWithoutPrivileged() * unlabeled);
    List<Stratum> strata =
        List.of(
            new Stratum(labeled, (double) profile.rows().labeled()),
            new Stratum(profile.unlabeledRows(), unlabeled - withoutW),
            new Stratum(profile.rowsWithoutPrivileged(), withoutW));
    double rate = ReferenceBuilder.MAX_ROWS / (double) (profile.rows().labeled() + unlabeled);
    for (Stratum stratum : strata) {
      if (!stratum.sample().isEmpty()) {
        rate = Math.min(rate, stratum.sample().size() / stratum.tableRows());
      }
    }
    // If the user gave no weights, a sampled row's weight is its number of copies, and is used. The
    // user's own weights are not, because new rows are counted without weights.
    boolean weightsAreCopies =
        profile.meanLabeledWeight() == 1 && profile.unlabeledWeight() == unlabeled - withoutW;
    List<RowVector> rows = new ArrayList<>();
    for (Stratum stratum : strata) {
      int count = (int) Math.min(stratum.sample().size(), Math.round(rate * stratum.tableRows()));
      rows.addAll(evenlySpaced(stratum.sample(), count, weightsAreCopies));
    }
    return rows;
  }

  /**
   * Picks {@code count} evenly spaced rows. If {@code weighted} is set, a row's chance is in
   * proportion to its weight.
   */
  private static List<RowVector> evenlySpaced(List<Example> rows, int count, boolean weighted) {
    double total = weighted ? rows.stream().mapToDouble(Example::weight).sum() : rows.size();
    List<RowVector> picked = new ArrayList<>();
    double passed = 0;
    for (Example row : rows) {
      passed += weighted ? row.weight() : 1;
      while (picked.size() < count && (picked.size() + 0.5) * total / count < passed) {
        picked.add(row.x());
      }
    }
    return picked;
  }
}
