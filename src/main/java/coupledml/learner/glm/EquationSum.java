package coupledml.learner.glm;

import coupledml.engine.select.LossWeights;
import coupledml.math.Softmax;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds up one query's {@link Equations}, block by block. */
final class EquationSum {
  private final Design design;
  private final Query query;
  private final LossWeights terms;
  private final double[] residual;
  // For each score, Σ weight·(f − g)·z over the unlabeled rows. The equations of f and of g both
  // use it.
  private final double[] differences;
  // The coefficients, rearranged to score unlabeled rows quickly when there is one score. Under the
  // squared loss this is β − γ, which gives f − g in one dot product. Otherwise β and γ are
  // interleaved, so that a sparse entry costs one read from memory.
  private double @Nullable [] joined;
  private final double[] both = new double[2];
  private final double[] scores;
  private final double[] meanF;
  private final double[] meanG;
  private final double @Nullable [] slopeF;
  private final double @Nullable [] slopeG;

  // Rows of one kind have the same weights in the equations, so the Jacobian needs only two sums
  // for each kind: one with f's curvature, and one with g's.
  private final Map<Kind, CurvatureSum[]> curvatures = new java.util.EnumMap<>(Kind.class);

  private enum Kind {
    UNLABELED,
    LABELED,
    WITHOUT_TEACHER
  }

  EquationSum(Design design, Query query) {
    int size = design.link().scores();
    this.design = design;
    this.query = query;
    this.terms = query.terms();
    this.residual = new double[design.unknowns()];
    this.differences = new double[terms.usesUnlabeled() ? size * design.q() : 0];
    this.scores = new double[size];
    this.meanF = new double[size];
    this.meanG = new double[size];
    this.slopeF = query.withJacobian() ? new double[size * size] : null;
    this.slopeG = query.withJacobian() ? new double[size * size] : null;
  }

  void add(RowBlock block) {
    boolean hasTeacher = terms.hasTeacher();
    for (int row = 0; row < block.rows(); row++) {
      if (block.isLabeled(row)) {
        add(block, row, block.hasW()[row] && hasTeacher ? Kind.LABELED : Kind.WITHOUT_TEACHER);
      } else if (block.hasW()[row] && terms.usesUnlabeled()) {
        if (scores.length == 1 && !query.withJacobian()) {
          block.addTo(
              row, block.count(row), block.weights()[row] * difference(block, row), differences, 0);
        } else {
          add(block, row, Kind.UNLABELED);
        }
      }
    }
  }

  /** Returns f − g on an unlabeled row, for a model with one score. */
  private double difference(RowBlock block, int row) {
    boolean squared = design.link().isIdentity();
    if (joined == null) {
      joined = new double[(squared ? 1 : 2) * design.q()];
      for (int j = 0; j < design.q(); j++) {
        double beta = j < design.p() ? query.unknowns()[j] : 0;
        double gamma = query.unknowns()[design.gammaAt(0) + j];
        if (squared) {
          joined[j] = beta - gamma;
        } else {
          joined[2 * j] = beta;
          joined[2 * j + 1] = gamma;
        }
      }
    }
    if (squared) {
      return block.dot(row, block.count(row), joined, 0);
    }
    block.dotPair(row, joined, both);
    return Softmax.sigmoid(both[0]) - Softmax.sigmoid(both[1]);
  }

  private void add(RowBlock block, int row, Kind kind) {
    Link link = design.link();
    int xCount = block.xCounts()[row];
    int zCount = kind == Kind.WITHOUT_TEACHER ? 0 : block.count(row);
    for (int a = 0; a < scores.length; a++) {
      scores[a] = block.dot(row, xCount, query.unknowns(), design.betaAt(a));
    }
    link.evaluate(scores, meanF, slopeF);
    for (int a = 0; a < scores.length; a++) {
      scores[a] = block.dot(row, zCount, query.unknowns(), design.gammaAt(a));
    }
    link.evaluate(scores, meanG, slopeG);
    double weight = block.weights()[row];
    for (int a = 0; a < scores.length; a++) {
      if (kind == Kind.UNLABELED) {
        block.addTo(row, zCount, weight * (meanF[a] - meanG[a]), differences, a * design.q());
        continue;
      }
      double target = link.target(block.labels()[row], a);
      double pullF = terms.pull(false, meanF[a], meanG[a], target, zCount > 0);
      double pullG = terms.pull(true, meanG[a], meanF[a], target, zCount > 0);
      block.addTo(row, xCount, weight * pullF, residual, design.betaAt(a));
      block.addTo(row, zCount, weight * pullG, residual, design.gammaAt(a));
    }
    if (slopeF != null && slopeG != null) {
      CurvatureSum[] sums = curvatures.computeIfAbsent(kind, this::emptyCurvatures);
      sums[0].add(block, row, weight, slopeF);
      sums[1].add(block, row, weight, slopeG);
    }
  }

  private CurvatureSum[] emptyCurvatures(Kind kind) {
    int widthF = kind == Kind.UNLABELED && terms.feedback() > 0 ? design.q() : design.p();
    return new CurvatureSum[] {
      new CurvatureSum(scores.length, widthF),
      new CurvatureSum(scores.length, kind == Kind.WITHOUT_TEACHER ? 0 : design.q())
    };
  }

  Equations finish() {
    for (int a = 0; a < differences.length / design.q(); a++) {
      for (int j = 0; j < design.q(); j++) {
        double difference = differences[a * design.q() + j];
        residual[design.gammaAt(a) + j] -= terms.onOther(true, false, true) * difference;
        if (j < design.p()) {
          residual[design.betaAt(a) + j] += terms.onOther(false, false, true) * difference;
        }
      }
    }
    if (!query.withJacobian()) {
      return new Equations(residual, null);
    }
    double[][] jacobian = new double[residual.length][residual.length];
    int p = design.p();
    int q = design.q();
    int gamma = design.gammaAt(0);
    curvatures.forEach(
        (kind, sums) -> {
          boolean unlabeled = kind == Kind.UNLABELED;
          double soft = terms.onOther(false, !unlabeled, kind != Kind.WITHOUT_TEACHER);
          sums[0].addTo(jacobian, (unlabeled ? 0 : 1) + soft, 0, p, 0, p);
          if (kind != Kind.WITHOUT_TEACHER) {
            sums[1].addTo(jacobian, -soft, 0, p, gamma, q);
            sums[1].addTo(
                jacobian, unlabeled ? terms.feedback() : terms.lambda(), gamma, q, gamma, q);
            sums[0].addTo(jacobian, unlabeled ? -terms.feedback() : 0, gamma, q, 0, p);
          }
        });
    return new Equations(residual, jacobian);
  }
}
