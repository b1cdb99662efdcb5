package coupledml.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import coupledml.spark.CoupledRegressor;
import coupledml.testing.Cli;
import coupledml.testing.Golden;
import coupledml.testing.Released;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.ml.regression.LinearRegression;
import org.assertj.core.api.AutoCloseableSoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The released commands, their flags and the keys of {@code report.json} are still there. */
class ReleasedCommandsTest {
  private static final String NUMBER = "--label y --ignore c --lambda 1 ";
  private static final String CLASSES = "--label c --ignore y --lambda 1 ";
  private static final String RIDGE = " --alpha-f 1 --alpha-g 1";
  private static final String NETWORK = "--learner neural --set hiddenLayersF=2 --set maxIter=2";

  /** One λ and one ridge are quick, and leave no choice that could change the keys. */
  private static final List<String> FITS =
      List.of(
          NUMBER + "--keep-labels 30" + RIDGE,
          NUMBER + "--set solver=iterative --set maxIter=2" + RIDGE,
          CLASSES + RIDGE,
          "--label ward --ignore sick --privileged scan --missing -200 --lambda 1" + RIDGE,
          NUMBER + "--learner forest --set numTrees=2 --set maxIter=2",
          NUMBER + "--learner dictionary --set dictionary=columns --set numAtoms=2",
          "--label y --ignore c --learner dictionary --method labeled-only",
          "--label y --ignore c --learner auto",
          "--label y --ignore c --learner auto --set students=linear --set teachers=linear",
          "--label sick --ignore ward --privileged scan --missing -200 --learner auto",
          NUMBER + NETWORK + RIDGE,
          CLASSES + NETWORK + RIDGE,
          "--label c --ignore y --learner svm-plus --set c=1 --set gamma=1");

  @Test
  void commandsAndFlagsAreKept() throws IOException {
    List<String> facts = new ArrayList<>();
    describe("coupled", new CommandLine(Main.class), facts);
    // A flag that stops being required breaks no script.
    if (facts.contains("coupled export requires [--model]")) {
      facts.add("coupled export requires [--model, --onnx]");
    }
    Released.assertKept("commands.txt", facts);
  }

  private static void describe(String command, CommandLine line, List<String> facts) {
    Set<String> required = new TreeSet<>();
    for (ArgSpec arg : line.getCommandSpec().args()) {
      List<String> names =
          arg instanceof OptionSpec option ? List.of(option.names()) : List.of(arg.paramLabel());
      if (arg.required()) {
        required.add(names.get(0));
      }
      for (String name : names) {
        String flag = command + " " + name;
        Object value = arg.defaultValue() == null ? arg.initialValue() : arg.defaultValue();
        facts.add(flag + " arity " + arg.arity() + " default [" + value + "]");
        if (arg.isMultiValue()) {
          facts.add(flag + " repeats, split at '" + arg.splitRegex() + "'");
        }
        if (arg.completionCandidates() != null) {
          arg.completionCandidates().forEach(choice -> facts.add(flag + " takes " + choice));
        }
      }
    }
    facts.add(command + " requires " + required);
    line.getSubcommands().forEach((name, sub) -> describe(command + " " + name, sub, facts));
  }

  @Test
  void reportKeysAreKept(@TempDir Path folder) throws IOException {
    Set<String> keys = new TreeSet<>();
    for (String flags : FITS) {
      Path out = folder.resolve("fit" + FITS.indexOf(flags));
      String data =
          flags.contains("ward")
              ? "src/test/resources/models/mixed.csv"
              : Golden.TABLE + " --privileged w*";
      Cli.ok("train --quiet --folds 2 --data", data, flags, "--out", out);
      keys.addAll(keys(Golden.read(out.resolve("report.json"))));
    }
    CoupledRegressor stage = new CoupledRegressor().setRegressorF(new LinearRegression());
    stage.setLabelCol("y").setPrivilegedCols(Golden.W).setNumFolds(0).setLambdas(1);
    stage.set(stage.maxIter(), 1);
    keys.addAll(keys(stage.fit(Golden.assembler().transform(Golden.table())).summary().toJson()));
    Released.assertKept("report.txt", keys);

    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/models"));
        AutoCloseableSoftAssertions softly = new AutoCloseableSoftAssertions()) {
      for (Path stored : files.filter(file -> file.endsWith("report.json")).toList()) {
        softly.assertThat(keys).as("the keys of %s", stored).containsAll(keys(Golden.read(stored)));
      }
    }
  }

  /** The path of every key, after the learner's name. */
  private static List<String> keys(String report) {
    JsonElement root = JsonParser.parseString(report);
    return paths(root.getAsJsonObject().get("learner").getAsString() + ": ", root).toList();
  }

  private static Stream<String> paths(String path, JsonElement value) {
    if (value.isJsonArray()) {
      return value.getAsJsonArray().asList().stream().flatMap(item -> paths(path + "[]", item));
    }
    if (!value.isJsonObject()) {
      return Stream.empty();
    }
    return value.getAsJsonObject().entrySet().stream()
        .flatMap(
            entry -> {
              String child = path + "." + entry.getKey();
              return Stream.concat(Stream.of(child), paths(child, entry.getValue()));
            });
  }
}
