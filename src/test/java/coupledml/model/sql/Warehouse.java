package coupledml.model.sql;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coupledml.model.dialect.Dialect;
import coupledml.testing.Postgres;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Runs SQL over a table in a real database, whose session is in a zone other than UTC. */
enum Warehouse {
  SPARK,
  DUCKDB,
  POSTGRESQL;

  private static final String ZONE = "America/Los_Angeles";
  private static Postgres server;

  /** A column with its type in Spark and in the others. Its cells repeat to fill the table. */
  record Column(String name, String sparkType, String ansiType, List<Object> cells) {
    Object cell(int row) {
      return cells.get(row % cells.size());
    }
  }

  Dialect dialect() {
    return this == SPARK ? Dialect.SPARK : Dialect.ANSI;
  }

  static void stopServer() throws IOException, InterruptedException {
    if (server != null) {
      server.stop();
      server = null;
    }
  }

  /** The values of each row by their names, from a query in which the table is {@code t}. */
  List<Map<String, Object>> query(String sql, List<Column> table, int rows) throws Exception {
    if (this == SPARK) {
      return inSpark(sql, table, rows);
    }
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      statement.execute("SET TIME ZONE '" + ZONE + "'");
      fill(connection, table, rows);
      List<Map<String, Object>> found = new ArrayList<>();
      try (ResultSet result = statement.executeQuery(sql)) {
        while (result.next()) {
          Map<String, Object> values = new LinkedHashMap<>();
          for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
            values.put(result.getMetaData().getColumnLabel(i), result.getObject(i));
          }
          found.add(values);
        }
      }
      return found;
    }
  }

  private Connection connect() throws IOException, InterruptedException, SQLException {
    if (this == DUCKDB) {
      return DriverManager.getConnection("jdbc:duckdb:;autoinstall_known_extensions=false");
    }
    assumeTrue(
        Postgres.programs().isPresent() || "true".equals(System.getenv("CI")),
        "PostgreSQL is not installed");
    if (server == null) {
      server = new Postgres(Postgres.programs().orElseThrow());
    }
    return server.connect();
  }

  /** Cells are bound as parameters, so they owe nothing to the quoting that is being tested. */
  private static void fill(Connection connection, List<Column> table, int rows)
      throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          table.stream()
              .map(column -> '"' + column.name().replace("\"", "\"\"") + "\" " + column.ansiType())
              .collect(Collectors.joining(", ", "CREATE TEMPORARY TABLE t (", ")")));
    }
    String marks = String.join(", ", Collections.nCopies(table.size(), "?"));
    try (PreparedStatement insert =
        connection.prepareStatement("INSERT INTO t VALUES (" + marks + ")")) {
      for (int row = 0; row < rows; row++) {
        for (int i = 0; i < table.size(); i++) {
          Object cell = table.get(i).cell(row);
          insert.setObject(i + 1, cell instanceof Instant at ? at.atOffset(ZoneOffset.UTC) : cell);
        }
        insert.executeUpdate();
      }
    }
  }

  private static List<Map<String, Object>> inSpark(String sql, List<Column> table, int rows) {
    SparkSession spark = SharedSpark.get().newSession();
    spark.conf().set("spark.sql.session.timeZone", ZONE);
    spark.conf().set("spark.sql.datetime.java8API.enabled", "true");
    StructType schema = new StructType();
    for (Column column : table) {
      schema = schema.add(column.name(), column.sparkType());
    }
    List<Row> cells = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      int at = row;
      cells.add(RowFactory.create(table.stream().map(column -> column.cell(at)).toArray()));
    }
    // Without a step in between, the optimiser would evaluate the query and generate no code.
    spark.createDataFrame(cells, schema).coalesce(1).createOrReplaceTempView("t");
    List<Map<String, Object>> found = new ArrayList<>();
    for (Row row : spark.sql(sql).collectAsList()) {
      Map<String, Object> values = new LinkedHashMap<>();
      for (int i = 0; i < row.size(); i++) {
        values.put(row.schema().fieldNames()[i], row.get(i));
      }
      found.add(values);
    }
    return found;
  }
}
