package coupledml.spark;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.evaluation.Evaluator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;

/** Writes the source of Python's {@code _params.py} from the Java stages. */
final class PythonParams {
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();
  private static final Map<String, String> CONVERTERS =
      Map.of(
          "Param<java.lang.String>", "TypeConverters.toString",
          "BooleanParam", "TypeConverters.toBoolean",
          "IntParam", "TypeConverters.toInt",
          "LongParam", "TypeConverters.toInt",
          "DoubleParam", "TypeConverters.toFloat",
          "StringArrayParam", "TypeConverters.toListString",
          "IntArrayParam", "TypeConverters.toListInt",
          "DoubleArrayParam", "TypeConverters.toListFloat",
          "Param<org.apache.spark.ml.Estimator<?>>", "to_estimator");
  private static final String HEAD =
      """
      # Generated from the Java stages by jobs/params. Do not edit.
      # ruff: noqa: E501
      # fmt: off
      from typing import Any

      from pyspark.ml.param import Params, TypeConverters

      from coupledml.spark._accessors import accessors, param, to_estimator
      """;

  private PythonParams() {}

  static String source() {
    Map<Class<?>, String> classes = new LinkedHashMap<>();
    StringBuilder defaults = new StringBuilder();
    for (Params stage : stages()) {
      addClasses(stage.getClass(), stage, classes);
      defaults.append(
          "    \"%s\": {%s},\n".formatted(stage.getClass().getSimpleName(), defaults(stage)));
    }
    return HEAD
        + String.join("", classes.values())
        + "\n\n# Over Spark Connect, Python cannot ask Java for these.\n"
        + "DEFAULTS: dict[str, dict[str, Any]] = {\n"
        + defaults
        + "}\n";
  }

  /** The services, and the one stage that Spark Connect cannot serve. */
  private static List<Params> stages() {
    List<Params> stages = new ArrayList<>(List.of(new CoupledRegressor()));
    for (Class<? extends Params> kind :
        List.of(Estimator.class, Transformer.class, Evaluator.class)) {
      ServiceLoader.load(kind).stream()
          .filter(found -> isOurs(found.type()))
          .forEach(found -> stages.add(found.get()));
    }
    // A model gets its estimator's defaults in the fit.
    for (Params estimator : stages) {
      if (estimator.getClass().getGenericSuperclass() instanceof ParameterizedType parent) {
        List<Type> arguments = List.of(parent.getActualTypeArguments());
        stages.stream()
            .filter(model -> model != estimator && arguments.contains(model.getClass()))
            .forEach(model -> estimator.copyValues(model, ParamMap.empty()));
      }
    }
    stages.sort(Comparator.comparing(stage -> stage.getClass().getName()));
    return stages;
  }

  private static boolean isOurs(Class<?> type) {
    return type != null
        && type.getPackageName().equals("coupledml.spark")
        && Params.class.isAssignableFrom(type);
  }

  /** One Python class for each interface of params, and for each stage that declares its own. */
  private static void addClasses(Class<?> type, Params stage, Map<Class<?>, String> classes) {
    List<Class<?>> parents =
        Stream.concat(
                Stream.<Class<?>>of(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
            .filter(PythonParams::isOurs)
            .toList();
    parents.forEach(parent -> addClasses(parent, stage, classes));
    String members =
        Arrays.stream(type.getDeclaredMethods())
            .filter(
                method ->
                    Modifier.isPublic(method.getModifiers()) && method.getParameterCount() == 0)
            .filter(method -> Param.class.isAssignableFrom(method.getReturnType()))
            .sorted(Comparator.comparing(Method::getName))
            .map(method -> member(method, stage))
            .collect(Collectors.joining());
    if (type.isInterface()) {
      String bases = parents.stream().map(Class::getSimpleName).collect(Collectors.joining(", "));
      classes.putIfAbsent(
          type,
          "\n\nclass %s(%s):\n%s"
              .formatted(
                  type.getSimpleName(),
                  bases.isEmpty() ? "Params" : bases,
                  members.isEmpty() ? "    pass\n" : members));
    } else if (!members.isEmpty()) {
      classes.putIfAbsent(
          type, "\n\nclass %sOwnParams(Params):\n%s".formatted(type.getSimpleName(), members));
    }
  }

  private static String member(Method method, Params stage) {
    String name = method.getName();
    String type =
        method.getGenericReturnType().getTypeName().replace(Param.class.getPackageName() + ".", "");
    if (!CONVERTERS.containsKey(type)) {
      throw new IllegalStateException(
          "Add a converter for " + type + ", the type of " + name + ".");
    }
    return "    %1$s = param(\"%1$s\", %2$s, %3$s)\n    get%4$s, set%4$s = accessors(%1$s)\n"
        .formatted(
            name,
            GSON.toJson(stage.getParam(name).doc()),
            CONVERTERS.get(type),
            StringUtils.capitalize(name));
  }

  private static String defaults(Params stage) {
    return Arrays.stream(stage.params())
        .filter(stage::hasDefault)
        .map(param -> "\"" + param.name() + "\": " + literal(stage.getDefault(param).get()))
        .collect(Collectors.joining(", "));
  }

  private static String literal(Object value) {
    return value instanceof Boolean ? StringUtils.capitalize(value.toString()) : GSON.toJson(value);
  }
}
