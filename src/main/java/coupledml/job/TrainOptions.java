package coupledml.job;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.columns.ColumnRoles;
import coupledml.columns.LabelOptions;
import coupledml.engine.data.ColumnNames;
import coupledml.io.table.Table;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@code train}, named as in docs/command-line.md. {@link NamedOptions} fills them.
 *
 * @param out null to save nothing
 */
public record TrainOptions(
    String label,
    List<String> privileged,
    List<String> features,
    List<String> ignore,
    List<String> categorical,
    List<String> numeric,
    List<String> text,
    List<String> localTime,
    List<String> increasing,
    List<String> decreasing,
    @Nullable String unlabeled,
    @Nullable String unlabeledValue,
    @Nullable String task,
    @Nullable Integer keepLabels,
    @Nullable String positive,
    @Nullable String group,
    @Nullable String weight,
    @Nullable String by,
    @Nullable String out,
    boolean overwrite,
    boolean quiet,
    FileOptions file,
    StageOptions stage) {
  /** What a job file may hold: the options, and what only the command line uses. */
  public static final List<String> KEYS =
      Stream.concat(
              NamedOptions.names(TrainOptions.class).stream(),
              Stream.of("data", "master", "verbose"))
          .toList();

  /**
   * Parses Python's keyword arguments, which may name a job file. In Python the default learner is
   * auto.
   */
  static TrainOptions fromJson(String json) {
    Map<String, Object> values =
        NamedOptions.fromJson(json, Stream.concat(KEYS.stream(), Stream.of("job")).toList());
    for (String location : NamedOptions.texts(values.get("job"))) {
      JobFile.read(location, values.keySet())
          .forEach(
              (key, value) ->
                  values.merge(
                      key,
                      value,
                      (given, filed) ->
                          Stream.of(filed, given)
                              .flatMap(one -> NamedOptions.texts(one).stream())
                              .toList()));
    }
    values.putIfAbsent("learner", "auto");
    TrainOptions options = NamedOptions.fill(TrainOptions.class, values);
    options.check();
    return options;
  }

  /** Checks the options that are wrong regardless of the table. It needs no Spark session. */
  public void check() {
    OptionChecks.requireText(Option.LABEL, label);
    OptionChecks.requireText(Option.PRIVILEGED, String.join("", privileged).replace(",", ""));
    if (out != null) {
      OptionChecks.requireText(Option.OUT, out);
    }
    if (unlabeled != null) {
      OptionChecks.requireText(Option.UNLABELED, unlabeled);
    }
    file.readOptions();
    stage.check();
    labelOptions();
    String learner = stage.learner();
    if (!(increasing.isEmpty() && decreasing.isEmpty())
        && (learner == null || !LearnerChoice.named(learner).isAuto())) {
      Option option = increasing.isEmpty() ? Option.DECREASING : Option.INCREASING;
      throw BadInputException.of(
          "The %s learner does not support %s. Give %s, or drop %s.",
          learner == null ? "default" : learner, option, Option.LEARNER.with("additive"), option);
    }
  }

  /** A frame's label that is marked as categorical holds classes, unless the task is given. */
  ColumnRoles.Request roles(Table table) {
    int at = ColumnNames.find(table.columns(), label);
    boolean classes =
        task == null
            && table.isFrame()
            && at >= 0
            && table.isMarked(table.columns().get(at), Table.CATEGORICAL);
    List<String> declared =
        classes ? Stream.concat(categorical.stream(), Stream.of(label)).toList() : categorical;
    return new ColumnRoles.Request(
        label, privileged, features, ignore, declared, numeric, text, localTime, weight, group);
  }

  LabelOptions labelOptions() {
    LabelOptions.Task chosen =
        task == null
            ? null
            : OptionChecks.requireOneOf(Option.TASK, task, List.of("regression", "classification"))
                    == 0
                ? LabelOptions.Task.REGRESSION
                : LabelOptions.Task.CLASSIFICATION;
    String learner = stage.learner();
    boolean classifier = learner != null && LearnerChoice.named(learner).onlyClassifies();
    if (learner != null && classifier && chosen == LabelOptions.Task.REGRESSION) {
      throw BadInputException.of(
          "%s fits classes, but %s is regression. Drop one of the two.",
          Option.LEARNER.with(learner), Option.TASK);
    }
    return new LabelOptions(positive, unlabeledValue, chosen, classifier);
  }
}
