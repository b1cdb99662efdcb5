package coupledml.job;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.engine.data.ColumnNames;
import coupledml.model.encoding.Cells;
import coupledml.spark.CoupledEstimator;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;

/** Sets a param from the text of {@code --set}. */
final class ParamText {
  private ParamText() {}

  static void set(CoupledEstimator<?, ?> stage, String typed, String text) {
    List<String> settable =
        Arrays.stream(stage.params())
            .map(Param::name)
            .filter(known -> !known.matches(".*Cols?"))
            .toList();
    String name = settable.stream().filter(typed::equalsIgnoreCase).findFirst().orElse(typed);
    if (!settable.contains(name)) {
      // A param that the learner refuses is not offered, but setting it gives the learner's reason.
      List<String> offered =
          settable.stream().filter(known -> stage.takes(stage.getParam(known))).toList();
      throw BadInputException.of(
          "%s cannot set %s.%s This learner's params are %s.",
          Option.SET,
          Cells.quote(name),
          ColumnNames.suggestion(offered, name),
          String.join(", ", offered));
    }
    Param<Object> param = stage.getParam(name);
    try {
      stage.set(param, parse(param, text.strip()));
    } catch (NumberFormatException e) {
      throw BadInputException.of(
              "%s cannot take %s. The param means: %s.",
              setting(name), Cells.quote(text), param.doc())
          .causedBy(e);
    }
  }

  private static Finding setting(String name) {
    return Finding.of("%s %s", Option.SET, name)
        .onlyFor(FrontEnd.COMMAND_LINE, Finding.of("%s in %s", name, Option.SET));
  }

  private static Object parse(Param<?> param, String text) {
    Stream<String> items =
        Arrays.stream(text.replaceAll("^\\[|]$", "").split(","))
            .map(String::strip)
            .filter(item -> !item.isEmpty());
    if (param instanceof DoubleParam) {
      return Double.parseDouble(text);
    } else if (param instanceof IntParam) {
      return Integer.parseInt(text);
    } else if (param instanceof LongParam) {
      return Long.parseLong(text);
    } else if (param instanceof BooleanParam) {
      return OptionChecks.requireOneOf(setting(param.name()), text, List.of("false", "true")) == 1;
    } else if (param instanceof StringArrayParam) {
      return items.toArray(String[]::new);
    } else if (param instanceof DoubleArrayParam) {
      return items.mapToDouble(Double::parseDouble).toArray();
    }
    return param instanceof IntArrayParam ? items.mapToInt(Integer::parseInt).toArray() : text;
  }
}
