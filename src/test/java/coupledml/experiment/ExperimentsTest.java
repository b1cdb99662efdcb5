package coupledml.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.engine.data.Example;
import coupledml.model.format.LocalFolder;
import coupledml.spark.CoupledRandomForestRegressor;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExperimentsTest {

  @Test
  void theLinearGaussianFigureShowsGainAndNegativeTransfer(@TempDir Path folder) throws Exception {
    new LinearGaussianExperiment(2)
        .run(new Experiment.Setting(SharedSpark.get(), ".", false, null, step -> {}))
        .writeTo(new LocalFolder(folder));
    JsonObject results =
        JsonParser.parseString(Golden.read(folder.resolve("results.json"))).getAsJsonObject();
    BiFunction<String, String, Double> mean =
        (panel, method) ->
            Golden.number(
                results.getAsJsonObject(panel).getAsJsonObject("methods").get(method), "mean");
    assertThat(mean.apply("strong", "coupled")).isLessThan(mean.apply("strong", "labeledOnly") / 2);
    assertThat(mean.apply("strong", "auto")).isLessThan(mean.apply("strong", "labeledOnly") / 2);
    assertThat(mean.apply("weak", "coupled")).isLessThan(0.7 * mean.apply("weak", "twoStage"));
    assertThat(
            javax.xml.parsers.DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("linear-gaussian-weak.svg").toFile())
                .getElementsByTagName("polyline")
                .getLength())
        .isEqualTo(1);
  }

  @Test
  void aBankSplitHasThePapersSizesAndCorruption() throws IOException {
    assumeTrue(
        Files.exists(Path.of("../shared/data/bank-additional-full.csv")),
        "The Bank Marketing table is not in ../shared/data.");
    TrainTestSplit split =
        new BankData(
                new Experiment.Setting(
                    SharedSpark.get(), "../shared/data", false, null, step -> {}))
            .split(2034);
    assertThat(split.test()).hasSize(8238);
    assertThat(split.training()).hasSize(10_200);
    assertThat(split.meanLabel()).isCloseTo(23 / 200.0, within(1e-12));
    ToDoubleFunction<Example> duration = row -> row.w().toArray()[0];
    double correlation =
        new org.apache.commons.math3.stat.correlation.PearsonsCorrelation()
            .correlation(
                split.training().stream().mapToDouble(duration).toArray(),
                BankData.corrupted(split).training().stream().mapToDouble(duration).toArray());
    assertThat(correlation).isCloseTo(0.65 * 0.9 / Math.sqrt(0.9 + 0.15 * 0.15), within(0.05));
  }

  @Test
  void theFullParkinsonsProtocolIsThePapersAndItsWiringRuns(@TempDir Path folder)
      throws IOException {
    ParkinsonsExperiment.Protocol full = ParkinsonsExperiment.Protocol.of(true);
    assertThat(full.lambdas()).hasSize(41).startsWith(1e-4).endsWith(1e6);
    CoupledRandomForestRegressor stage = full.stage(202);
    assertThat(
            List.of(
                stage.getNumTrees(),
                stage.getNumSelectionTrees(),
                stage.getMaxSelectionIter(),
                stage.getMaxDepth(),
                stage.getMinInstancesPerNode()))
        .containsExactly(1400, 1400, 15, 12, 4);
    assumeTrue(
        Files.exists(Path.of("../shared/data/parkinsons_updrs.data")),
        "The Parkinson's table is not in ../shared/data.");
    Experiment.Setting setting =
        new Experiment.Setting(SharedSpark.get(), "../shared/data", true, null, step -> {});
    TrainTestSplit split = new ParkinsonsData(setting).split(202);
    assertThat(split.test().stream().map(Example::group).distinct().toList())
        .hasSize(5)
        .doesNotContainAnyElementsOf(
            split.training().stream().map(Example::group).distinct().toList());
    assertThat(split.labeledOnly().training().stream().map(Example::group).distinct()).hasSize(6);
    new ParkinsonsExperiment()
        .run(
            setting,
            new ParkinsonsExperiment.Protocol(2, new double[] {1, 100}),
            new CoupledRandomForestRegressor().setNumTrees(2).setNumFolds(2),
            List.of(202))
        .writeTo(new LocalFolder(folder));
    assertThat(
            JsonParser.parseString(Golden.read(folder.resolve("results.json")))
                .getAsJsonObject()
                .getAsJsonObject("methods")
                .keySet())
        .containsExactly("constant", "labeledOnly", "twoStage", "coupled", "default");
  }
}
