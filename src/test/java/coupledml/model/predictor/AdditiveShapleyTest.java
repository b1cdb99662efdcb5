package coupledml.model.predictor;

import static coupledml.testing.AdditiveModels.ENCODING;
import static coupledml.testing.AdditiveModels.function;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.math.RowVector;
import coupledml.model.Explanation;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.Encoding;
import coupledml.model.format.TableModel;
import coupledml.testing.AdditiveModels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;

/** Against Shapley values from their definition, over all subsets of the columns. */
class AdditiveShapleyTest {
  private static final int[] COLUMNS = {0, 2, 3, 7, 11};
  private static final int[] SLOTS = IntStream.rangeClosed(0, 11).toArray();
  private static final List<Block> NAMELESS = List.of(new Block("", Block.Kind.VECTOR, 0, 11));
  private static final List<RowVector> ROWS = encoded(100, 1);

  /** Means of rows, as in a saved model, so that indicators are fractions. */
  private static final List<RowVector> BACKGROUND =
      IntStream.range(0, 8).mapToObj(seed -> mean(encoded(3, 1000L * seed))).toList();

  private static List<RowVector> encoded(int count, long seed) {
    return AdditiveModels.rows(count, seed).stream().map(ENCODING::encode).toList();
  }

  private static RowVector mean(List<RowVector> rows) {
    double[] mean = new double[11];
    Arrays.setAll(mean, j -> rows.stream().mapToDouble(row -> row.get(j)).average().orElseThrow());
    return RowVector.dense(mean);
  }

  /** With the least budget, so that sampling would take one walk and be inexact for pairs. */
  private static Shapley shapley(Predictor f, List<Block> blocks, boolean clipped) {
    Deployment deployment = new Deployment(f, ENCODING.slotNames(), new double[11], List.of());
    return new Shapley(deployment, new Background(BACKGROUND, 3), blocks, clipped, 0);
  }

  /** The same function, in a form that can only be sampled. */
  private static Predictor disguised(Predictor f) {
    return new SumPredictor(List.of(f), new double[] {1});
  }

  private static double[] enumerated(Predictor f, RowVector x, int[] starts) {
    return enumerated(f, x, starts, BACKGROUND);
  }

  private static double[] enumerated(
      Predictor f, RowVector x, int[] starts, List<RowVector> background) {
    int columns = starts.length - 1;
    double[] worth = new double[1 << columns];
    for (int subset = 0; subset < worth.length; subset++) {
      for (RowVector other : background) {
        double[] mix = other.toArray().clone();
        for (int c = 0; c < columns; c++) {
          for (int j = starts[c]; j < starts[c + 1] && (subset >> c & 1) == 1; j++) {
            mix[j] = x.get(j);
          }
        }
        worth[subset] += f.predict(RowVector.dense(mix))[0] / background.size();
      }
    }
    double[] values = new double[columns];
    for (int c = 0; c < columns; c++) {
      for (int subset = 0; subset < worth.length; subset++) {
        if ((subset >> c & 1) == 0) {
          long alike =
              CombinatoricsUtils.binomialCoefficient(columns - 1, Integer.bitCount(subset));
          values[c] += (worth[subset | 1 << c] - worth[subset]) / columns / (double) alike;
        }
      }
    }
    return values;
  }

  private static RowVector sparse(RowVector x) {
    int[] stored = IntStream.range(0, x.size()).filter(j -> x.get(j) != 0).toArray();
    return new RowVector(x.size(), stored, Arrays.stream(stored).mapToDouble(x::get).toArray());
  }

  @Test
  void everyKindOfTermIsSharedOutExactly() {
    for (int seed = 0; seed < 5; seed++) {
      Predictor f = function(0, seed);
      Shapley shapley = shapley(f, ENCODING.blocks(), false);
      assertThat(shapley.isSampled()).isFalse();
      for (RowVector x : ROWS) {
        Explanation found = shapley.explain(x);
        double[] values =
            found.contributions().values().stream().mapToDouble(Double::doubleValue).toArray();
        assertThat(values).containsExactly(enumerated(f, x, COLUMNS), within(1e-12));
        assertThat(found.baseline() + Arrays.stream(values).sum())
            .isCloseTo(f.predict(x)[0], within(1e-12));
        assertThat(shapley.explain(sparse(x))).isEqualTo(found);
      }
    }
  }

  @Test
  void underAFloorARowIsExactWhereTheBoundHoldsAndSampledElsewhere() {
    List<Boolean> exact = new ArrayList<>();
    for (int intercept = 0; intercept < 8; intercept++) {
      Predictor f = new ClippedPredictor(function(intercept, intercept), 0);
      Shapley shapley = shapley(f, ENCODING.blocks(), false);
      Shapley sampling = shapley(disguised(f), ENCODING.blocks(), false);
      AdditiveShapley additive = requireNonNull(AdditiveShapley.of(f, BACKGROUND, COLUMNS));
      for (RowVector x : ROWS) {
        boolean bounded = additive.contributions(x) != null;
        exact.add(bounded);
        assertThat(shapley.contributions(x, 0))
            .containsExactly(
                bounded ? enumerated(f, x, COLUMNS) : sampling.contributions(x, 0), within(1e-12));
      }
    }
    assertThat(exact.stream().filter(bounded -> bounded).count()).isBetween(200L, 600L);
  }

  @Test
  void aTrainedModelIsExplainedExactlyWhereTheBoundHolds() throws IOException {
    TableModel model = AdditiveModels.trained();
    Encoding encoding = model.encoding().features();
    Predictor f = model.deployment().predictor();
    List<RowVector> background = model.deployment().requireBackground().rows();
    int[] starts = new int[encoding.columns().size() + 1];
    Arrays.setAll(starts, c -> c == 0 ? 0 : starts[c - 1] + encoding.columns().get(c - 1).width());
    AdditiveShapley additive = requireNonNull(AdditiveShapley.of(f, background, starts));
    List<RowVector> bounded =
        AdditiveModels.rows(100, 1).stream()
            .map(cells -> model.deployment().checked(encoding.encode(cells)))
            .filter(x -> additive.contributions(x) != null)
            .toList();

    assertThat(AdditivePredictor.within(f).get(0).pairs()).isNotEmpty();
    assertThat(bounded).isNotEmpty();
    for (RowVector x : bounded) {
      assertThat(model.explainer().contributions(x, 0))
          .containsExactly(enumerated(f, x, starts, background), within(1e-12));
    }
  }

  @Test
  void aFloorThatOnlyAMixFallsBelowIsNoticed() {
    double[] weights = {1, 1};
    AdditivePredictor sum =
        new AdditivePredictor(2, 1, List.of(), List.of(new LinearTerm(0, weights)), List.of());
    AdditiveShapley additive =
        requireNonNull(
            AdditiveShapley.of(
                new ClippedPredictor(sum, 0),
                List.of(RowVector.dense(-1, 1)),
                new int[] {0, 1, 2}));
    assertThat(additive.contributions(RowVector.dense(1, -1))).isNull();
    assertThat(additive.contributions(RowVector.dense(1, 0))).containsExactly(2, -1);

    AdditiveShapley capped =
        requireNonNull(
            AdditiveShapley.of(
                new ClippedPredictor(sum, -9, 2.0),
                List.of(RowVector.dense(-1, 1)),
                new int[] {0, 1, 2}));
    assertThat(capped.contributions(RowVector.dense(1, -1))).isNull();
    assertThat(capped.contributions(RowVector.dense(0, -1))).containsExactly(1, -2);
  }

  @Test
  void aVectorWithoutNamesIsExplainedSlotBySlot() {
    AdditivePredictor all = function(0, 1);
    Predictor f =
        new AdditivePredictor(11, 0, all.curves(), all.linearTerms(), all.pairs().subList(0, 1));
    for (RowVector x : ROWS.subList(0, 5)) {
      assertThat(shapley(f, NAMELESS, false).contributions(x, 0))
          .containsExactly(enumerated(f, x, SLOTS), within(1e-12));
    }
    // Its other pairs read several indicators, which are now several columns.
    assertThat(shapley(all, NAMELESS, false).isSampled()).isTrue();
  }

  @Test
  void probabilitiesAreSampled() {
    AdditivePredictor f = function(0.5, 1);
    assertThat(shapley(f, ENCODING.blocks(), true).explain(ROWS.get(0)))
        .isEqualTo(shapley(disguised(f), ENCODING.blocks(), true).explain(ROWS.get(0)));
    assertThat(shapley(new AdditiveClassifier(List.of(f)), ENCODING.blocks(), false).isSampled())
        .isTrue();
  }
}
