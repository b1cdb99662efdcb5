package coupledml.job;

import coupledml.spark.ParamFactory;
import java.io.Writer;
import java.util.Base64;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Internal: the static methods of {@link FrameModel} for a Spark Connect client. Connect can load
 * only classes that have a public Python counterpart, but it can fit any estimator. So loading a
 * model is also done through {@code fit}.
 */
public final class ConnectTrainer extends Estimator<ConnectModel> {
  private static final long serialVersionUID = 1L;

  private final String uid;

  public ConnectTrainer() {
    this(Identifiable.randomUID("connectTrainer"));
  }

  public ConnectTrainer(String uid) {
    this.uid = uid;
  }

  public Param<String> options() {
    return ParamFactory.text(this, "options", "the options of train, as a JSON object");
  }

  public Param<String> unlabeledView() {
    return ParamFactory.text(this, "unlabeledView", "a temporary view of more unlabeled rows");
  }

  public Param<String> call() {
    return ParamFactory.text(this, "call", "the user's call, for the report");
  }

  public Param<String> saved() {
    return ParamFactory.text(this, "saved", "a folder to load, in place of training");
  }

  public Param<String> files() {
    return ParamFactory.text(this, "files", "a model's files in Base64, in place of training");
  }

  @Override
  public ConnectModel fit(Dataset<?> data) {
    return new ConnectModel(uid, loadOrTrain(data));
  }

  private FrameModel loadOrTrain(Dataset<?> data) {
    if (isSet(saved())) {
      return FrameModel.load(data.sparkSession(), getOrDefault(saved()));
    } else if (isSet(files())) {
      return FrameModel.ofFiles(Base64.getDecoder().decode(getOrDefault(files())));
    }
    Dataset<?> unlabeled =
        isSet(unlabeledView()) ? data.sparkSession().table(getOrDefault(unlabeledView())) : null;
    return FrameModel.train(
        data, unlabeled, getOrDefault(options()), getOrDefault(call()), Writer.nullWriter());
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return schema;
  }

  @Override
  public ConnectTrainer copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
