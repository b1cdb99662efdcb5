package coupledml.job;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import coupledml.BadInputException;
import coupledml.Option;
import coupledml.engine.data.ColumnNames;
import coupledml.model.encoding.Cells;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fills a record of options from values by name, as flags, job files and Python give them. The
 * component {@code keepLabels} has the name {@code keep-labels}, and a component that is a record
 * adds its own names. An option that is not given is null, false, 0 or empty.
 */
public final class NamedOptions {
  private NamedOptions() {}

  public static List<String> names(Class<?> type) {
    return parts(type).map(NamedOptions::name).toList();
  }

  static Stream<RecordComponent> parts(Class<?> type) {
    return Arrays.stream(type.getRecordComponents())
        .flatMap(part -> part.getType().isRecord() ? parts(part.getType()) : Stream.of(part));
  }

  /** The values in Python's JSON object, all of whose keys must be known. */
  static Map<String, Object> fromJson(String json, List<String> known) {
    Map<String, Object> values = new Gson().fromJson(json, new TypeToken<Map<String, Object>>() {});
    for (String name : values.keySet()) {
      if (!known.contains(name)) {
        List<String> keywords = known.stream().map(NamedOptions::keyword).toList();
        throw new BadInputException(
            "Unknown option: "
                + Cells.quote(keyword(name))
                + "."
                + ColumnNames.suggestion(keywords, keyword(name)));
      }
    }
    return values;
  }

  /** A name as Python's user types it. */
  private static String keyword(String name) {
    return name.equals("lambda") ? "lambdas" : name.replace('-', '_');
  }

  public static <R> R fill(Class<R> type, Map<String, ?> values) {
    RecordComponent[] parts = type.getRecordComponents();
    try {
      return type.getConstructor(
              Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new))
          .newInstance(Arrays.stream(parts).map(part -> value(part, values)).toArray());
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof BadInputException bad ? bad : new IllegalStateException(e);
    }
  }

  /** A value as the texts that its flag would take, one for each time that it is repeated. */
  public static List<String> texts(@Nullable Object value) {
    if (value instanceof Map<?, ?> pairs) {
      return pairs.entrySet().stream()
          .map(pair -> pair.getKey() + "=" + String.join(",", texts(pair.getValue())))
          .toList();
    }
    return (value instanceof List<?> items ? items.stream() : Stream.ofNullable(value))
        .map(String::valueOf)
        .toList();
  }

  static String name(RecordComponent part) {
    return part.getName().replaceAll("(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
  }

  private static @Nullable Object value(RecordComponent part, Map<String, ?> values) {
    Class<?> type = part.getType();
    if (type.isRecord()) {
      return fill(type, values);
    }
    Option option = Option.named(name(part));
    List<String> texts = texts(values.get(name(part)));
    if (type == Map.class) {
      return pairs(option, texts);
    } else if (part.getGenericType() instanceof ParameterizedType list) {
      Class<?> item = (Class<?>) list.getActualTypeArguments()[0];
      return item == String.class
          ? texts
          : texts.stream()
              .flatMap(text -> Arrays.stream(text.split(",")))
              .map(text -> parse(option, item, text))
              .toList();
    } else if (texts.size() > 1) {
      throw BadInputException.of("%s takes one value, but got %s.", option, texts.size());
    } else if (type == boolean.class) {
      return texts.contains("true");
    } else if (texts.isEmpty()) {
      return type.isPrimitive() ? parse(option, type, "0") : null;
    }
    return parse(option, type, texts.get(0));
  }

  private static Map<String, String> pairs(Option option, List<String> texts) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String text : texts) {
      String[] pair = text.split("=", 2);
      if (pair.length < 2) {
        throw BadInputException.of("%s must be NAME=VALUE, but is %s.", option, Cells.quote(text));
      }
      pairs.put(pair[0], pair[1]);
    }
    return pairs;
  }

  private static Object parse(Option option, Class<?> type, String text) {
    try {
      return switch (type.getSimpleName()) {
        case "String" -> text;
        case "Double" -> Double.valueOf(text);
        case "Integer" -> Integer.valueOf(text);
        case "long" -> Long.valueOf(text);
        default -> throw new IllegalStateException("An option cannot be of " + type);
      };
    } catch (NumberFormatException e) {
      String expected = type == Double.class ? "a number" : "a whole number";
      throw BadInputException.of("%s must be %s, but is %s.", option, expected, Cells.quote(text))
          .causedBy(e);
    }
  }
}
