package coupledml.cli;

import coupledml.cluster.HadoopFolder;
import coupledml.job.OptionChecks;
import coupledml.model.onnx.OnnxModel;
import coupledml.output.StagedOutput;
import java.io.IOException;
import java.io.PrintWriter;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a saved model as ONNX. */
@Command(name = "export", description = "Write a model, column encoding included, as ONNX.")
final class ExportCommand extends SparkCommand {
  @Mixin ModelFlag model = new ModelFlag();

  @Option(
      names = "--onnx",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "The file to write.")
  String onnx = "";

  @Mixin IntervalFlag interval = new IntervalFlag();

  @Override
  void check() {
    interval.check();
    model.check();
    OptionChecks.requireText("--onnx", onnx);
  }

  @Override
  boolean runWithoutSpark(PrintWriter out) throws IOException {
    if (!Session.areLocal(model.folder, onnx)) {
      return false;
    }
    out.print(export(new Configuration()));
    return true;
  }

  @Override
  void run(Session session) throws IOException {
    session.print(export(HadoopFolder.configuration(session.spark())));
  }

  private String export(Configuration hadoop) throws IOException {
    try (StagedOutput output =
        new StagedOutput(
            HadoopFolder.of(hadoop, onnx), "--onnx", overwrite, StagedOutput.Kind.FILE)) {
      output.scratch().write(output.name(), OnnxModel.of(model.load(hadoop), interval.level));
      output.commit();
    }
    return "Wrote " + onnx + ".\n";
  }
}
