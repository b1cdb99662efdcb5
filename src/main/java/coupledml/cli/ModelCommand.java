package coupledml.cli;

import coupledml.job.FileOptions;
import coupledml.job.OptionChecks;
import picocli.CommandLine.Mixin;

/** A command that applies a saved model to a table. */
abstract class ModelCommand extends SparkCommand {
  @Mixin FileFlags file = new FileFlags();

  @Mixin ModelFlag model = new ModelFlag();
  @Mixin IntervalFlag interval = new IntervalFlag();

  @Override
  void check() {
    model.check();
    interval.check();
    OptionChecks.requireText("--data", file.data);
    options(FileOptions.class).readOptions();
  }
}
