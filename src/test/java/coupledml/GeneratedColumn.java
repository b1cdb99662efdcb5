package coupledml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.types.DataTypes.BinaryType;
import static org.apache.spark.sql.types.DataTypes.BooleanType;
import static org.apache.spark.sql.types.DataTypes.DateType;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.TimestampNTZType;
import static org.apache.spark.sql.types.DataTypes.TimestampType;
import static org.apache.spark.sql.types.DataTypes.createArrayType;
import static org.apache.spark.sql.types.DataTypes.createDayTimeIntervalType;
import static org.apache.spark.sql.types.DataTypes.createDecimalType;
import static org.apache.spark.sql.types.DataTypes.createMapType;

import com.google.gson.Gson;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * A kind of column for {@link ScoringRoutesTest}. A new kind needs one entry in {@link #ALL}.
 *
 * @param usual draws a value such as training has, as a Java program would hold it
 * @param unseen a value unlike those of training
 * @param text how a text file spells a value
 * @param onnx a value as a String, a double[] or a {@link WithOffset} for ONNX, or null if ONNX
 *     lacks the kind
 * @param flag the flag of {@code train} that names the column, if any
 */
@SuppressWarnings("FloatingPointLiteralPrecision") // Java 17 prints the long code with more digits.
record GeneratedColumn(
    String name,
    DataType type,
    Function<Random, Object> usual,
    Object unseen,
    Function<Object, String> text,
    Function<Object, Object> onnx,
    String flag) {
  static final String CATEGORICAL = "--categorical";
  static final String LOCAL_TIME = "--local-time";
  static final String TEXT = "--text";

  private static final Instant START = Instant.parse("2021-01-01T00:00:00Z");
  private static final Instant LATE = Instant.parse("2031-03-09T10:30:00Z");
  private static final List<String> TAGS =
      List.of("İzmir", "cafe\u0301", "ΟΔΟΣ", "Red", "green", "Vie\u0323\u0302t");
  private static final List<String> WORDS =
      List.of("late", "parcel", "broken", "kind", "refund", "👍🏽", "🇳🇴");

  /** The two ONNX inputs of a column that is read in each cell's own offset. */
  record WithOffset(double days, double minutes) {}

  static final List<GeneratedColumn> ALL =
      List.of(
          of("number", DoubleType, Random::nextGaussian, 40.5).asNumber(),
          of("whole", LongType, random -> (long) random.nextInt(50), -900L).asNumber(),
          of(
                  "decimal",
                  createDecimalType(9, 2),
                  random -> BigDecimal.valueOf(random.nextInt(999), 2),
                  new BigDecimal("700.10"))
              .asNumber(),
          of("answer", BooleanType, Random::nextBoolean, true)
              .asNumber(value -> (Boolean) value ? 1.0 : 0.0),
          of(
                  "duration",
                  createDayTimeIntervalType(),
                  random -> Duration.ofSeconds(random.nextInt(90)),
                  Duration.ofHours(1))
              .written(value -> String.valueOf(((Duration) value).toSeconds()))
              .asNumber(),
          of("weight", StringType, random -> random.nextInt(40) + ".5 kg", "900 kg")
              .asNumber(value -> Double.valueOf(((String) value).replace(" kg", ""))),
          of(
                  "day",
                  DateType,
                  random -> local(moment(random)).toLocalDate(),
                  LocalDate.of(2031, 1, 1))
              .asNumber(
                  value -> days(((LocalDate) value).atStartOfDay().toInstant(ZoneOffset.UTC))),
          of("moment", TimestampType, GeneratedColumn::moment, LATE)
              .asNumber(value -> days((Instant) value)),
          of("clock", TimestampNTZType, random -> local(moment(random)), local(LATE))
              .asNumber(value -> days(((LocalDateTime) value).toInstant(ZoneOffset.UTC))),
          of(
                  "created_at",
                  LongType,
                  random -> moment(random).getEpochSecond(),
                  LATE.getEpochSecond())
              .asNumber(),
          of(
                  "epochMillis",
                  LongType,
                  random -> moment(random).toEpochMilli() + 7,
                  LATE.toEpochMilli())
              .asNumber(),
          of("born", StringType, random -> shortDate(1930 + random.nextInt(70)), shortDate(2009))
              .asNumber(
                  value -> days(longDate((String) value).atStartOfDay().toInstant(ZoneOffset.UTC))),
          of(
                  "zoned",
                  StringType,
                  random -> local(moment(random)) + " IST",
                  local(LATE) + " Asia/Tokyo")
              .named(LOCAL_TIME)
              .asNumber(
                  value ->
                      days(
                          LocalDateTime.parse(((String) value).replaceFirst(" .*", ""))
                              .toInstant(ZoneOffset.UTC))),
          of("sent", StringType, GeneratedColumn::withOffset, "2031-03-08T00:00-09:30")
              .named(LOCAL_TIME)
              .exported(GeneratedColumn::offsetInputs),
          of(
                  "opens",
                  StringType,
                  random ->
                      "%d:%d7 %s"
                          .formatted(
                              1 + random.nextInt(12),
                              random.nextInt(2),
                              random.nextBoolean() ? "AM" : "pm"),
                  "23:59:58")
              .asText(),
          of("place", StringType, GeneratedColumn::point, "(-33.9, 151.2)").asText(),
          of("city", StringType, oneOf("İzmir", "Oslo", "cafe\u0301", "ｶﾞｽ"), "Lima").asText(),
          of("bytes", BinaryType, oneOf("a".getBytes(UTF_8), "b".getBytes(UTF_8)), new byte[] {'z'})
              .written(value -> "b'" + new String((byte[]) value, UTF_8) + "'")
              .asText(),
          of("code", LongType, oneOf(7L, 428L, 9_007_199_254_740_993L), 8L)
              .named(CATEGORICAL)
              .asText(),
          of("store", StringType, oneOf("00017", "02134", "90210"), "00018").asNumber(),
          of("postcode", LongType, oneOf(2134L, 10_001L, 90_210L), 7L).asNumber(),
          of("longCode", DoubleType, oneOf(2.82879384806159E17, 1e16, 7.0), 3e17)
              .written(value -> plain((Double) value))
              .named(CATEGORICAL)
              .asText(),
          of("shift", TimestampType, oneOf(START, START.plusSeconds(30_000)), LATE)
              .named(CATEGORICAL)
              .asText(),
          of("tags", StringType, random -> String.join(";", some(TAGS, random)), "Red;violet")
              .asText(),
          of(
                  "tagList",
                  createArrayType(StringType),
                  random -> some(TAGS.subList(0, 3), random),
                  List.of("violet"))
              .written(new Gson()::toJson)
              .asText(),
          of(
                  "checks",
                  createArrayType(BooleanType),
                  oneOf(List.of(true), List.of(true, false)),
                  List.of(false))
              .written(Object::toString)
              .named(CATEGORICAL),
          of(
                  "sizes",
                  new StructType().add("width", DoubleType).add("depth", DoubleType),
                  random ->
                      Map.of("width", random.nextInt(6) / 2.0, "depth", random.nextInt(6) * 1.0),
                  Map.of("width", 90.0))
              .written(new Gson()::toJson)
              .asNumbers(2, value -> fields(value, "depth", "width")),
          of(
                  "stock",
                  createMapType(StringType, LongType),
                  oneOf(Map.of("a", 1L), Map.of("a", 1L, "b", 2L, "c", 3L, "d", 4L, "e", 5L)),
                  Map.of("z", 1L))
              .written(new Gson()::toJson),
          of(
                  "vector",
                  createArrayType(DoubleType),
                  random -> List.of(random.nextGaussian(), random.nextDouble()),
                  List.of(30.0, -30.0))
              .written(Object::toString)
              .asNumbers(
                  2, value -> ((List<?>) value).stream().mapToDouble(Double.class::cast).toArray()),
          // A category of over 1,000 characters makes the column hashed.
          of(
                  "hashed",
                  createArrayType(StringType),
                  oneOf(List.of("x".repeat(1001)), List.of("a"), List.of("a", "b")),
                  List.of("c"))
              .written(new Gson()::toJson),
          of("note", StringType, random -> String.join(" ", some(WORDS, random)), "quite new words")
              .named(TEXT),
          of("noteList", createArrayType(StringType), random -> some(WORDS, random), List.of("new"))
              .written(new Gson()::toJson)
              .named(TEXT));

  private static GeneratedColumn of(
      String name, DataType type, Function<Random, Object> usual, Object unseen) {
    return new GeneratedColumn(name, type, usual, unseen, Object::toString, null, "");
  }

  private GeneratedColumn written(Function<Object, String> spelling) {
    return new GeneratedColumn(name, type, usual, unseen, spelling, onnx, flag);
  }

  private GeneratedColumn named(String by) {
    return new GeneratedColumn(name, type, usual, unseen, text, onnx, by);
  }

  private GeneratedColumn exported(Function<Object, Object> input) {
    return new GeneratedColumn(name, type, usual, unseen, text, input, flag);
  }

  private GeneratedColumn asText() {
    return exported(value -> value == null ? "" : text.apply(value));
  }

  private GeneratedColumn asNumber() {
    return asNumber(value -> Double.valueOf(text.apply(value)));
  }

  private GeneratedColumn asNumber(Function<Object, Double> number) {
    return asNumbers(1, value -> new double[] {number.apply(value)});
  }

  private GeneratedColumn asNumbers(int size, Function<Object, double[]> numbers) {
    double[] gap = new double[size];
    Arrays.fill(gap, Double.NaN);
    return exported(value -> value == null ? gap : numbers.apply(value));
  }

  private static Function<Random, Object> oneOf(Object... values) {
    return random -> values[random.nextInt(values.length)];
  }

  private static List<String> some(List<String> all, Random random) {
    List<String> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, random);
    return List.copyOf(shuffled.subList(0, 1 + random.nextInt(3)));
  }

  /** There are few, so that they are categories where points are not read. */
  private static String point(Random random) {
    String north = "40." + random.nextInt(4) + "1";
    String east = "-74.0" + random.nextInt(4);
    return List.of(
            "(" + north + ", " + east + ")",
            "POINT (" + east + " " + north + ")",
            (north + "; " + east).replace('.', ','))
        .get(random.nextInt(3));
  }

  private static Instant moment(Random random) {
    return START.plusSeconds(random.nextInt(2 * 365 * 86_400));
  }

  private static LocalDateTime local(Instant moment) {
    return LocalDateTime.ofInstant(moment, ZoneOffset.UTC);
  }

  private static String shortDate(int year) {
    return "15 Mar " + String.valueOf(year).substring(2);
  }

  private static LocalDate longDate(String text) {
    int year = Integer.parseInt(text.substring(text.length() - 2));
    return LocalDate.of(year + (year < 10 ? 2000 : 1900), 3, 15);
  }

  /** On the full local hour, so that some fall on midnight. */
  private static String withOffset(Random random) {
    return local(moment(random))
        .truncatedTo(ChronoUnit.HOURS)
        .atOffset(ZoneOffset.ofTotalSeconds(1200 * (random.nextInt(60) - 30)))
        .toString();
  }

  private static WithOffset offsetInputs(Object value) {
    if (value == null) {
      return new WithOffset(Double.NaN, Double.NaN);
    }
    OffsetDateTime time = OffsetDateTime.parse((String) value);
    return new WithOffset(days(time.toInstant()), time.getOffset().getTotalSeconds() / 60.0);
  }

  private static double days(Instant moment) {
    return moment.getEpochSecond() / 86_400.0 + 25_569;
  }

  /** The digits of a code that has at most 15 significant ones. */
  private static String plain(double code) {
    return new BigDecimal(code).round(new MathContext(15)).toPlainString();
  }

  private static double[] fields(Object struct, String... names) {
    return Stream.of(names)
        .mapToDouble(
            name -> ((Map<?, ?>) struct).get(name) instanceof Double value ? value : Double.NaN)
        .toArray();
  }

  /** CSV has no spelling for a vector. */
  boolean isVector() {
    return type.equals(createArrayType(DoubleType));
  }

  static String names(List<GeneratedColumn> columns, String flag) {
    return columns.stream()
        .filter(column -> column.flag.equals(flag))
        .map(GeneratedColumn::name)
        .collect(Collectors.joining(","));
  }
}
