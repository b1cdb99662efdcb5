package coupledml.model.task;

/** A measure of a model's quality on labeled rows. {@code evaluate} prints them in this order. */
public enum Metric {
  MSE("mse", "MSE", Kind.ERROR),
  RMSE("rmse", "RMSE", Kind.ERROR),
  MAE("mae", "MAE", Kind.ERROR),
  R2("r2", "R2", Kind.EXPLAINED),
  /** The share of the labels that lie within their prediction interval. */
  COVERAGE("coverage", "Coverage", Kind.SHARE),
  MEAN_WIDTH("meanWidth", "Mean width", Kind.ERROR),
  BRIER("brier", "Brier score", Kind.ERROR),
  LOG_LOSS("logLoss", "Log loss", Kind.ERROR),
  /**
   * The area under the ROC curve. For three or more classes, it is the mean over each class against
   * the rest.
   */
  AUC("auc", "AUROC", Kind.SHARE),
  ACCURACY("accuracy", "Accuracy", Kind.SHARE),
  PRECISION("precision", "Precision", Kind.SHARE),
  RECALL("recall", "Recall", Kind.SHARE),
  /** Of two classes, the share of the rows that are predicted to be positive. */
  FLAGGED("flagged", "Flagged", Kind.SHARE),
  /** The share of the negative rows that are flagged. */
  FALSE_POSITIVE_RATE("falsePositiveRate", "False-positive rate", Kind.SHARE),
  /** The share of the positive rows that are not flagged. */
  FALSE_NEGATIVE_RATE("falseNegativeRate", "False-negative rate", Kind.SHARE),
  MEAN_LABEL("meanLabel", "Mean label", Kind.DIFFERENCE),
  /** The {@link Task#squaredError} of a second model, with which the first is compared. */
  BASELINE_ERROR("baselineError", "Baseline error", Kind.ERROR),
  /** The baseline's squared error minus the model's, paired row by row. */
  GAIN("gain", "Gain", Kind.DIFFERENCE),
  /** The gain as a share of the baseline's error. */
  RELATIVE_GAIN("relativeGain", "Relative gain", Kind.EXPLAINED);

  /** The range of a metric's values, which decides the form of its confidence interval. */
  public enum Kind {
    /** Zero or more. */
    ERROR,
    /** From 0 to 1. */
    SHARE,
    /** One minus the ratio of two errors, and so at most 1. */
    EXPLAINED,
    /** Any number. */
    DIFFERENCE
  }

  private final String key;
  private final String title;
  private final Kind kind;

  Metric(String key, String title, Kind kind) {
    this.key = key;
    this.title = title;
    this.kind = kind;
  }

  /** Its name in a summary and in report.json. */
  public String key() {
    return key;
  }

  /** Its name where {@code evaluate} prints it. */
  public String title() {
    return title;
  }

  public Kind kind() {
    return kind;
  }
}
