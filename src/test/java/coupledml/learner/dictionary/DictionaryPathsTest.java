package coupledml.learner.dictionary;

import static coupledml.learner.dictionary.ForwardSelectionTest.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import coupledml.engine.data.Example;
import coupledml.spark.CoupledDictionaryRegressionModel;
import coupledml.spark.CoupledDictionaryRegressor;
import coupledml.testing.Generated;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The broadcast table and the row blocks pick the same atoms, however the rows are partitioned. */
class DictionaryPathsTest {
  /** Few columns make radial atoms nearly dependent, which magnifies any difference in the sums. */
  private static List<Example> rows(int unlabeled) {
    List<Example> drawn = Generated.rows(3, 60, unlabeled, 2, 1, 1, 0.3);
    return IntStream.range(0, drawn.size())
        .mapToObj(
            i -> (i % 11 == 0 ? drawn.get(i).withW(null) : drawn.get(i)).withWeight(1 + i % 3))
        .toList();
  }

  private static CoupledDictionaryRegressor stage() {
    return new CoupledDictionaryRegressor()
        .setPrivilegedCols("w")
        .setWeightCol("weight")
        .setDictionarySize(100)
        .setNumAtoms(25)
        .setNumFolds(0);
  }

  private static List<Map<?, ?>> rounds(CoupledDictionaryRegressionModel model) {
    return ((List<?>) model.summary().details().get("rounds"))
        .stream().<Map<?, ?>>map(part -> (Map<?, ?>) part).toList();
  }

  private static void assertAlike(
      CoupledDictionaryRegressionModel a, CoupledDictionaryRegressionModel b) {
    assertThat(rounds(a).get(0).get("atomsF"))
        .isEqualTo(rounds(b).get(0).get("atomsF"))
        .isNotEqualTo(List.of());
    assertThat(rounds(a).get(0).get("atomsG")).isEqualTo(rounds(b).get(0).get("atomsG"));
    assertThat(numbers(rounds(a).get(0), "objective"))
        .containsExactly(numbers(rounds(b).get(0), "objective"), within(1e-7));
    assertThat(a.predict(Vectors.dense(0.5, -1)))
        .isCloseTo(b.predict(Vectors.dense(0.5, -1)), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "rbf,coupled,iterate",
    "rbf,coupled,refit",
    "rbf,distillation,refit",
    "projection,coupled,refit"
  })
  void bothPathsPickTheSameAtoms(String dictionary, String method, String finalFit) {
    CoupledDictionaryRegressor stage =
        stage().setDictionary(dictionary).setMethod(method).setFinalFit(finalFit);
    if (method.equals("coupled")) {
      stage.setLambdas(20);
    } else {
      stage.setTeacherView("W").setSoftLabeledWeight(0.5).setSoftUnlabeledWeight(0.1);
    }
    List<Example> rows = new ArrayList<>(rows(1500));
    CoupledDictionaryRegressionModel scanned = stage.fit(SharedSpark.frame(rows).coalesce(1));
    Collections.reverse(rows);
    CoupledDictionaryRegressionModel streamed =
        stage.setMaxBroadcastMB(0).fit(SharedSpark.frame(rows).repartition(5));
    assertThat(scanned.summary().details()).containsEntry("path", "broadcast");
    assertThat(streamed.summary().details()).containsEntry("path", "blocks");
    assertAlike(scanned, streamed);
  }

  @ParameterizedTest
  @CsvSource({"coupled", "twoStage"})
  void aTableLargeEnoughForForecastsGivesTheSameAtoms(String method) {
    CoupledDictionaryRegressor stage = stage().setMethod(method).setFinalFit("refit");
    if (method.equals("coupled")) {
      stage.setLambdas(200);
    }
    Dataset<Row> frame = SharedSpark.frame(rows(20_000));
    CoupledDictionaryRegressionModel scanned = stage.fit(frame);
    assertThat(scanned.summary().details()).containsEntry("path", "broadcast");
    assertAlike(scanned, stage.setMaxBroadcastMB(0).fit(frame));
  }

  @Test
  void fewAtomsAndManyRoundsTakeRowBlocksThoughTheTableCouldBeBroadcast() {
    Dataset<Row> frame = SharedSpark.frame(rows((int) (RowSource.LOCAL_CELLS / 1000)));
    CoupledDictionaryRegressor stage =
        stage().setDictionarySize(500).setLambdas(200).setFinalFit("iterate");
    assertThat(stage.setNumAtoms(120).fit(frame).summary().details())
        .containsEntry("path", "blocks");
    assertThat(stage.setNumAtoms(2).fit(frame).summary().details())
        .containsEntry("path", "broadcast");
  }

  @ParameterizedTest
  @CsvSource({
    "1024,70,1,false,false",
    "1024,70,1,true,true",
    "1024,70,4,false,true",
    "2048,70,1,true,false",
    "4096,1000,1,true,false"
  })
  void aNativeBlasAndMoreRunsFavourRowBlocks(
      int atoms, int rounds, int runs, boolean nativeBlas, boolean blocks) {
    assertThat(RowSource.pairsAreQuicker(atoms, rounds, runs, nativeBlas)).isEqualTo(blocks);
  }

  @Test
  void validationTakesASampleAndTheFinalFitAllRows() {
    Dataset<Row> frame = SharedSpark.frame(rows(12_000));
    CoupledDictionaryRegressor stage =
        stage()
            .setDictionary(ForwardSelectionTest.Scanned.class.getName())
            .setNumAtoms(2)
            .setFinalFit("iterate")
            .setLambdas(200);
    CoupledDictionaryRegressionModel unvalidated = stage.fit(frame);
    CoupledDictionaryRegressionModel scanned = stage.setNumFolds(2).fit(frame);
    CoupledDictionaryRegressionModel streamed =
        stage.setMaxBroadcastMB(0).fit(frame.repartition(3));
    assertAlike(scanned, unvalidated);
    assertAlike(streamed, unvalidated);
    assertThat(streamed.summary().heldOut())
        .usingRecursiveComparison()
        .withEqualsForType((Double a, Double b) -> Math.abs(a - b) < 1e-7, Double.class)
        .isEqualTo(scanned.summary().heldOut());
  }

  @Test
  void rowBlocksMatchTheGoldenOrders() {
    for (JsonElement expected : Golden.expected("forwardSelection").getAsJsonArray()) {
      Map<?, ?> rounds =
          rounds(
                  stage()
                      .setDictionary(ForwardSelectionTest.Scanned.class.getName())
                      .setStandardization(false)
                      .setLambdas(Golden.number(expected, "lambda"))
                      .setNumAtoms(6)
                      .setFinalFit("iterate")
                      .setMaxBroadcastMB(0)
                      .fit(SharedSpark.frame(Golden.examples("y"))))
              .get(0);
      for (String key : List.of("atomsF", "atomsG", "objective")) {
        assertThat(numbers(rounds, key))
            .containsExactly(Golden.numbers(expected, key), within(1e-10));
      }
    }
  }

  @Test
  void onRowBlocksATieGoesToTheLowestIndex() {
    List<Example> twice =
        rows(300).stream()
            .map(
                row -> {
                  double[] x = row.x().values();
                  return Generated.withX(row, x[1], x[0], x[0], x[1]);
                })
            .toList();
    CoupledDictionaryRegressionModel model =
        stage()
            .setDictionary(ForwardSelectionTest.Scanned.class.getName())
            .setLambdas(20)
            .setFinalFit("iterate")
            .setMaxBroadcastMB(0)
            .fit(SharedSpark.frame(twice).repartition(3));
    assertThat(numbers(rounds(model).get(0), "atomsF")).containsExactly(1, 0);
  }
}
