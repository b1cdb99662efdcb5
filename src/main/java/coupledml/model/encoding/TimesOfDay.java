package coupledml.model.encoding;

import coupledml.model.graph.Graph;
import java.sql.Time;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads a time of day as hours since midnight, to the whole second and ignoring any zone. The hour
 * may exceed 23, as it does in timetables.
 */
public final class TimesOfDay {
  private static final int LONGEST = 64;
  private static final String SPACE = "[ \\x{A0}\\x{202F}]";
  private static final String SECONDS = ":[0-5]\\d(?:[.,]\\d{1,9})?";
  private static final String TWELVE_HOURS =
      "(?:0?\\d|1[0-2])(?::[0-5]\\d(?:" + SECONDS + ")?)?" + SPACE + "?[ap]\\.?m\\b\\.?";

  /** An offset is accepted only after seconds, because 09:00-17:00 is a range of times. */
  private static final String TWENTY_FOUR_HOURS =
      "\\d\\d?[:h][0-5]\\d(?:" + SECONDS + "(?:[-+]\\d\\d(?::?\\d\\d)?)?)?";

  private static final String ZONE = "(?:Z|" + SPACE + ZoneNames.PATTERN + ")?";
  private static final String ANY = "(?:" + TWELVE_HOURS + "|" + TWENTY_FOUR_HOURS + ")" + ZONE;
  private static final Pattern TIME = Pattern.compile("(?i)" + ANY);

  /** The parts of a text that {@link #TIME} matches. */
  private static final Pattern PARTS =
      Pattern.compile(
          "(?i)(?<hour>\\d+)(?:[:h](?<minute>\\d\\d)(?::(?<second>\\d\\d)[.,\\d]*)?)?"
              + "(?:"
              + SPACE
              + "?(?<half>[ap])\\.?m\\b)?");

  private TimesOfDay() {}

  /** Returns the hours since midnight, or NaN if the cell is not a time of day. */
  public static double hours(Object cell) {
    if (!(cell instanceof String || cell instanceof LocalTime || cell instanceof Time)) {
      return Double.NaN;
    }
    String text = Cells.text(cell);
    if (text.isEmpty()
        || text.length() > LONGEST
        || !Character.isDigit(text.charAt(0))
        || !TIME.matcher(text).matches()) {
      return Double.NaN;
    }
    Matcher parts = PARTS.matcher(text);
    if (!parts.lookingAt()) {
      return Double.NaN;
    }
    int hour = part(parts, "hour");
    if (parts.group("half") != null) {
      hour = hour % 12 + (parts.group("half").equalsIgnoreCase("p") ? 12 : 0);
    }
    return (hour * 3600 + part(parts, "minute") * 60 + part(parts, "second")) / 3600.0;
  }

  private static int part(Matcher parts, String name) {
    return parts.group(name) == null ? 0 : Integer.parseInt(parts.group(name));
  }

  /** Formats hours since midnight as a time, so that 14.5 becomes 14:30. */
  static String format(double hours) {
    long minutes = Math.round(Math.abs(hours) * 3600) / 60;
    return String.format(Locale.ROOT, "%02d:%02d", minutes / 60, minutes % 60);
  }

  /**
   * Adds the nodes that compute {@link #hours} from a text input, giving NaN for text that is not a
   * time. ONNX can match a pattern but cannot capture a group, so each bit of each digit is found
   * by its own pattern.
   */
  static String export(Graph graph, String input, MissingValues missing) {
    List<String> bits = new ArrayList<>();
    List<Double> seconds = new ArrayList<>();
    List<Digit> digits =
        List.of(
            new Digit("", "\\d\\D.*", 36_000),
            new Digit("\\d?", "\\D.*", 3600),
            new Digit("\\d+[:h]", ".*", 600),
            new Digit("\\d+[:h]\\d", ".*", 60),
            new Digit("\\d+[:h]\\d\\d:", ".*", 10),
            new Digit("\\d+[:h]\\d\\d:\\d", ".*", 1));
    for (Digit digit : digits) {
      for (int bit = 1; bit <= 8; bit *= 2) {
        bits.add(matches(graph, input, digit.before + digitsWith(bit) + digit.after));
        seconds.add((double) bit * digit.seconds);
      }
    }
    // On a 12-hour clock, add 12 hours for "pm", and subtract 12 if the hour is written as 12.
    String clock = "[:.,\\d]*" + SPACE + "?";
    bits.add(matches(graph, input, clock + "p\\.?m\\b.*"));
    seconds.add(12 * 3600.0);
    bits.add(matches(graph, input, "12" + clock + "[ap]\\.?m\\b.*"));
    seconds.add(-12 * 3600.0);
    String total =
        graph.times(
            graph.cast(graph.concat(bits), Graph.DOUBLE),
            seconds.stream().mapToDouble(Double::doubleValue).toArray(),
            1);
    String markers =
        missing.markers().stream().map(KeyPattern::literal).collect(Collectors.joining("|"));
    String present =
        graph.node(
            "And", matches(graph, input, ANY), graph.node("Not", matches(graph, input, markers)));
    return graph.node(
        "Where", present, graph.node("Div", total, graph.row(3600)), graph.row(Double.NaN));
  }

  /** One digit of a time: the patterns before and after it, and its place value in seconds. */
  private record Digit(String before, String after, int seconds) {}

  private static String digitsWith(int bit) {
    return IntStream.range(0, 10)
        .filter(digit -> (digit & bit) != 0)
        .mapToObj(Integer::toString)
        .collect(Collectors.joining("", "[", "]"));
  }

  private static String matches(Graph graph, String input, String pattern) {
    return graph.matches(input, KeyPattern.PADDING + "(?i:" + pattern + ")" + KeyPattern.PADDING);
  }
}
