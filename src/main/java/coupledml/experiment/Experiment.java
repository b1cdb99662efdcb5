package coupledml.experiment;

import coupledml.BadInputException;
import coupledml.cluster.HadoopFolder;
import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** One of the paper's experiments. A new one joins the command line by adding one line here. */
public interface Experiment {

  Outcome run(Setting setting) throws IOException;

  static SortedMap<String, Experiment> all() {
    SortedMap<String, Experiment> all = new TreeMap<>();
    all.put("bank", new BankExperiment());
    all.put("parkinsons", new ParkinsonsExperiment());
    all.put("pneumonia", new PneumoniaExperiment());
    all.put("linear-gaussian", new LinearGaussianExperiment());
    all.put("synthetic-linear", new SyntheticLinearExperiment());
    all.put("synthetic-logistic", new SyntheticLogisticExperiment());
    return all;
  }

  /**
   * Where an experiment runs.
   *
   * @param data the folder of public data files
   * @param full whether to follow the paper exactly where that is very slow
   * @param cnn the file that the optional CNN script wrote
   */
  record Setting(
      SparkSession spark,
      String data,
      boolean full,
      @Nullable String cnn,
      Consumer<String> progress) {

    /** The path of a public data file, which must exist. */
    String dataFile(String name, String source) throws IOException {
      HadoopFolder file = HadoopFolder.of(spark, data).child(name);
      if (!file.files().exists(file.path())) {
        throw new BadInputException(
            "There is no "
                + name
                + " in "
                + data
                + ". Download it from "
                + source
                + ", and give its folder with --data.");
      }
      return file.location();
    }
  }
}
