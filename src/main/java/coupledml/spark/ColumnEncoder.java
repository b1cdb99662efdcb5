package coupledml.spark;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Warnings;
import coupledml.cluster.ScopedJobs;
import coupledml.cluster.SparkCells;
import coupledml.columns.ViewEncoder;
import coupledml.engine.data.EncodedColumns;
import coupledml.engine.data.Roles;
import coupledml.io.table.FrameTable;
import coupledml.io.table.ReadOptions;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.TableEncoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns raw columns into one vector, exactly as the {@code train} command does. Missing numbers and
 * dates are imputed, and text is encoded as categories or as terms. It takes the place of {@code
 * VectorAssembler}, and a saved pipeline of this stage and a learner can score without Spark.
 */
public final class ColumnEncoder extends Estimator<ColumnEncoderModel>
    implements ColumnEncoderParams, MLWritable {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(ColumnEncoder.class);

  private final String uid;

  /** Creates the estimator with default params. */
  public ColumnEncoder() {
    this(Identifiable.randomUID("columnEncoder"));
  }

  /** Creates the estimator with a given uid. */
  public ColumnEncoder(String uid) {
    this.uid = uid;
    setDefault(outputCol(), "features");
    setDefault(inputCols(), new String[0]);
    setDefault(categoricalCols(), new String[0]);
    setDefault(numericCols(), new String[0]);
    setDefault(textCols(), new String[0]);
    setDefault(localTimeCols(), new String[0]);
    setDefault(expand(), false);
  }

  /** The reader of saved estimators. */
  public static MLReader<ColumnEncoder> read() {
    return new StageReader<>(ColumnEncoder.class, (uid, folder) -> new ColumnEncoder(uid));
  }

  /** Loads a saved estimator. */
  public static ColumnEncoder load(String path) {
    return read().load(path);
  }

  /** The columns of X. */
  public StringArrayParam inputCols() {
    return new StringArrayParam(this, "inputCols", "the raw columns to encode as features");
  }

  /** The value of {@link #inputCols}. */
  public String[] getInputCols() {
    return getOrDefault(inputCols());
  }

  /** Sets {@link #inputCols}. */
  public ColumnEncoder setInputCols(String... value) {
    set(inputCols(), value.clone());
    return this;
  }

  /** The inputs that are categories although they hold numbers. */
  public StringArrayParam categoricalCols() {
    return new StringArrayParam(
        this, "categoricalCols", "the inputs that are categories although they hold numbers");
  }

  /** The value of {@link #categoricalCols}. */
  public String[] getCategoricalCols() {
    return getOrDefault(categoricalCols());
  }

  /** Sets {@link #categoricalCols}. */
  public ColumnEncoder setCategoricalCols(String... value) {
    set(categoricalCols(), value.clone());
    return this;
  }

  /** The inputs that stay numbers, whatever they look like. */
  public StringArrayParam numericCols() {
    return new StringArrayParam(
        this,
        "numericCols",
        "the inputs that stay numbers, even if they look like codes or Unix times");
  }

  /** The value of {@link #numericCols}. */
  public String[] getNumericCols() {
    return getOrDefault(numericCols());
  }

  /** Sets {@link #numericCols}. */
  public ColumnEncoder setNumericCols(String... value) {
    set(numericCols(), value.clone());
    return this;
  }

  /** The dates that are read in each cell's own offset or zone, and not in UTC. */
  public StringArrayParam localTimeCols() {
    return new StringArrayParam(
        this, "localTimeCols", "the dates that are read in local time, and not in UTC");
  }

  /** The value of {@link #localTimeCols}. */
  public String[] getLocalTimeCols() {
    return getOrDefault(localTimeCols());
  }

  /** Sets {@link #localTimeCols}. */
  public ColumnEncoder setLocalTimeCols(String... value) {
    set(localTimeCols(), value.clone());
    return this;
  }

  /** The inputs that are free text. The model stores their words. */
  public StringArrayParam textCols() {
    return new StringArrayParam(
        this, "textCols", "the inputs that are free text; the model stores their words");
  }

  /** The value of {@link #textCols}. */
  public String[] getTextCols() {
    return getOrDefault(textCols());
  }

  /** Sets {@link #textCols}. */
  public ColumnEncoder setTextCols(String... value) {
    set(textCols(), value.clone());
    return this;
  }

  /** Whether to also derive features from missing values, times of day, tags, units and structs. */
  public BooleanParam expand() {
    return new BooleanParam(
        this,
        "expand",
        "whether to also derive features from missing values, dates, times of day, tags, units and"
            + " structs");
  }

  /** The value of {@link #expand}. */
  public boolean getExpand() {
    return (Boolean) getOrDefault(expand());
  }

  /** Sets {@link #expand}. */
  public ColumnEncoder setExpand(boolean value) {
    set(expand(), value);
    return this;
  }

  /** Sets {@link #outputCol}. */
  public ColumnEncoder setOutputCol(String value) {
    set(outputCol(), value);
    return this;
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public ColumnEncoderModel fit(Dataset<?> data) {
    transformSchema(data.schema());
    Column[] inputs =
        names(data.schema(), inputCols()).stream().map(SparkCells::column).toArray(Column[]::new);
    List<Finding> warnings = new ArrayList<>();
    Encoding features;
    try (ScopedJobs unused = new ScopedJobs(data.sparkSession().sparkContext())) {
      features =
          ViewEncoder.features(
              FrameTable.open(
                  data.sparkSession(), data.select(inputs), "the data", ReadOptions.DETECT),
              Set.copyOf(names(data.schema(), categoricalCols())),
              Set.copyOf(names(data.schema(), numericCols())),
              Set.copyOf(names(data.schema(), textCols())),
              Set.copyOf(names(data.schema(), localTimeCols())),
              getExpand(),
              warnings);
    }
    new Warnings(FrontEnd.PIPELINE, warnings).forEach(LOG::warn);
    return copyValues(
            new ColumnEncoderModel(
                uid, new TableEncoding(features, LabelEncoding.UNKNOWN), warnings),
            ParamMap.empty())
        .setParent(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    List<String> inputs = names(schema, inputCols());
    if (inputs.isEmpty()) {
      throw new BadInputException(
          "inputCols is empty. Name the columns that the model is to read.");
    }
    Map<String, String> paramOf = new HashMap<>();
    for (StringArrayParam param :
        List.of(categoricalCols(), numericCols(), textCols(), localTimeCols())) {
      for (String name : names(schema, param)) {
        if (!inputs.contains(name)) {
          throw new BadInputException(
              param.name()
                  + " names "
                  + Cells.quote(name)
                  + ", but inputCols does not. Name it in both.");
        }
        String earlier = paramOf.put(name, param.name());
        if (earlier != null) {
          throw BadInputException.of(
              "Column %s is in both %s and %s. Keep it in one of them.",
              Cells.quote(name), param.name(), earlier);
        }
      }
    }
    return CoupledModel.append(
        schema,
        List.of(
            new EncodedColumns(inputs, List.of(), List.of())
                .notedIn(SparkCells.vectorField(getOutputCol(), List.of()))));
  }

  /** The param's columns, as the schema spells them. */
  private List<String> names(StructType schema, StringArrayParam param) {
    return Arrays.stream(getOrDefault(param))
        .map(name -> Roles.field(schema, name, param.name()).name())
        .distinct()
        .toList();
  }

  @Override
  public ColumnEncoder copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, folder -> {});
  }
}
