package coupledml.engine.select;

import coupledml.engine.data.Example;
import coupledml.engine.data.SampleRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What models that were fitted on all labels say of sampled unlabeled rows that they did not train
 * on.
 */
final class UnlabeledScores {
  private static final int MOST_IN_A_FIT = 4000;

  private final Learner learner;
  private final List<Example> sampled;
  private final int fifth;
  private final int first;

  /** The rows are the last of the sample, which a learner that validates on fewer never sees. */
  UnlabeledScores(Learner learner, List<Example> sampled) {
    this.learner = learner;
    this.sampled = sampled;
    this.fifth = Math.min(MOST_IN_A_FIT, sampled.size() / 5);
    this.first = sampled.size() - learner.probedFifths() * fifth;
  }

  List<Example> rows() {
    return sampled.subList(first, sampled.size());
  }

  /**
   * The means of a blend. One that learns from the rows' true W is fitted without each fifth in
   * turn.
   */
  double[][] means(List<Weighted> blend, SampleRows training) {
    List<Candidate> candidates = blend.stream().map(Weighted::candidate).toList();
    boolean withheld =
        !training.shuffled()
            && candidates.stream().anyMatch(candidate -> candidate.method() != Method.LABELED_ONLY);
    int step = withheld ? fifth : rows().size();
    int outputs = learner.loss().outputs();
    List<double[]> means = new ArrayList<>();
    for (int from = first; from < sampled.size(); from += step) {
      CrossValidation probe =
          new CrossValidation(
              withheld ? training.withoutUnlabeled(from, from + step) : training,
              learner.loss(),
              new CrossValidation.Probe(List.copyOf(sampled.subList(from, from + step)), withheld));
      double[] scores = Weighted.sum(List.of(learner.validate(candidates, probe).scores()), blend);
      for (int at = 0; at < scores.length; at += outputs) {
        means.add(learner.loss().means(Arrays.copyOfRange(scores, at, at + outputs)));
      }
    }
    return means.toArray(double[][]::new);
  }
}
