package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import coupledml.model.Summary;
import coupledml.testing.Golden;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CoupledRegressionModelTest {

  @Test
  void anotherSummaryChangesNoPrediction(@TempDir Path folder) throws IOException {
    Dataset<Row> rows = Golden.assembler().transform(Golden.table());
    CoupledRegressionModel released =
        CoupledRegressionModel.load("src/test/resources/models/v1/any-regressor");
    double[] expected = StageContractTest.outputs(released.transform(rows));
    String json = released.summary().toJson().replace("\"weight\": 1.0", "\"weight\": 0.5");
    Summary other = new Gson().fromJson(json, Summary.class);
    assertThat(other.chosen().get(0).weight()).isEqualTo(0.5);
    CoupledRegressionModel changed = released.withSummary(other);
    assertThat(StageContractTest.outputs(changed.transform(rows))).containsExactly(expected);
    String path = folder.resolve("model").toString();
    changed.save(path);
    assertThat(StageContractTest.outputs(CoupledRegressionModel.load(path).transform(rows)))
        .containsExactly(expected);
  }
}
