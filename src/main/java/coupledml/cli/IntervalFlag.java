package coupledml.cli;

import coupledml.Finding;
import coupledml.model.predictor.Intervals;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of every command that can give prediction intervals. */
final class IntervalFlag {
  @Option(
      names = "--interval",
      paramLabel = "LEVEL",
      order = 4,
      description = "For a numeric label, include prediction intervals at this level, such as 0.9.")
  @Nullable Double level;

  void check() {
    if (level != null) {
      Intervals.requireLevel(Finding.of("%s", coupledml.Option.INTERVAL), level);
    }
  }
}
