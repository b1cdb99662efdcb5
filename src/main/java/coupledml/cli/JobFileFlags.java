package coupledml.cli;

import coupledml.job.JobFile;
import coupledml.job.NamedOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Converts a HOCON job file to flags. A flag that is given on the command line takes precedence
 * over the file.
 */
final class JobFileFlags {
  private JobFileFlags() {}

  static String[] expand(String[] args) {
    String location = valueOfJobFlag(args);
    if (location == null || !args[0].equals("train")) {
      return args;
    }
    Set<String> given =
        Arrays.stream(args)
            .filter(arg -> arg.startsWith("--"))
            .map(arg -> arg.substring(2).split("=", 2)[0])
            .collect(Collectors.toSet());
    List<String> expanded = new ArrayList<>(List.of(args[0]));
    JobFile.read(location, given)
        .forEach(
            (key, value) -> {
              if (!JobFile.isSwitch(key)) {
                NamedOptions.texts(value).forEach(text -> expanded.add("--" + key + "=" + text));
              } else if (value.equals(true)) {
                expanded.add("--" + key);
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
}
