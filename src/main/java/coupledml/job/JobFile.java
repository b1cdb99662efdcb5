package coupledml.job;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import coupledml.BadInputException;
import coupledml.engine.data.ColumnNames;
import coupledml.model.encoding.Cells;
import java.io.File;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** A HOCON file with the options of {@code train} as keys. */
public final class JobFile {
  private static final Map<String, String> RIVALS =
      Map.of("lambda", "nu", "nu", "lambda", "quiet", "verbose");

  private JobFile() {}

  /**
   * Returns the file's options, without those that the user also gave directly. {@code set} is
   * always returned, because its pairs are merged by name. The caller must put the user's own pairs
   * after the file's.
   */
  public static Map<String, Object> read(String location, Set<String> given) {
    Map<String, Object> values = new TreeMap<>(parse(location).root().unwrapped());
    for (String key : values.keySet()) {
      if (!TrainOptions.KEYS.contains(key)) {
        throw new BadInputException(
            "The job file "
                + location
                + " has the unknown key "
                + Cells.quote(key)
                + "."
                + ColumnNames.suggestion(TrainOptions.KEYS, key));
      }
    }
    values.values().removeIf(Objects::isNull);
    values
        .keySet()
        .removeIf(
            key ->
                !key.equals("set")
                    && (given.contains(key) || given.contains(RIVALS.getOrDefault(key, key))));
    values.forEach(
        (key, value) -> {
          if (isSwitch(key) && !(value instanceof Boolean)) {
            throw new BadInputException(
                "In the job file, "
                    + key
                    + " must be true or false, but is "
                    + Cells.quote(value)
                    + ".");
          }
        });
    return values;
  }

  /** Whether the key's flag takes no value. */
  public static boolean isSwitch(String key) {
    return key.equals("verbose")
        || NamedOptions.parts(TrainOptions.class)
            .anyMatch(
                part -> part.getType() == boolean.class && NamedOptions.name(part).equals(key));
  }

  private static Config parse(String location) {
    if (!new File(location).isFile()) {
      throw new BadInputException("There is no job file " + location + ". Check the path.");
    }
    try {
      return ConfigFactory.parseFile(
              new File(location), ConfigParseOptions.defaults().setSyntax(ConfigSyntax.CONF))
          .resolve();
    } catch (ConfigException e) {
      throw new BadInputException("Cannot read the job file " + e.getMessage(), e);
    }
  }
}
