package coupledml.model.encoding;

import java.time.Duration;
import java.time.Period;
import java.time.temporal.ChronoUnit;

/**
 * A length of time. In a numeric column its value is its length in seconds. As a category or a
 * class it is identified by its text, such as {@code PT120H}, because that is what older models
 * stored.
 */
public final class Interval extends Number {
  private static final long serialVersionUID = 1L;

  private final double seconds;
  private final String text;

  /** Creates an interval. A month counts as a twelfth of the average year. */
  public Interval(long months, long days, Duration rest, String text) {
    this.seconds =
        (double) months * ChronoUnit.MONTHS.getDuration().toSeconds()
            + (double) days * ChronoUnit.DAYS.getDuration().toSeconds()
            + (double) rest.getSeconds()
            + rest.getNano() / 1e9;
    this.text = text;
  }

  static Interval of(Duration duration) {
    return new Interval(0, 0, duration, duration.toString());
  }

  @SuppressWarnings("JavaPeriodGetDays") // The months are counted too.
  static Interval of(Period period) {
    return new Interval(period.toTotalMonths(), period.getDays(), Duration.ZERO, period.toString());
  }

  @Override
  public double doubleValue() {
    return seconds;
  }

  @Override
  public float floatValue() {
    return (float) seconds;
  }

  @Override
  public long longValue() {
    return (long) seconds;
  }

  @Override
  public int intValue() {
    return (int) seconds;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Interval interval && text.equals(interval.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
