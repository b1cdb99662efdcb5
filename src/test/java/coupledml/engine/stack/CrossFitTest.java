package coupledml.engine.stack;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.model.predictor.LinearPredictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrossFitTest {
  /** Row i has the label 2^i, so a sum of labels tells exactly which rows trained. */
  private static LabeledSample sample(int folds) {
    return new LabeledSample(
        IntStream.range(0, 20)
            .mapToObj(i -> Example.of(new double[1], new double[1], 1 << i))
            .toList(),
        IntStream.range(0, 20).map(i -> i % folds).toArray(),
        folds,
        true,
        false);
  }

  private static List<BaseModel> sumOfLabels(List<Example> rows) {
    return List.of(
        new BaseModel(
            "sum",
            Family.LINEAR,
            View.X,
            new LinearPredictor(rows.stream().mapToDouble(Example::label).sum(), new double[1])));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 10})
  void aHeldOutPredictionSeesNeitherItsRowNorTheFoldAndNoFitIsMadeTwice(int folds) {
    LabeledSample sample = sample(folds);
    List<Double> fitted = Collections.synchronizedList(new ArrayList<>());
    BaseModelSet counting =
        rows -> {
          fitted.add(rows.stream().mapToDouble(Example::label).sum());
          return sumOfLabels(rows);
        };
    int[] all = IntStream.range(LabeledSample.NO_FOLD, folds).toArray();
    CrossFit fit = CrossFit.run(null, List.of(counting), sample, all).get(0);
    assertThat(fitted).doesNotHaveDuplicates();
    for (int fold : all) {
      int inFold = Arrays.stream(sample.inFold(fold)).map(i -> 1 << i).sum();
      assertThat(fit.models(fold).get(0).predict(sample.rows().get(0)))
          .containsExactly((1 << 20) - 1 - inFold);
      double[][][] heldOut = fit.heldOut(fold);
      for (int i = 0; i < 20; i++) {
        if (sample.foldOf()[i] == fold) {
          assertThat((Object) heldOut[i]).isNull();
        } else {
          int trained = (int) heldOut[i][0][0];
          assertThat(trained & (inFold | 1 << i)).isZero();
          assertThat(Integer.bitCount(trained)).isGreaterThanOrEqualTo(8);
        }
      }
    }
  }

  @Test
  void theStacksOwnPartsKeepCopiesTogether() {
    LabeledSample plain = sample(1);
    LabeledSample pairs =
        plain.withRows(
            IntStream.range(0, 20)
                .mapToObj(i -> plain.rows().get(i).withGroup(100 + i / 2))
                .toList());
    double[][][] heldOut =
        CrossFit.run(null, List.of(CrossFitTest::sumOfLabels), pairs, LabeledSample.NO_FOLD)
            .get(0)
            .heldOut(LabeledSample.NO_FOLD);
    for (int i = 0; i < 20; i++) {
      assertThat((int) heldOut[i][0][0] & 1 << (i ^ 1)).isZero();
    }
  }
}
