package coupledml.job;

import coupledml.math.Cancellation;
import java.io.IOException;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Internal: one call from Python's classic session, which another thread can interrupt. */
public final class InterruptibleCall {
  private final Cancellation cancellation = new Cancellation();

  public Model<?> fit(Estimator<?> estimator, Dataset<?> data) {
    return cancellation.run(() -> estimator.fit(data));
  }

  public Dataset<Row> transform(FrameModel model, Dataset<?> data) {
    return cancellation.run(() -> model.transform(data));
  }

  public FrameModel load(String path) {
    return cancellation.run(() -> FrameModel.load(path));
  }

  public void save(MLWriter writer, String path) throws IOException {
    cancellation.run(
        () -> {
          writer.save(path);
          return path;
        });
  }

  public void interrupt() {
    cancellation.cancel();
  }
}
