package coupledml.learner.auto;

import coupledml.engine.data.Example;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.Features;
import coupledml.engine.stack.Instances;
import coupledml.engine.stack.StackWeights;
import coupledml.model.predictor.Predictor;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * The paper's f-step for a fixed teacher: students minimise Σ_labeled (Y − f)² + Σ_unlabeled (g −
 * f)². A fifth of the unlabeled rows is held out. It tunes the students, and weighs them and their
 * rivals by their distance to g.
 *
 * @param taught the teacher's prediction for each unlabeled row
 */
record Distillation(
    Features features,
    int classes,
    List<Example> labeled,
    List<Example> unlabeled,
    List<double[]> taught,
    long seed)
    implements Serializable {
  private static final int ENOUGH_TO_WEIGH = 100;
  private static final int ENOUGH_TO_TUNE = 300;
  private static final int MOST_TO_WEIGH = 5000;
  private static final double NEGLIGIBLE = 0.01;

  private int held() {
    return unlabeled.size() / 5;
  }

  Student student(Family family, Student.Effort effort) {
    Instances labels = Instances.labeled(features, classes, labeled);
    Instances soft = Instances.of(features, classes, unlabeled, taught);
    // Where unlabeled rows are few, or few beside the labels, some labels help to tune.
    boolean scarce = held() < Math.max(ENOUGH_TO_TUNE, labeled.size() / 20);
    IntPredicate tunes = row -> scarce && labels.isSpare(row);
    Instances rows = labels.where(tunes.negate()).plus(soft.where(row -> row >= held()));
    Instances judges = labels.where(tunes).plus(soft.where(row -> row < held()));
    return Student.fit(family, rows, judges, effort, seed);
  }

  Blend blend(List<Student> students, List<Blend> rivals) {
    List<Predictor> entrants =
        Stream.concat(
                rivals.stream().map(Blend::predictor), students.stream().map(Student::predictor))
            .toList();
    StackWeights stacker = new StackWeights(entrants.size());
    for (int i = 0; i < Math.min(MOST_TO_WEIGH, held()); i++) {
      Example row = unlabeled.get(i);
      stacker.add(
          entrants.stream().map(f -> f.predict(row.x())).toArray(double[][]::new),
          taught.get(i),
          row.weight(),
          i);
    }
    double[] weights = stacker.solve(seed);
    if (!rivals.isEmpty() && held() < ENOUGH_TO_WEIGH) {
      // So few rows can tell little, and could teach little.
      double trust = (double) held() / ENOUGH_TO_WEIGH;
      Arrays.setAll(weights, e -> trust * weights[e] + (e == 0 ? 1 - trust : 0));
    }
    return Blend.sum(
            Stream.concat(
                    rivals.stream(),
                    students.stream().map(student -> Blend.of(student.name(), student.refitted())))
                .toList(),
            weights)
        .pruned(NEGLIGIBLE);
  }
}
