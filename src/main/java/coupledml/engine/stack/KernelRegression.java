package coupledml.engine.stack;

import coupledml.math.Blas;
import coupledml.math.Cholesky;
import coupledml.math.Moments;
import coupledml.math.RowVector;
import coupledml.math.Softmax;
import coupledml.model.predictor.InputBlock;
import coupledml.model.predictor.KernelPredictor;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.MaternBasis;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.RankNormalisedPredictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Computes the posterior mean of a sparse Gaussian process, whose nonlinear part is spanned by a
 * set of centres. With φ the Matérn functions around the centres and C the kernel matrix of the
 * centres, it minimises
 *
 * <pre>
 * Σ weight·(y − c − β·v − α·φ(v))²  +  ‖β‖² / linear  +  αᵀCα / curved
 * </pre>
 *
 * <p>This is the exact Gaussian process when every row is a centre, and ridge regression when there
 * are no centres.
 */
public final class KernelRegression {
  private static final double JITTER = 1e-6;
  private static final double TUNED_SPREAD = 0.7;
  private static final int NEWTON_STEPS = 3;

  private final Instances data;
  private final boolean rankNormalised;
  private final MaternBasis basis;
  private final double[][] amongCentres;
  private final Moments moments;

  /**
   * Takes up to {@code centres} of the rows as centres, so the fitted model holds those rows. The
   * rows' moments are computed once, after which each call of {@link #solve} costs one
   * factorisation.
   */
  public KernelRegression(Instances data, boolean rankNormalised, double[] scales, int centres) {
    this(data, rankNormalised, scales, data.thinned(centres).scaled(rankNormalised));
  }

  /**
   * Uses the given points as centres. They must be rank-normalised, and {@code rankNormalised} must
   * be true if there are any, because {@link #solve} returns a kernel model that always
   * rank-normalises its input.
   */
  public KernelRegression(
      Instances data, boolean rankNormalised, double[] scales, double[][] chosen) {
    this.data = data;
    this.rankNormalised = rankNormalised;
    this.basis = MaternBasis.around(chosen, scales);
    this.amongCentres = Arrays.stream(chosen).map(basis::values).toArray(double[][]::new);
    this.moments = moments(data);
  }

  private KernelRegression(
      Instances data,
      boolean rankNormalised,
      MaternBasis basis,
      double[][] amongCentres,
      Moments moments) {
    this.data = data;
    this.rankNormalised = rankNormalised;
    this.basis = basis;
    this.amongCentres = amongCentres;
    this.moments = moments;
  }

  /** Returns a regression with the same centres, on these rows and {@code more} together. */
  public KernelRegression plus(Instances more) {
    return new KernelRegression(
        data, rankNormalised, basis, amongCentres, moments.plus(moments(more)));
  }

  private Moments moments(Instances rows) {
    double[][] scaled = rows.scaled(rankNormalised);
    int unknowns = basis.size() + basis.scales().length;
    return Moments.of(unknowns, i -> terms(basis, scaled[i]), rows.targets(), rows.weights());
  }

  /** Returns the Matérn functions of a scaled row, followed by the row itself. */
  private static double[] terms(MaternBasis basis, double[] scaled) {
    return ArrayUtils.addAll(basis.values(scaled), scaled);
  }

  /**
   * Solves the regression for each output. If there are no centres and no rank normalisation, the
   * models are linear in the raw columns.
   */
  public List<Predictor> solve(double curved, double linear) {
    int centres = basis.size();
    int unknowns = centres + basis.scales().length;
    double[][] system =
        moments.ridgeSystem(
            unknowns,
            a ->
                a < centres
                    ? JITTER / curved
                    : 1 / (linear * Math.pow(basis.scales()[a - centres], 2)));
    for (int a = 0; a < centres; a++) {
      Blas.addScaled(system[a], 1 / curved, amongCentres[a], a, centres);
    }
    Cholesky factor = Cholesky.of(system);
    double[][] weights = new double[data.outputs()][];
    List<LinearPredictor> trends = new ArrayList<>();
    for (int k = 0; k < weights.length; k++) {
      double[] solution = factor.solve(moments.scatter()[unknowns + k]);
      weights[k] = Arrays.copyOf(solution, centres);
      trends.add(
          new LinearPredictor(
              moments.mean()[unknowns + k] - Blas.dot(solution, moments.mean()),
              Arrays.copyOfRange(solution, centres, unknowns)));
    }
    if (centres > 0) {
      return List.of(
          new RankNormalisedPredictor(
              data.features().rankNormalisation(), new KernelPredictor(basis, weights, trends)));
    }
    return trends.stream()
        .<Predictor>map(
            trend ->
                rankNormalised
                    ? new RankNormalisedPredictor(data.features().rankNormalisation(), trend)
                    : data.features().standard().folded(trend))
        .toList();
  }

  /**
   * Tunes the columns' scales by the marginal likelihood of a subsample, starting from {@code
   * guess}.
   */
  public static double[] tunedScales(Instances data, double[] guess, int stride) {
    return new MarginalLikelihood(data, true, true, guess, stride).tune(TUNED_SPREAD).scales();
  }

  /**
   * Finds the posterior mode of each class's log odds under the given prior. It uses Newton's
   * method, in which each step is a weighted regression.
   */
  static Predictor logistic(Instances data, Covariance prior, int centres) {
    // Only the targets and the weights change between steps and classes.
    double[][] chosen = data.thinned(centres).scaled(true);
    MaternBasis basis = MaternBasis.around(chosen, prior.scales());
    double[][] amongCentres = Arrays.stream(chosen).map(basis::values).toArray(double[][]::new);
    double[][] terms =
        Arrays.stream(data.scaled(true)).map(row -> terms(basis, row)).toArray(double[][]::new);
    int unknowns = basis.size() + basis.scales().length;
    List<RowVector> rows = Arrays.stream(data.rows()).map(RowVector::dense).toList();
    List<Predictor> logOdds = new ArrayList<>();
    for (int k = 0; k < data.outputs(); k++) {
      double share = (data.mean(k) * data.size() + 0.5) / (data.size() + 1);
      Predictor fit =
          new LinearPredictor(Math.log(share / (1 - share)), new double[data.features().size()]);
      for (int step = 0; step < NEWTON_STEPS; step++) {
        double[] scores = fit.predictBlock(InputBlock.of(rows))[0];
        double[] working = new double[data.size()];
        double[] weights = new double[data.size()];
        for (int i = 0; i < working.length; i++) {
          double p = Softmax.sigmoid(scores[i]);
          double curvature = Math.max(0.01, p * (1 - p));
          working[i] = scores[i] + (data.targets()[k][i] - p) / curvature;
          weights[i] = data.weights()[i] * curvature;
        }
        Instances weighted = data.withTargets(new double[][] {working}, weights);
        Moments moments = Moments.of(unknowns, i -> terms[i], weighted.targets(), weights);
        fit =
            new KernelRegression(weighted, true, basis, amongCentres, moments)
                .solve(prior.curved(), prior.linear())
                .get(0);
      }
      logOdds.add(fit);
    }
    return data.model(logOdds, true);
  }
}
