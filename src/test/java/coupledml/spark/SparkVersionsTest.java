package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.Gson;
import coupledml.testing.Golden;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.junit.jupiter.api.Test;

/** On Spark 3.5 this saves a pipeline of each stage; on Spark 4 it loads those and compares. */
class SparkVersionsTest {
  private static final Path SAVED = Path.of("target/saved-on-spark3");

  @Test
  void aModelSavedOnSpark3LoadsOnSpark4() throws IOException {
    boolean saving = SharedSpark.get().version().startsWith("3.");
    assumeTrue(saving || Files.exists(SAVED), "jobs/test runs this on Spark 3.5 first.");
    List<CoupledEstimator<?, ?>> stages = StageContractTest.stages().toList();
    for (int i = 0; i < stages.size(); i++) {
      Path folder = SAVED.resolve("pipeline" + i);
      Path expected = SAVED.resolve("predictions" + i + ".json");
      if (saving) {
        PipelineModel fitted =
            new Pipeline()
                .setStages(new PipelineStage[] {Golden.assembler(), stages.get(i)})
                .fit(Golden.table());
        fitted.write().overwrite().save(folder.toString());
        Files.writeString(
            expected,
            new Gson().toJson(StageContractTest.outputs(fitted.transform(Golden.table()))));
      }
      assertThat(
              StageContractTest.outputs(
                  PipelineModel.load(folder.toString()).transform(Golden.table())))
          .containsExactly(
              new Gson().fromJson(Golden.read(expected), double[].class), within(1e-12));
    }
  }
}
