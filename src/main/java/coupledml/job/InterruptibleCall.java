package coupledml.job;

import coupledml.math.Cancellation;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Internal: one long call from Python, which another thread can interrupt. It is a stage's {@code
 * fit}, or the method of the same name in {@link FrameModel}.
 */
public final class InterruptibleCall {
  private final Cancellation cancellation = new Cancellation();

  public Model<?> fit(Estimator<?> estimator, Dataset<?> data) {
    return cancellation.run(() -> estimator.fit(data));
  }

  public FrameModel train(
      Dataset<?> data, @Nullable Dataset<?> unlabeled, String options, String call, Writer log) {
    return cancellation.run(() -> FrameModel.train(data, unlabeled, options, call, log));
  }

  public FrameModel load(@Nullable SparkSession spark, String path) {
    return cancellation.run(() -> FrameModel.load(spark, path));
  }

  public FrameModel.Predicted predictArrow(FrameModel model, List<byte[]> streams, String options) {
    return cancellation.run(() -> model.predictArrow(streams, options));
  }

  public FrameModel.Evaluated evaluate(
      FrameModel model, Dataset<?> data, String options, @Nullable FrameModel against)
      throws IOException {
    return cancellation.run(() -> model.evaluate(data, options, against));
  }

  public void save(FrameModel model, SparkSession spark, String path, boolean overwrite)
      throws IOException {
    cancellation.run(
        () -> {
          model.save(spark, path, overwrite);
          return path;
        });
  }

  public void interrupt() {
    cancellation.cancel();
  }
}
