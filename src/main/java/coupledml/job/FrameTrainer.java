package coupledml.job;

import coupledml.FrontEnd;
import coupledml.spark.ParamFactory;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Internal: the {@code train} command on a DataFrame, for Python's {@code coupledml.train}. It is
 * an estimator, since those are what a classic session and Spark Connect can both call.
 */
public final class FrameTrainer extends Estimator<FrameModel> {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final transient StringWriter log = new StringWriter();

  public FrameTrainer() {
    this(Identifiable.randomUID("frameTrainer"));
  }

  public FrameTrainer(String uid) {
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

  /** Connect loads only classes that have a public Python twin, so there loading is a fit. */
  public Param<String> saved() {
    return ParamFactory.text(this, "saved", "a folder to load, in place of training");
  }

  public Param<String> files() {
    return ParamFactory.text(this, "files", "a pickle's files to load, in place of training");
  }

  /** The lines of progress so far. */
  public String progress() {
    return log.toString();
  }

  @Override
  public FrameModel fit(Dataset<?> data) {
    return PythonCalls.worded(() -> loadOrTrain(data));
  }

  private FrameModel loadOrTrain(Dataset<?> data) {
    if (isSet(saved())) {
      return FrameModel.load(getOrDefault(saved()));
    } else if (isSet(files())) {
      return FrameModel.ofFiles(getOrDefault(files()));
    }
    TrainOptions options = TrainOptions.fromJson(getOrDefault(options()));
    Progress progress = new Progress(new PrintWriter(log), options.quiet());
    try (JobSession session = new JobSession(JobSession.copyOf(data.sparkSession()), progress)) {
      Dataset<?> unlabeled =
          isSet(unlabeledView()) ? data.sparkSession().table(getOrDefault(unlabeledView())) : null;
      return new FrameModel(
          uid,
          new TrainingJob(session, options, FrontEnd.PYTHON)
              .onFrame(data, unlabeled, getOrDefault(call())));
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new IllegalStateException(
          "Training failed: " + ExceptionUtils.getRootCauseMessage(e), e);
    }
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
  public FrameTrainer copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
