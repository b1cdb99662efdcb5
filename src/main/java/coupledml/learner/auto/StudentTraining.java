package coupledml.learner.auto;

import coupledml.engine.data.Example;
import coupledml.engine.stack.Budget;
import coupledml.engine.stack.Features;
import coupledml.engine.stack.Instances;
import coupledml.engine.stack.StackWeights;
import coupledml.engine.stack.Student;
import coupledml.engine.stack.StudentFit;
import coupledml.engine.stack.TransformChain;
import coupledml.math.RowVector;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * Fits f for a fixed teacher g. The students minimise Σ_labeled (Y − f)² + Σ_unlabeled (g − f)², as
 * in the paper.
 *
 * <p>A fifth of the unlabeled rows is held out. The students are tuned on those rows, and are then
 * blended with the baselines so as to be closest to g there.
 *
 * @param targets the teacher's prediction for each unlabeled row
 * @param syntheticRows how many of the unlabeled rows, at the start of the list, are synthetic
 */
record StudentTraining(
    Features features,
    Task task,
    List<Example> labeled,
    List<Example> unlabeled,
    List<double[]> targets,
    int syntheticRows,
    Budget budget,
    long seed)
    implements Serializable {
  /**
   * With fewer held-out rows the blend's weights are mostly noise, so they are shrunk toward the
   * labeled-only model.
   */
  private static final int ENOUGH_TO_WEIGH = 100;

  /**
   * If the held-out rows are fewer than this, or than a twentieth of the labels, a fifth of the
   * labels is held out for tuning too.
   */
  private static final int ENOUGH_TO_TUNE = 300;

  /** More rows would not change the blend's weights. */
  private static final int MOST_TO_WEIGH = 5000;

  /** A part with less weight is not worth its time in scoring. */
  private static final double LEAST_WEIGHT = 0.01;

  private int held() {
    return unlabeled.size() / 5;
  }

  Student student(Student.Kind kind) {
    Instances labels = Instances.labeled(features, task, labeled);
    Instances soft =
        Instances.of(features, task, unlabeled, targets).withSynthetic(row -> row < syntheticRows);
    boolean scarce = held() < Math.max(ENOUGH_TO_TUNE, labeled.size() / 20);
    IntPredicate tunes = row -> scarce && labels.isSpare(row);
    Instances training = labels.where(tunes.negate()).plus(soft.where(row -> row >= held()));
    Instances validation = labels.where(tunes).plus(soft.where(row -> row < held()));
    return kind.fit(new StudentFit(training, validation, budget, seed));
  }

  /**
   * Blends the students and the baselines so as to be closest to the teacher on the held-out rows.
   *
   * @param transform turns the baselines' input into the students' input, by target encoding
   * @param wide the unlabeled rows before that transform
   */
  Blend blend(
      List<Student> students, TransformChain transform, List<Blend> baselines, List<Example> wide) {
    int count = Math.min(MOST_TO_WEIGH, held());
    List<RowVector> beforeTransform = wide.stream().limit(count).map(Example::x).toList();
    List<RowVector> afterTransform = unlabeled.stream().limit(count).map(Example::x).toList();
    List<List<double[]>> byModel =
        Stream.concat(
                baselines.stream().map(blend -> blend.predictor().predictEach(beforeTransform)),
                students.stream().map(student -> student.predictor().predictEach(afterTransform)))
            .toList();
    StackWeights stacker = new StackWeights(byModel.size());
    for (int i = 0; i < count; i++) {
      int row = i;
      stacker.add(
          byModel.stream().map(own -> own.get(row)).toArray(double[][]::new),
          targets.get(i),
          unlabeled.get(i).weight(),
          i);
    }

    double[] weights = stacker.solve(seed);
    if (!baselines.isEmpty() && held() < ENOUGH_TO_WEIGH) {
      double trust = (double) held() / ENOUGH_TO_WEIGH;
      Arrays.setAll(weights, e -> trust * weights[e] + (e == 0 ? 1 - trust : 0));
    }
    return Blend.sum(
            Stream.concat(
                    baselines.stream(),
                    students.stream()
                        .map(
                            student ->
                                Blend.of(student.name(), transform.before(student.refitted()))))
                .toList(),
            weights)
        .pruned(LEAST_WEIGHT);
  }
}
