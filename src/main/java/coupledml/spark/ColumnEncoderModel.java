package coupledml.spark;

import static java.util.Objects.requireNonNull;

import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.cluster.SparkCells;
import coupledml.engine.data.EncodedColumns;
import coupledml.engine.data.Roles;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.encoding.ZoneWarnings;
import coupledml.model.format.StageFiles;
import java.util.List;
import java.util.Optional;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The model of {@link ColumnEncoder}, and the first stage of a pipeline that the {@code train}
 * command saves. It turns the table's X columns, typed or as text, into one vector, and fills in
 * missing cells. It works on streams.
 */
public final class ColumnEncoderModel extends Model<ColumnEncoderModel>
    implements ColumnEncoderParams, MLWritable {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(ColumnEncoderModel.class);

  private final String uid;
  private final @Nullable TableEncoding encoding;
  private final List<Finding> warnings;

  /** An empty stage, for Spark's reflection. */
  public ColumnEncoderModel() {
    this(Identifiable.randomUID("columnEncoder"));
  }

  /** An empty stage with a given uid, for Spark's reflection. */
  public ColumnEncoderModel(String uid) {
    this(uid, null);
  }

  /** Internal: the command line builds the stage from the encoding that it worked out. */
  public ColumnEncoderModel(String uid, @Nullable TableEncoding encoding) {
    this(uid, encoding, List.of());
  }

  /**
   * Creates the stage with its warnings. They are passed on to the summary of a learner that is
   * fitted on this stage's output.
   */
  ColumnEncoderModel(String uid, @Nullable TableEncoding encoding, List<Finding> warnings) {
    this.uid = uid;
    this.warnings = List.copyOf(warnings);
    this.encoding = encoding;
    setDefault(outputCol(), "features");
  }

  /** The reader of saved stages. */
  public static MLReader<ColumnEncoderModel> read() {
    return new StageReader<>(
        ColumnEncoderModel.class,
        (uid, folder) -> new ColumnEncoderModel(uid, StageFiles.readEncoding(folder)));
  }

  /** Loads a saved stage. */
  public static ColumnEncoderModel load(String path) {
    return read().load(path);
  }

  /** Sets {@link #outputCol}. */
  public ColumnEncoderModel setOutputCol(String value) {
    set(outputCol(), value);
    return this;
  }

  /** The name of each entry of the vector. */
  public String[] slotNames() {
    return encoding().features().slotNames().toArray(String[]::new);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    StructField output = transformSchema(data.schema()).apply(getOutputCol());
    Encoding features = encoding().features();
    Column[] inputs =
        inputFields(data.schema()).stream()
            .map(field -> SparkCells.column(field.name()))
            .toArray(Column[]::new);
    String zone = data.sparkSession().conf().get("spark.sql.session.timeZone");
    for (StructField field : inputFields(data.schema())) {
      if (field.dataType().equals(DataTypes.TimestampType)) {
        ZoneWarnings.ofSparkColumn(field.name(), zone).ifPresent(LOG::warn);
      }
    }
    // Each task has its own copy of this array, and so logs each column at most once.
    boolean[] logged = new boolean[inputs.length];
    UDF1<Row, Vector> encode =
        row -> {
          @Nullable Object[] cells = SparkCells.cells(row);
          for (int i = 0; i < cells.length; i++) {
            if (!logged[i] && features.columns().get(i).listsValues()) {
              Optional<String> warning = features.warning(i, cells[i]).map(FrontEnd.PIPELINE::word);
              warning.ifPresent(LOG::warn);
              logged[i] = warning.isPresent();
            }
          }
          return SparkCells.toSpark(features.encode(cells));
        };
    Column vector = functions.udf(encode, output.dataType()).apply(functions.struct(inputs));
    return data.select(functions.col("*"), vector.as(output.name(), output.metadata()));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    inputFields(schema);
    return CoupledModel.append(
        schema,
        List.of(
            new EncodedColumns(
                    encoding().features().names(), encoding().features().blocks(), warnings)
                .notedIn(
                    SparkCells.vectorField(getOutputCol(), encoding().features().slotNames()))));
  }

  private List<StructField> inputFields(StructType schema) {
    return encoding().features().names().stream()
        .map(name -> Roles.field(schema, name, "The model"))
        .toList();
  }

  TableEncoding encoding() {
    return requireNonNull(encoding, "This stage is empty. Get one from fit or load.");
  }

  @Override
  public ColumnEncoderModel copy(ParamMap extra) {
    return copyValues(new ColumnEncoderModel(uid, encoding, warnings), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, folder -> StageFiles.writeEncoding(folder, encoding()));
  }
}
