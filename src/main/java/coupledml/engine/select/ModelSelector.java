package coupledml.engine.select;

import coupledml.Finding;
import coupledml.engine.data.LabeledSample;
import coupledml.model.encoding.Numbers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses among validated candidates. It can also repeat the choice without each fold, to score it
 * on rows that did not influence it.
 */
public final class ModelSelector {
  private static final double NEGLIGIBLE_WEIGHT = 1e-6;
  private static final double WORTH_A_WARNING = 0.25;
  private static final double TIE = 1e-10;

  private final List<Candidate> validated;
  private final HeldOutScores heldOut;
  private final Loss.Chooser chooser;
  private final LabeledSample sample;
  private final int outputs;
  private final boolean blend;
  private final double leastError;

  public ModelSelector(
      Learner learner, List<Candidate> validated, HeldOutScores heldOut, boolean blend) {
    this.validated = validated;
    this.heldOut = heldOut;
    this.sample = learner.sample();
    this.chooser = learner.loss().chooser(heldOut, sample);
    this.outputs = learner.loss().outputs();
    this.blend = blend;
    this.leastError =
        heldOut.extrapolation() == null
            ? 0
            : Arrays.stream(heldOut.scores())
                .mapToDouble(
                    scores ->
                        learner
                            .loss()
                            .meanError(
                                row ->
                                    Arrays.copyOfRange(scores, row * outputs, (row + 1) * outputs),
                                sample))
                .min()
                .orElseThrow();
  }

  /** Returns the entrants that get a weight, heaviest first. */
  public List<Weighted> choose(List<Candidate> entrants) {
    double[] weights = weights(positions(entrants), Loss.ALL_FOLDS);
    return IntStream.range(0, weights.length)
        .filter(i -> weights[i] > 0)
        .mapToObj(i -> new Weighted(entrants.get(i), weights[i]))
        .sorted(Comparator.comparingDouble(Weighted::weight).reversed())
        .toList();
  }

  /** Returns each row's scores under the choice that is made without the row's fold. */
  public double[][] nestedScores(List<Candidate> entrants) {
    int[] positions = positions(entrants);
    double[][] scores = new double[sample.size()][outputs];
    for (int fold = 0; fold < sample.folds(); fold++) {
      int[] rows = sample.inFold(fold);
      double[] weights = weights(positions, fold);
      for (int c = 0; c < positions.length; c++) {
        for (int i = 0; weights[c] > 0 && i < rows.length; i++) {
          for (int k = 0; k < outputs; k++) {
            scores[rows[i]][k] +=
                weights[c] * heldOut.scores()[positions[c]][rows[i] * outputs + k];
          }
        }
      }
    }
    return scores;
  }

  private int[] positions(List<Candidate> entrants) {
    return entrants.stream().mapToInt(validated::indexOf).toArray();
  }

  /**
   * Warns if even the chosen candidates are far less stable on the unlabeled rows than on the
   * labeled ones.
   */
  public List<Finding> warnings(List<Weighted> chosen) {
    Extrapolation risk = heldOut.extrapolation();
    double unseen =
        risk == null
            ? 0
            : chosen.stream()
                .mapToDouble(
                    part ->
                        part.weight()
                            * Math.sqrt(
                                Math.max(0, risk.unseen()[validated.indexOf(part.candidate())])))
                .sum();
    return unseen * unseen <= WORTH_A_WARNING * leastError
        ? List.of()
        : List.of(
            Finding.text(
                "Some features vary much more among the unlabeled rows than among the labeled ones,"
                    + " so the model extrapolates. Its error on the unlabeled rows may be about "
                    + Numbers.brief(unseen * unseen)
                    + " higher than the held-out error. Label some of the unusual rows, or raise"
                    + " the penalties."));
  }

  private double[] weights(int[] entrants, int skippedFold) {
    Extrapolation risk = heldOut.extrapolation();
    int[] sound =
        risk == null
            ? entrants
            : risk.sound(entrants, leastError, c -> chooser.loss(c, skippedFold));
    double[] byPosition = new double[validated.size()];
    double[] found = weightsAmong(sound, skippedFold);
    IntStream.range(0, sound.length).forEach(k -> byPosition[sound[k]] = found[k]);
    return Arrays.stream(entrants).mapToDouble(c -> byPosition[c]).toArray();
  }

  private double[] weightsAmong(int[] positions, int skippedFold) {
    if (blend && positions.length > 1) {
      double[] kept =
          Arrays.stream(chooser.blend(positions, skippedFold))
              .map(weight -> weight < NEGLIGIBLE_WEIGHT ? 0 : weight)
              .toArray();
      double total = Arrays.stream(kept).sum();
      return Arrays.stream(kept).map(weight -> weight / total).toArray();
    }
    double[] losses =
        Arrays.stream(positions)
            .mapToDouble(position -> chooser.loss(position, skippedFold))
            .toArray();
    int best = 0;
    for (int c = 1; c < losses.length; c++) {
      // Near ties go to the earlier candidate, so that rounding noise decides nothing.
      best = losses[c] < losses[best] * (1 - TIE) ? c : best;
    }
    double[] weights = new double[positions.length];
    weights[best] = 1;
    return weights;
  }
}
