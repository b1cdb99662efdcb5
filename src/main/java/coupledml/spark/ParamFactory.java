package coupledml.spark;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import org.jspecify.annotations.Nullable;
import scala.Function1;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction1;

/**
 * Internal: builds params with validators that say which values are allowed. Spark compares params
 * by owner and name, so an accessor can build a new one on every call. That lets an interface
 * define params for both an estimator and its model.
 */
public final class ParamFactory {
  private ParamFactory() {}

  interface Rule<T> extends Predicate<T>, Serializable {}

  private static final class Check<T> extends AbstractFunction1<T, Object> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final String expected;
    private final Rule<T> rule;

    Check(String name, String expected, Rule<T> rule) {
      this.name = name;
      this.expected = expected;
      this.rule = rule;
    }

    @Override
    public Object apply(T value) {
      if (!rule.test(value)) {
        String shown =
            value instanceof double[] numbers
                ? Arrays.toString(numbers)
                : value instanceof int[] numbers
                    ? Arrays.toString(numbers)
                    : Cells.quote(
                        value instanceof String[] words ? String.join(",", words) : value);
        throw BadInputException.of("%s must be %s, but is %s.", name, expected, shown);
      }
      return true;
    }
  }

  /**
   * Creates a param. Spark 4.0.0 is the only version that lacks the constructor without a class
   * tag, so reflection is used there.
   */
  @SuppressWarnings("unchecked") // A param's type argument is erased.
  private static <T> Param<T> param(Params owner, String name, String doc, Check<T> check) {
    try {
      return new Param<>(owner.uid(), name, doc, check);
    } catch (NoSuchMethodError absent) {
      try {
        return Param.class
            .getConstructor(
                String.class, String.class, String.class, Function1.class, ClassTag.class)
            .newInstance(owner.uid(), name, doc, check, ClassTag$.MODULE$.AnyRef());
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("This version of Spark is not supported.", e);
      }
    }
  }

  static <T> Param<T> any(Params owner, String name, String doc) {
    return param(owner, name, doc, new Check<T>(name, "anything", value -> true));
  }

  /** A param that takes any text. */
  public static Param<String> text(Params owner, String name, String doc) {
    return any(owner, name, doc);
  }

  static Param<String> choice(Params owner, String name, String doc, String... choices) {
    String expected = "one of " + String.join(", ", choices);
    return matching(owner, name, doc, expected, List.of(choices)::contains);
  }

  static StringArrayParam choices(Params owner, String name, String doc, List<String> choices) {
    String expected = "one or more of " + String.join(", ", choices);
    return new StringArrayParam(
        owner,
        name,
        doc + " (" + expected + ")",
        new Check<String[]>(
            name, expected, values -> values.length > 0 && choices.containsAll(List.of(values))));
  }

  private static DoubleParam number(
      Params owner, String name, String doc, String expected, Rule<Double> rule) {
    return new DoubleParam(
        owner.uid(), name, doc, new Check<>(name, expected, value -> rule.test((Double) value)));
  }

  private static IntParam integer(
      Params owner, String name, String doc, String expected, Rule<Integer> rule) {
    return new IntParam(
        owner.uid(), name, doc, new Check<>(name, expected, value -> rule.test((Integer) value)));
  }

  static DoubleParam nonNegative(Params owner, String name, String doc) {
    return number(owner, name, doc, "finite and not negative", ParamFactory::isNonNegative);
  }

  static DoubleParam positive(Params owner, String name, String doc) {
    return number(owner, name, doc, "finite and above 0", x -> isNonNegative(x) && x > 0);
  }

  static DoubleParam fraction(Params owner, String name, String doc) {
    return number(owner, name, doc, "from 0 to 1", x -> x >= 0 && x <= 1);
  }

  static DoubleParam level(Params owner, String name, String doc) {
    return number(owner, name, doc, "between 0 and 1, as in 0.9", x -> x > 0 && x < 1);
  }

  static DoubleArrayParam nonNegatives(Params owner, String name, String doc) {
    return new DoubleArrayParam(
        owner,
        name,
        doc,
        new Check<double[]>(
            name,
            "finite and not negative",
            values -> Arrays.stream(values).allMatch(ParamFactory::isNonNegative)));
  }

  static IntParam atLeast(Params owner, String name, String doc, int least) {
    return integer(owner, name, doc, "at least " + least, n -> n >= least);
  }

  static IntParam between(Params owner, String name, String doc, int least, int most) {
    return integer(owner, name, doc, "from " + least + " to " + most, n -> n >= least && n <= most);
  }

  static Param<String> matching(
      Params owner, String name, String doc, String expected, Rule<String> rule) {
    return param(owner, name, doc + " (" + expected + ")", new Check<>(name, expected, rule));
  }

  static IntArrayParam widths(Params owner, String name, String doc) {
    return new IntArrayParam(
        owner,
        name,
        doc,
        new Check<int[]>(
            name,
            "widths from 1 to 4096",
            values -> Arrays.stream(values).allMatch(width -> width >= 1 && width <= 4096)));
  }

  static IntParam foldCount(Params owner, String name, String doc) {
    return integer(owner, name, doc, "0, or from 2 to 1000", n -> n == 0 || (n >= 2 && n <= 1000));
  }

  /** The value of a param that has no default, or null while it is not set. */
  static @Nullable Double optional(Params owner, DoubleParam param) {
    return owner.isDefined(param) ? (Double) owner.getOrDefault(param) : null;
  }

  private static boolean isNonNegative(double value) {
    return value >= 0 && Double.isFinite(value);
  }
}
