package coupledml.model.report;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.ToNumberPolicy;
import com.google.gson.reflect.TypeToken;
import coupledml.model.Summary;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A typed part of a summary, and its place in {@code report.json}.
 *
 * <p>A summary holds the part as plain maps, lists and numbers. It can therefore keep a section
 * that a later release wrote, and needs no new component or constructor for one.
 *
 * @param inDetails whether the key lies under {@code details}, and not at the top level
 */
public record Section<T>(String key, boolean inDetails, Type type) {
  private static final Gson GSON =
      new GsonBuilder()
          .serializeNulls()
          .setObjectToNumberStrategy(ToNumberPolicy.LONG_OR_DOUBLE)
          .create();

  /** The threshold of a model of two classes. */
  public static final Section<Double> THRESHOLD = detail("threshold", Double.class);

  /**
   * Present if the verdict holds only under the assumption that W determined which rows were
   * labeled.
   */
  public static final Section<Boolean> ASSUMES_SELECTION =
      detail("assumesSelection", Boolean.class);

  /** Present if the label was read as a share, so that no prediction lies above 1. */
  public static final Section<Boolean> LABEL_IS_SHARE = detail("labelIsShare", Boolean.class);

  /**
   * Present if the label was an ordered category: its values from low to high, also those that no
   * row had.
   */
  public static final Section<List<String>> CLASS_ORDER = detailList("classOrder", String.class);

  /** One value under {@code details}. */
  public static <T> Section<T> detail(String key, Class<T> type) {
    return new Section<>(key, true, type);
  }

  /** A list under {@code details}. */
  public static <T> Section<List<T>> detailList(String key, Class<T> item) {
    return new Section<>(key, true, TypeToken.getParameterized(List.class, item).getType());
  }

  /** A list at the top level. */
  public static <T> Section<List<T>> list(String key, Class<T> item) {
    return new Section<>(key, false, TypeToken.getParameterized(List.class, item).getType());
  }

  /** Empty if the summary has no such section, as when an earlier release wrote it. */
  public Optional<T> in(Summary summary) {
    Object plain = (inDetails ? summary.details() : summary.sections()).get(key);
    return Optional.ofNullable(plain).map(value -> GSON.<T>fromJson(GSON.toJsonTree(value), type));
  }

  /** Adds the value to a summary's details or sections, whichever this one belongs to. */
  public void put(Map<String, Object> entries, T value) {
    entries.put(key, GSON.fromJson(GSON.toJsonTree(value, type), Object.class));
  }
}
