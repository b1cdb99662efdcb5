package coupledml.spark;

import coupledml.engine.select.Method;
import java.util.Arrays;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/** The params that every estimator and its model have. */
public interface CoupledParams extends Params {

  /** X, the vector column that the fitted model reads. */
  default Param<String> featuresCol() {
    return ParamFactory.text(
        this, "featuresCol", "the features (X): the vector column that the fitted model reads");
  }

  /** W: numeric, text or vector columns that only training reads. */
  default StringArrayParam privilegedCols() {
    return new StringArrayParam(
        this,
        "privilegedCols",
        "the privileged columns (W), which only training reads: numbers, text, dates or vectors");
  }

  /** The columns of W that are free text, in addition to those that are detected automatically. */
  default StringArrayParam textCols() {
    return new StringArrayParam(
        this,
        "textCols",
        "the privileged columns that are free text, in addition to those that are detected");
  }

  /** The label; null or NaN marks a row as unlabeled. */
  default Param<String> labelCol() {
    return ParamFactory.text(this, "labelCol", "the label; null or NaN marks a row as unlabeled");
  }

  /** Row weights; unset or empty for none. */
  default Param<String> weightCol() {
    return ParamFactory.text(this, "weightCol", "row weights; unset or empty for none");
  }

  /**
   * The column of groups. Rows of one group are always in the same fold. Unset or empty for none.
   */
  default Param<String> groupCol() {
    return ParamFactory.text(
        this,
        "groupCol",
        "the column that groups related rows, so that each group stays in one fold; unset or empty"
            + " for none");
  }

  /** The column that the model adds. */
  default Param<String> predictionCol() {
    return ParamFactory.text(this, "predictionCol", "the column that the model adds");
  }

  /** How f is trained: coupled, labeledOnly, twoStage or distillation. */
  default Param<String> method() {
    return ParamFactory.choice(
        this,
        "method",
        "the training method",
        Arrays.stream(Method.values()).map(Method::key).toArray(String[]::new));
  }

  /**
   * The coupling strengths λ to choose among. A single value fixes λ, and an empty array uses the
   * default grid.
   */
  default DoubleArrayParam lambdas() {
    return ParamFactory.nonNegatives(
        this,
        "lambdas",
        "the coupling strengths to try; one value fixes lambda, and none tunes it");
  }

  /** Whether to blend the candidates or keep the best one. */
  default Param<String> selection() {
    return ParamFactory.choice(
        this,
        "selection",
        "whether to blend the candidate models or to keep the best one",
        "blend",
        "best");
  }

  /** How rows came to be labeled: random or selected; unset if that is not known. */
  default Param<String> labeledRows() {
    return ParamFactory.choice(
        this,
        "labeledRows",
        "how rows came to be labeled; unset if that is not known",
        "random",
        "selected");
  }

  /**
   * Whether the fitted model also keeps its teacher. The teacher may hold training rows, so it is
   * as private as the table.
   */
  default BooleanParam keepTeacher() {
    return new BooleanParam(
        uid(),
        "keepTeacher",
        "whether the fitted model offers its teacher, which reads the privileged columns too and"
            + " may contain training rows");
  }

  /**
   * A column that divides the rows into segments. The summary repeats its figures for each segment.
   */
  default Param<String> segmentCol() {
    return ParamFactory.text(
        this,
        "segmentCol",
        "the column that divides the rows into segments, for each of which the summary repeats its"
            + " figures");
  }

  /** Cross-validation folds over the labeled rows; 0 skips tuning and the comparison. */
  default IntParam numFolds() {
    return ParamFactory.foldCount(
        this,
        "numFolds",
        "cross-validation folds over the labeled rows; 0 skips tuning and the comparison");
  }

  /** The seed of the folds and of every other random choice. */
  default LongParam seed() {
    return new LongParam(uid(), "seed", "the seed of the folds and of every other random choice");
  }

  /** The depth of {@code treeAggregate}. */
  default IntParam aggregationDepth() {
    return ParamFactory.atLeast(this, "aggregationDepth", "the depth of treeAggregate", 2);
  }

  /**
   * The ridge penalty of f; unset to tune it. It is added to the sum of the errors, not to their
   * mean.
   */
  default DoubleParam alphaF() {
    return ParamFactory.nonNegative(
        this,
        "alphaF",
        "the model's ridge penalty, which is added to the sum of the errors and not to their mean;"
            + " unset to tune it");
  }

  /** The ridge penalty of g, or of a baseline's teacher; unset to tune it. */
  default DoubleParam alphaG() {
    return ParamFactory.nonNegative(
        this,
        "alphaG",
        "the teacher's ridge penalty, on the same scale as alphaF; unset to tune it");
  }

  /** Whether penalties apply to standardized columns. Columns of 0 and 1 are never scaled. */
  default BooleanParam standardization() {
    return new BooleanParam(
        uid(),
        "standardization",
        "whether penalties apply to standardized columns; 0/1 columns are never scaled");
  }

  /** What the distillation teacher sees, W or XW; unset to tune it. */
  default Param<String> teacherView() {
    return ParamFactory.choice(
        this, "teacherView", "what the distillation teacher sees; unset to tune it", "W", "XW");
  }

  /** a_L, the weight of the distillation teacher's targets on labeled rows; unset to tune it. */
  default DoubleParam softLabeledWeight() {
    return ParamFactory.nonNegative(
        this,
        "softLabeledWeight",
        "the weight of the distillation teacher's targets on labeled rows; unset to tune it");
  }

  /** a_U, the weight of the distillation teacher's targets on unlabeled rows; unset to tune it. */
  default DoubleParam softUnlabeledWeight() {
    return ParamFactory.nonNegative(
        this,
        "softUnlabeledWeight",
        "the weight of the distillation teacher's targets on unlabeled rows; unset to tune it");
  }

  /** The value of {@link #featuresCol}. */
  default String getFeaturesCol() {
    return getOrDefault(featuresCol());
  }

  /** The value of {@link #privilegedCols}. */
  default String[] getPrivilegedCols() {
    return getOrDefault(privilegedCols());
  }

  /**
   * The value of {@link #textCols}, or an empty array if it is unset. The param has no stored
   * default, because earlier releases could not load a stage that had one.
   */
  default String[] getTextCols() {
    return isDefined(textCols()) ? getOrDefault(textCols()) : new String[0];
  }

  /** The value of {@link #labelCol}. */
  default String getLabelCol() {
    return getOrDefault(labelCol());
  }

  /** The value of {@link #weightCol}. */
  default String getWeightCol() {
    return getOrDefault(weightCol());
  }

  /** The value of {@link #groupCol}. */
  default String getGroupCol() {
    return getOrDefault(groupCol());
  }

  /** The value of {@link #predictionCol}. */
  default String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  /** The value of {@link #method}. */
  default String getMethod() {
    return getOrDefault(method());
  }

  /** The value of {@link #lambdas}. */
  default double[] getLambdas() {
    return getOrDefault(lambdas());
  }

  /** The value of {@link #selection}. */
  default String getSelection() {
    return getOrDefault(selection());
  }

  /** The value of {@link #labeledRows}. */
  default String getLabeledRows() {
    return getOrDefault(labeledRows());
  }

  /** The value of {@link #keepTeacher}. */
  default boolean getKeepTeacher() {
    return (Boolean) getOrDefault(keepTeacher());
  }

  /** The value of {@link #segmentCol}. */
  default String getSegmentCol() {
    return getOrDefault(segmentCol());
  }

  /** The value of {@link #numFolds}. */
  default int getNumFolds() {
    return (Integer) getOrDefault(numFolds());
  }

  /** The value of {@link #seed}. */
  default long getSeed() {
    return (Long) getOrDefault(seed());
  }

  /** The value of {@link #aggregationDepth}. */
  default int getAggregationDepth() {
    return (Integer) getOrDefault(aggregationDepth());
  }

  /** The value of {@link #alphaF}. */
  default double getAlphaF() {
    return (Double) getOrDefault(alphaF());
  }

  /** The value of {@link #alphaG}. */
  default double getAlphaG() {
    return (Double) getOrDefault(alphaG());
  }

  /** The value of {@link #standardization}. */
  default boolean getStandardization() {
    return (Boolean) getOrDefault(standardization());
  }

  /** The value of {@link #teacherView}. */
  default String getTeacherView() {
    return getOrDefault(teacherView());
  }

  /** The value of {@link #softLabeledWeight}. */
  default double getSoftLabeledWeight() {
    return (Double) getOrDefault(softLabeledWeight());
  }

  /** The value of {@link #softUnlabeledWeight}. */
  default double getSoftUnlabeledWeight() {
    return (Double) getOrDefault(softUnlabeledWeight());
  }
}
