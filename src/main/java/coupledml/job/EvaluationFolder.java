package coupledml.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import coupledml.Option;
import coupledml.cluster.HadoopFolder;
import coupledml.output.StagedOutput;
import coupledml.report.EvaluationPage;
import coupledml.report.EvaluationReport;
import java.io.IOException;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/** The folder that {@code evaluate} writes: its figures as JSON and as a page. */
final class EvaluationFolder implements AutoCloseable {
  private static final String JSON = "evaluation.json";
  private static final String PAGE = "evaluation.html";
  private static final StagedOutput.Kind KIND =
      new StagedOutput.Kind(
          "a folder that evaluate wrote",
          EvaluationFolder::wasWrittenByEvaluate,
          Pattern.compile("/evaluation\\.(json|html)"));

  private final StagedOutput output;

  /** Checks that the folder can be written, before any work is done. */
  EvaluationFolder(Configuration hadoop, String location, boolean overwrite) throws IOException {
    this.output =
        new StagedOutput(HadoopFolder.of(hadoop, location), Option.OUT.flag(), overwrite, KIND);
  }

  private static boolean wasWrittenByEvaluate(HadoopFolder folder) throws IOException {
    return StagedOutput.isEmptyFolder(folder)
        || (folder.names().contains(JSON)
            && new String(folder.read(JSON), UTF_8).contains("\"generator\": \"coupledml "));
  }

  void save(EvaluationReport report) throws IOException {
    output.folder().write(JSON, report.toJson().getBytes(UTF_8));
    output.folder().write(PAGE, EvaluationPage.of(report).getBytes(UTF_8));
    output.commit();
  }

  @Override
  public void close() throws IOException {
    output.close();
  }
}
