package coupledml.model.sql;

import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.Curve;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LinearTerm;
import coupledml.model.predictor.LogisticPredictor;
import coupledml.model.predictor.PairTable;
import coupledml.model.predictor.Predictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/** Gives linear and additive models one form, so that one writer serves both. */
final class AdditiveFunctions {
  private AdditiveFunctions() {}

  /**
   * Returns a regressor's function before clipping, or a classifier's logits. The list is empty if
   * the model is neither linear nor additive.
   */
  static List<AdditivePredictor> of(Predictor model, Encoding encoding) {
    if (model instanceof ClippedPredictor clipped) {
      return of(clipped.inner(), encoding);
    } else if (model instanceof LinearPredictor linear) {
      return List.of(byColumn(linear, encoding));
    } else if (model instanceof LogisticPredictor logistic) {
      return logistic.logits().stream().map(logit -> byColumn(logit, encoding)).toList();
    }
    return AdditivePredictor.within(model);
  }

  private static AdditivePredictor byColumn(LinearPredictor linear, Encoding encoding) {
    List<LinearTerm> terms = new ArrayList<>();
    int from = 0;
    for (ColumnEncoding column : encoding.columns()) {
      int to = from + column.width();
      terms.add(new LinearTerm(from, Arrays.copyOfRange(linear.coefficients(), from, to)));
      from = to;
    }
    return new AdditivePredictor(from, linear.intercept(), List.of(), terms, List.of());
  }

  /** The difference of two logits of one classifier, which have the same terms, knots and bins. */
  static AdditivePredictor minus(AdditivePredictor first, AdditivePredictor second) {
    return new AdditivePredictor(
        first.inputSize(),
        first.intercept() - second.intercept(),
        zip(
            first.curves(),
            second.curves(),
            (a, b) -> new Curve(a.input(), a.knots(), minus(a.values(), b.values()))),
        zip(
            first.linearTerms(),
            second.linearTerms(),
            (a, b) -> new LinearTerm(a.from(), minus(a.weights(), b.weights()))),
        zip(
            first.pairs(),
            second.pairs(),
            (a, b) -> new PairTable(a.first(), a.second(), minus(a.values(), b.values()))));
  }

  private static double[] minus(double[] first, double[] second) {
    return IntStream.range(0, first.length).mapToDouble(i -> first[i] - second[i]).toArray();
  }

  private static <T> List<T> zip(List<T> first, List<T> second, BinaryOperator<T> join) {
    return IntStream.range(0, first.size())
        .mapToObj(i -> join.apply(first.get(i), second.get(i)))
        .toList();
  }
}
