package coupledml.engine.stack;

import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.Predictor;
import java.util.List;

/**
 * Gaussian processes with a Matérn and a linear kernel. A fitted model stores its centres, the
 * points around which the kernel is evaluated. The base models use labeled rows as centres, and so
 * reveal those rows. The student is saved, so it uses {@link RowFreeCentres}.
 */
final class KernelFamily implements FamilyBuilder {
  // A spread is the standard deviation of the prior on each column's log scale, so a larger spread
  // lets tuning move further from the initial guess. The selective Gaussian process has the
  // largest. It is smaller for classes, whose labels carry less information. These values were
  // tuned on public tables with 60 to 1,500 labels.
  private static final double BROAD_SPREAD = 0.35;
  private static final double LOG_SPREAD = 0.55;
  private static final double SELECTIVE_SPREAD = 0.75;
  private static final double SELECTIVE_CLASS_SPREAD = 0.55;
  private static final double IMPORTANCE_POWER = 0.3;
  private static final double LOGISTIC_NOISE = 0.8;

  /** A limit on rows × centres², the cost of a fit. It keeps a fit to about a second. */
  private static final double MAX_WORK = 3e9;

  /**
   * The teacher's predictions are smooth, so more rows than this would hardly improve the student.
   */
  private static final int MAX_STUDENT_ROWS = 60_000;

  private static final List<Double> STUDENT_VARIANCES = List.of(10.0, 1.0, 100.0, 1000.0, 30_000.0);

  // A small forest's feature importances give the initial guess of the student's length scales.
  // They are noisy, so they are raised to a low power.
  private static final int GUESSING_ROWS = 2000;
  private static final int GUESSING_TREES = 8;
  private static final int GUESSING_LEAF_ROWS = 10;
  private static final double GUESSING_POWER = 0.25;

  /**
   * Fits two Gaussian processes. One keeps its length scales near the initial guess, which suits
   * few labels. The selective one is free to ignore most columns.
   */
  @Override
  public List<Fitted> baseModels(LabelFit all) {
    LabelFit labels = all.withData(all.data().thinned(FamilyModels.MAX_ROWS));
    boolean logOdds = labels.data().task().usesLogOdds();
    MarginalLikelihood evidence = labels.evidence(true, true, IMPORTANCE_POWER);
    Covariance broad = evidence.tune(BROAD_SPREAD);
    Covariance selective = evidence.tune(logOdds ? SELECTIVE_CLASS_SPREAD : SELECTIVE_SPREAD);
    return List.of(
        new Fitted(
            "Gaussian process",
            logOdds ? logistic(labels, broad) : regression(labels, broad),
            true),
        new Fitted("selective Gaussian process", regression(labels, selective), true));
  }

  @Override
  public List<Fitted> baseModelsOfLogs(LabelFit logs) {
    Covariance prior = logs.evidence(true, true, IMPORTANCE_POWER).tune(LOG_SPREAD);
    return List.of(new Fitted("Gaussian process", regression(logs, prior), true));
  }

  private static int maxCentres(LabelFit labels) {
    return labels.budget().choose(200, 600);
  }

  private static int centres(LabelFit labels) {
    return (int) Math.min(maxCentres(labels), Math.sqrt(MAX_WORK / labels.data().size()));
  }

  private static Predictor regression(LabelFit labels, Covariance prior) {
    Instances data = labels.data();
    return data.model(
        new KernelRegression(data, true, prior.scales(), centres(labels))
            .solve(prior.curved(), prior.linear()),
        false);
  }

  /**
   * Fits a Gaussian process classifier. It gets fewer centres than a regression, because each
   * Newton step for each class costs a whole regression.
   */
  private static Predictor logistic(LabelFit labels, Covariance prior) {
    return KernelRegression.logistic(
        labels.data(),
        prior.noisier(labels.curvature() / LOGISTIC_NOISE),
        Math.min(centres(labels), maxCentres(labels) / 2)
            / (int) Math.sqrt(labels.data().outputs()));
  }

  @Override
  public Student student(StudentFit all) {
    Instances training = all.training().thinned(MAX_STUDENT_ROWS);
    StudentFit fit = all.withRows(training, all.validation().thinned(MAX_STUDENT_ROWS / 4));
    int centres = fit.budget().choose(120, 400);
    // The rows and the trees that estimate the length scales are divided by the stride. A stride of
    // 2 makes that step about four times as fast.
    int stride = fit.budget().choose(2, 1);
    List<ForestPredictor> forests =
        new TreeEnsembles(training.thinned(GUESSING_ROWS / stride))
            .extraTrees(GUESSING_TREES / stride, GUESSING_LEAF_ROWS, fit.seed());
    double[] scales =
        KernelRegression.tunedScales(
            training.thinned(centres), TreeEnsembles.scales(forests, GUESSING_POWER), stride);
    return fit.bestRidge(
        "kernel ridge",
        new KernelRegression(
            training, true, scales, RowFreeCentres.of(training, scales, centres, fit.seed())),
        STUDENT_VARIANCES,
        (sums, variance) -> training.model(sums.solve(variance, 1), false));
  }

  @Override
  public boolean hasStudentOfLogs() {
    return true;
  }
}
