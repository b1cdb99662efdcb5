package coupledml.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import coupledml.BadInputException;
import coupledml.engine.data.ColumnNames;
import coupledml.model.encoding.Cells;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Turns a HOCON job file into the flags that the command line did not give itself. */
final class JobFile {
  private static final Map<String, String> RIVALS =
      Map.of("--lambda", "--nu", "--nu", "--lambda", "--quiet", "--verbose");

  private JobFile() {}

  static String[] expand(String[] args, @Nullable CommandLine train) {
    String location = valueOfJobFlag(args);
    if (train == null || location == null || !args[0].equals("train")) {
      return args;
    }
    Set<String> given =
        Arrays.stream(args).map(arg -> arg.split("=", 2)[0]).collect(Collectors.toSet());
    List<String> expanded = new ArrayList<>(List.of(args[0]));
    new TreeMap<>(read(location).root().unwrapped())
        .forEach(
            (key, value) -> {
              OptionSpec option = train.getCommandSpec().findOption("--" + key);
              if (option == null || key.equals("job")) {
                List<String> keys =
                    train.getCommandSpec().options().stream()
                        .map(known -> known.longestName().substring(2))
                        .filter(known -> !known.equals("job"))
                        .toList();
                throw new BadInputException(
                    "The job file "
                        + location
                        + " has the unknown key "
                        + Cells.quote(key)
                        + "."
                        + ColumnNames.suggestion(keys, key));
              }
              String flag = option.longestName();
              // --set merges by name: the command line's own come later, and so win.
              if (value != null
                  && (flag.equals("--set")
                      || (!given.contains(flag)
                          && !given.contains(RIVALS.getOrDefault(flag, flag))))) {
                expanded.addAll(flags(option, value));
              }
            });
    expanded.addAll(List.of(args).subList(1, args.length));
    return expanded.toArray(String[]::new);
  }

  private static @Nullable String valueOfJobFlag(String[] args) {
    for (int i = 0; i < args.length; i++) {
      if (args[i].startsWith("--job=")) {
        return args[i].substring("--job=".length());
      } else if (args[i].equals("--job") && i + 1 < args.length) {
        return args[i + 1];
      }
    }
    return null;
  }

  private static Config read(String location) {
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

  private static List<String> flags(OptionSpec option, Object value) {
    String flag = option.longestName();
    if (option.arity().max() == 0) {
      if (!(value instanceof Boolean on)) {
        throw new BadInputException(
            "In the job file, "
                + flag.substring(2)
                + " must be true or false, but is "
                + Cells.quote(value)
                + ".");
      }
      return on ? List.of(flag) : List.of();
    } else if (value instanceof Map<?, ?> params) {
      return params.entrySet().stream()
          .map(entry -> flag + "=" + entry.getKey() + "=" + joined(entry.getValue()))
          .toList();
    }
    return (value instanceof List<?> items ? items.stream() : Stream.of(value))
        .map(item -> flag + "=" + item)
        .toList();
  }

  private static String joined(@Nullable Object value) {
    return value instanceof List<?> items
        ? items.stream().map(String::valueOf).collect(Collectors.joining(","))
        : String.valueOf(value);
  }
}
