package coupledml.learner.glm;

import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.math.Softmax;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The link function, which turns linear scores into a predicted number or into probabilities.
 *
 * <p>K classes have K − 1 scores. For two classes, the score is the log odds. For more, the logits
 * are the scores times an orthonormal basis of the vectors that sum to zero. A ridge penalty on the
 * scores then equals MLlib's penalty on K logits, and the solution is unique.
 *
 * @param basis one row for each class; empty for the identity link of the squared loss
 */
public record Link(double[][] basis) implements Serializable {
  public static final Link IDENTITY = new Link(new double[0][]);

  public static Link of(Task task) {
    return task.usesLogOdds() ? ofClasses(task.classes()) : IDENTITY;
  }

  public static Link ofClasses(int classes) {
    if (classes == 2) {
      return new Link(new double[][] {{0}, {1}});
    }
    double[][] helmert = new double[classes][classes - 1];
    for (int a = 0; a < classes - 1; a++) {
      double unit = 1 / Math.sqrt((a + 1.0) * (a + 2));
      for (int k = 0; k <= a; k++) {
        helmert[k][a] = unit;
      }
      helmert[a + 1][a] = -(a + 1) * unit;
    }
    return new Link(helmert);
  }

  public boolean isIdentity() {
    return basis.length == 0;
  }

  public int scores() {
    return Math.max(1, basis.length - 1);
  }

  /**
   * Converts the linear scores into those that {@link coupledml.engine.select.Loss} takes: one
   * logit for each class, or the number itself.
   */
  public double[] outputs(double[] scores) {
    return isIdentity() ? scores.clone() : Matrices.times(basis, scores, basis.length);
  }

  /** Returns the target that the mean of the score {@code a} is compared with, for this label. */
  public double target(double label, int a) {
    return isIdentity() ? label : basis[(int) label][a];
  }

  /**
   * Writes the means of these scores into {@code means}. If {@code curvature} is not null, it gets
   * the matrix of their derivatives by the scores, row by row.
   */
  public void evaluate(double[] scores, double[] means, double @Nullable [] curvature) {
    if (basis.length <= 2) {
      means[0] = isIdentity() ? scores[0] : Softmax.sigmoid(scores[0]);
      if (curvature != null) {
        curvature[0] = isIdentity() ? 1 : means[0] * (1 - means[0]);
      }
      return;
    }
    int size = scores.length;
    double[] p = outputs(scores);
    Softmax.inPlace(p);
    Arrays.fill(means, 0);
    for (int k = 0; k < p.length; k++) {
      Blas.addScaled(means, p[k], basis[k], 0, size);
    }
    if (curvature != null) {
      writeCovariance(p, means, curvature);
    }
  }

  /** Writes the covariance of the classes' coordinates under the probabilities p, row by row. */
  private void writeCovariance(double[] p, double[] means, double[] covariance) {
    int size = means.length;
    Arrays.fill(covariance, 0, size * size, 0);
    for (int k = 0; k < p.length; k++) {
      double[] own = basis[k];
      for (int a = 0; a < size; a++) {
        double weighted = p[k] * (own[a] - means[a]);
        for (int b = 0; b <= a; b++) {
          covariance[a * size + b] += weighted * (own[b] - means[b]);
        }
      }
    }
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < a; b++) {
        covariance[b * size + a] = covariance[a * size + b];
      }
    }
  }
}
