package coupledml.model.encoding;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Warns about types that hold an instant but are often created from a time without a zone. The
 * conversion assumes a zone and so shifts the time, and the cell does not show whether that
 * happened.
 */
public final class ZoneWarnings {
  private ZoneWarnings() {}

  /** The warning about a column of Spark's type TIMESTAMP, in a session with this zone. */
  public static Optional<String> ofSparkColumn(String column, String zone) {
    return warning(
        column,
        zone,
        "is a TIMESTAMP",
        "the session's zone",
        "cast it to TIMESTAMP_NTZ, or set spark.sql.session.timeZone to UTC");
  }

  /** The warning about a cell that is a {@code java.sql.Timestamp} or {@code java.util.Date}. */
  public static Optional<String> ofCell(String column, @Nullable Object cell) {
    return cell != null && Dates.isLegacyMoment(cell)
        ? warning(
            column,
            ZoneId.systemDefault().getId(),
            "holds a " + cell.getClass().getName(),
            "this JVM's zone",
            "give a LocalDateTime; otherwise give an Instant")
        : Optional.empty();
  }

  private static Optional<String> warning(
      String column, String zone, String finding, String whose, String remedy) {
    return isUtc(zone)
        ? Optional.empty()
        : Optional.of(
            "Column "
                + Cells.quote(column)
                + " "
                + finding
                + ", which is read in UTC and not as the clock shows it in "
                + whose
                + ", "
                + zone
                + ". The same clock time given as text would score differently. If these times have"
                + " no zone, "
                + remedy
                + ".");
  }

  private static boolean isUtc(String zone) {
    try {
      return ZoneId.of(zone, ZoneId.SHORT_IDS).normalized().equals(ZoneOffset.UTC);
    } catch (DateTimeException onlySparkKnowsIt) {
      return false;
    }
  }
}
