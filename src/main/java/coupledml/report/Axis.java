package coupledml.report;

import coupledml.model.encoding.Numbers;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Maps values to pixels, and chooses round ticks. On a logarithmic axis, {@code low} and {@code
 * high} are base-10 logarithms.
 */
record Axis(double low, double high, boolean logarithmic, double fromPixel, double toPixel) {
  private static final double MARGIN = 0.05;
  private static final int TICKS = 5;

  static Axis covering(DoubleStream values, boolean logarithmic, double fromPixel, double toPixel) {
    java.util.DoubleSummaryStatistics range =
        values
            .map(value -> logarithmic ? Math.log10(value) : value)
            .filter(Double::isFinite)
            .summaryStatistics();
    double low = range.getCount() == 0 ? 0 : range.getMin();
    double high = range.getCount() == 0 ? 1 : range.getMax();
    double size = Math.max(Math.abs(low), Math.abs(high));
    double margin =
        high - low > 1e-9 * size ? MARGIN * (high - low) : size == 0 ? 1 : MARGIN * size;
    return new Axis(low - margin, high + margin, logarithmic, fromPixel, toPixel);
  }

  double pixel(double value) {
    double position = logarithmic ? Math.log10(Math.max(value, Double.MIN_NORMAL)) : value;
    return fromPixel
        + (toPixel - fromPixel) * Math.max(0, Math.min(1, (position - low) / (high - low)));
  }

  List<Double> ticks() {
    if (!logarithmic) {
      return roundValues(low, high);
    }
    if (high - low < 1) {
      return roundValues(Math.pow(10, low), Math.pow(10, high));
    }
    int stride = (int) Math.ceil((high - low) / TICKS);
    List<Integer> mantissas = high - low < 2.5 ? List.of(1, 2, 5) : List.of(1);
    return IntStream.rangeClosed((int) Math.floor(low), (int) Math.floor(high))
        .filter(power -> power % stride == 0)
        .boxed()
        .flatMap(
            power -> mantissas.stream().map(mantissa -> Double.parseDouble(mantissa + "e" + power)))
        .filter(tick -> Math.log10(tick) >= low && Math.log10(tick) <= high)
        .toList();
  }

  /**
   * Returns the ticks of a horizontal axis. If their labels would touch, only every second tick is
   * kept.
   *
   * @param characterWidth the width of one character of a label, in pixels
   */
  List<Double> ticksWithRoom(double characterWidth) {
    List<Double> all = ticks();
    for (int k = 1; k < all.size(); k++) {
      double characters = (label(all.get(k - 1)).length() + label(all.get(k)).length()) / 2.0;
      if (pixel(all.get(k)) - pixel(all.get(k - 1)) < characters * characterWidth) {
        return IntStream.range(0, all.size()).filter(i -> i % 2 == 0).mapToObj(all::get).toList();
      }
    }
    return all;
  }

  private static List<Double> roundValues(double from, double to) {
    double rough = (to - from) / TICKS;
    int power = (int) Math.floor(Math.log10(rough));
    double leading = rough / Math.pow(10, power);
    BigDecimal step =
        BigDecimal.valueOf(leading < 1.5 ? 1 : leading < 3.5 ? 2 : leading < 7.5 ? 5 : 10)
            .scaleByPowerOfTen(power);
    return LongStream.rangeClosed(
            (long) Math.ceil(from / step.doubleValue()), (long) Math.floor(to / step.doubleValue()))
        .mapToObj(i -> step.multiply(BigDecimal.valueOf(i)).doubleValue())
        .toList();
  }

  static String label(double tick) {
    String plain = Math.abs(tick) < 1e4 ? Numbers.format(tick) : Numbers.brief(tick, 15);
    if (plain.length() <= (Math.abs(tick) < 1 ? 6 : 7)) {
      return plain;
    }
    BigDecimal exact = BigDecimal.valueOf(tick).stripTrailingZeros();
    int power = exact.precision() - exact.scale() - 1;
    String scientific = exact.scaleByPowerOfTen(-power).toPlainString() + "e" + power;
    if (power >= 6 && power < 12) {
      return exact.scaleByPowerOfTen(power < 9 ? -6 : -9).toPlainString()
          + (power < 9 ? "M" : "bn");
    }
    return scientific.length() < plain.length() ? scientific : plain;
  }
}
