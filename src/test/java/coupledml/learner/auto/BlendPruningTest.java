package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.stack.Budget;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.Features;
import coupledml.engine.stack.Student;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.math.Softmax;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.KernelPredictor;
import coupledml.model.predictor.OneVsRestClassifier;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.RankNormalisedPredictor;
import coupledml.model.predictor.Tree;
import coupledml.model.task.Classification;
import coupledml.model.task.Regression;
import coupledml.model.task.Task;
import coupledml.testing.Generated;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlendPruningTest {
  private static final List<Example> ROWS = Generated.rows(1, 0, 3000, 3, 1, 0, 0);
  private static final List<RowVector> INPUTS = ROWS.stream().map(Example::x).toList();

  private static double curve(RowVector x) {
    return Math.sin(2 * x.get(0)) + 0.5 * x.get(1) * x.get(2);
  }

  private static int terms(Predictor f) {
    if (f instanceof OneVsRestClassifier classifier) {
      return classifier.parts().stream().mapToInt(BlendPruningTest::terms).sum();
    } else if (f instanceof RankNormalisedPredictor normalised) {
      return ((KernelPredictor) normalised.inner()).basis().size();
    }
    return ((ForestPredictor) f).trees().size();
  }

  private static List<Example> labeled(
      long seed, int count, Task task, Function<RowVector, double[]> truth) {
    Random random = new Random(seed);
    return Generated.rows(seed, 0, count, 3, 1, 0, 0).stream()
        .map(
            row -> {
              double[] means = truth.apply(row.x());
              double draw = random.nextDouble();
              int drawn = draw < means[0] ? 0 : draw < 1 - means[means.length - 1] ? 1 : 2;
              double label = task.hasClasses() ? drawn : means[0] + random.nextGaussian();
              return new Example(row.x(), null, label, 1, 0);
            })
        .toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void mostTermsGoWhileNewRowsChangeByLessThanTheBudget(boolean classes) {
    Task task = classes ? new Classification(3) : new Regression();
    Function<RowVector, double[]> truth =
        x -> classes ? Softmax.of(new double[] {0, curve(x), x.get(1)}) : new double[] {curve(x)};
    StudentTraining training =
        new StudentTraining(
            Features.of(ROWS, Layout.numbered(3, 1)).leading(3),
            task,
            List.of(),
            ROWS,
            INPUTS.stream().map(truth).toList(),
            0,
            Budget.FULL,
            0);
    Blend whole =
        Blend.sum(
            Stream.of(Family.KERNEL, Family.BOOSTED)
                .map(
                    family ->
                        Blend.of(
                            family.name(),
                            training.student(new Student.Kind(family, false)).refitted()))
                .toList(),
            new double[] {0.9, 0.1});

    Blend pruned = BlendPruning.of(whole, task, INPUTS, labeled(2, 300, task, truth));

    for (int part = 0; part < 2; part++) {
      assertThat(terms(pruned.parts().get(part).predictor()))
          .isLessThan(terms(whole.parts().get(part).predictor()) / 2);
    }
    Predictor before = whole.predictor();
    Predictor after = pruned.predictor();
    double change = 0;
    double error = 0;
    for (Example row : labeled(3, 3000, task, truth)) {
      change += RadialKernel.squaredDistance(before.predict(row.x()), after.predict(row.x()));
      error += task.squaredError(before.predict(row.x()), row.label());
    }
    assertThat(change / error).isLessThan(0.003);
  }

  @Test
  void aTreeThatMattersOnlyToARareRowStays() {
    List<Tree> trees = new ArrayList<>();
    for (int t = 0; t < 20; t++) {
      trees.add(stump(0, 0.01 * t, 0.1));
    }
    trees.add(stump(1, 50, 30));
    Predictor forest =
        new ForestPredictor(
            trees, DoubleStream.generate(() -> 1).limit(trees.size()).toArray(), new double[3]);
    RowVector rare = RowVector.dense(0, 60, 0);
    List<RowVector> inputs = Stream.concat(INPUTS.stream(), Stream.of(rare)).toList();
    Task task = new Regression();

    Blend pruned =
        BlendPruning.of(
            Blend.of("trees", forest), task, inputs, labeled(2, 300, task, forest::predict));

    assertThat(pruned.predictor().predict(rare)[0]).isBetween(29.0, 31.0);
  }

  @Test
  void partsThatLoseTheSameDetailStayWithinTheBudgetTogether() {
    List<Tree> trees =
        IntStream.range(0, 200).mapToObj(t -> stump(0, 0.02 * (t - 100), 0.05)).toList();
    Predictor steep =
        new ForestPredictor(
            trees, DoubleStream.generate(() -> 1).limit(200).toArray(), new double[3]);
    Blend copies =
        Blend.sum(
            Collections.nCopies(5, Blend.of("copy", steep)),
            new double[] {0.2, 0.2, 0.2, 0.2, 0.2});
    Task task = new Regression();
    // Every label misses the model by 1, so the budget is 0.002.
    List<Example> labeled =
        INPUTS.stream()
            .limit(50)
            .map(x -> new Example(x, null, steep.predict(x)[0] + 1, 1, 0))
            .toList();

    Predictor pruned = BlendPruning.of(copies, task, INPUTS, labeled).predictor();

    assertThat(
            INPUTS.stream()
                .skip(2000)
                .mapToDouble(x -> RadialKernel.squaredDistance(pruned.predict(x), steep.predict(x)))
                .average()
                .orElseThrow())
        .isBetween(1e-5, 0.002);
  }

  private static Tree stump(int column, double threshold, double above) {
    return new Tree(
        new int[] {column, -1, -1}, new int[] {1, 0, 0}, new double[] {threshold, 0, above});
  }
}
