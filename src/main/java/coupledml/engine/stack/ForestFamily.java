package coupledml.engine.stack;

import coupledml.math.MicroClusters;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.Predictor;
import java.util.List;

/** Extremely randomised trees. A forest may be saved, so its trees have a bounded size. */
final class ForestFamily implements FamilyBuilder {
  private static final int BASE_MODEL_LEAVES = 500;
  private static final int STUDENT_LEAVES = 2000;
  private static final int STUDENT_TREES = 60;
  private static final int MAX_STUDENT_ROWS = 60_000;

  /**
   * Grows the forests for a {@link LabelFit}. Other families use their feature importances, so they
   * are grown even if the forest family is not chosen.
   */
  static List<ForestPredictor> onLabels(Instances labels, Budget budget, long seed) {
    return new TreeEnsembles(labels.thinned(FamilyModels.MAX_ROWS))
        .extraTrees(budget.choose(24, 100), leafRows(labels), seed);
  }

  private static int leafRows(Instances labels) {
    return Math.max(2, Math.min(FamilyModels.MAX_ROWS, labels.size()) / BASE_MODEL_LEAVES);
  }

  @Override
  public List<Fitted> baseModels(LabelFit labels) {
    return List.of(
        new Fitted(
            "extra trees",
            labels.data().model(List.copyOf(labels.forests()), false),
            leafRows(labels.data()) < MicroClusters.MIN_ROWS));
  }

  @Override
  public Student student(StudentFit fit) {
    return fit.student(
        "extra trees",
        onRealRows(fit.training(), fit.seed()),
        () -> onRealRows(fit.training().plus(fit.validation()), fit.seed()));
  }

  /**
   * Grows the student without the synthetic rows, so that every leaf averages enough real rows not
   * to reveal any one of them.
   */
  private static Predictor onRealRows(Instances all, long seed) {
    Instances rows = all.real().thinned(MAX_STUDENT_ROWS);
    int leafRows = Math.max(MicroClusters.MIN_ROWS, rows.size() / STUDENT_LEAVES);
    return rows.model(
        List.copyOf(new TreeEnsembles(rows).extraTrees(STUDENT_TREES, leafRows, seed)), false);
  }
}
