package coupledml.model.encoding;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Writes a regular expression for ONNX that matches the texts with a given {@link Cells#key}. It
 * lists the spellings of each letter, because ONNX does not compose accents, and its rules for case
 * are not Java's.
 */
final class KeyPattern {
  /** Matches the characters that {@link Cells#trim} drops. */
  static final String PADDING = "[\\x00-\\x20\\pZ\\x{FEFF}\\x{200B}]*";

  /** A letter with its accents, or a Korean syllable, in decomposed text. */
  private static final Pattern LETTER = Pattern.compile("(?s).[\\p{M}\\u1160-\\u11FF]*");

  /**
   * The parts of a letter are its base character and its accents. If it has more parts than this,
   * there are too many orderings to try.
   */
  private static final int MOST_PARTS = 4;

  /**
   * The inverse of {@link #fold}: maps a lower-case, decomposed text to the characters that fold to
   * it. For example, "a" maps to "A".
   */
  private static final Map<String, List<String>> SOURCES = sources();

  private KeyPattern() {}

  private static Map<String, List<String>> sources() {
    Map<String, List<String>> sources = new HashMap<>();
    // No Unicode character from U+30000 on has a case or a decomposition.
    for (int c = 0; c < 0x30000; c++) {
      String character = Character.toString(c);
      String folded = fold(character);
      if (!folded.equals(character)) {
        sources.computeIfAbsent(folded, unused -> new ArrayList<>()).add(character);
      }
    }
    // These two mappings depend on the neighbouring characters, so the loop above misses them.
    sources.put("ς", List.of("Σ"));
    sources.put("\n", List.of("\r", "\r\n"));
    return sources;
  }

  private static String fold(String text) {
    return Normalizer.normalize(text.toLowerCase(Locale.ROOT), Normalizer.Form.NFD);
  }

  static String of(String key) {
    String decomposed = Normalizer.normalize(key, Normalizer.Form.NFD);
    StringBuilder pattern = new StringBuilder();
    Matcher letter = LETTER.matcher(decomposed);
    while (letter.find()) {
      String before = decomposed.substring(0, letter.start());
      String after = decomposed.substring(letter.end());
      Set<String> spellings = new TreeSet<>();
      for (String whole : List.of(letter.group(), letter.group().toUpperCase(Locale.ROOT))) {
        spellings.add(whole);
        spellings.add(Normalizer.normalize(whole, Normalizer.Form.NFC));
      }
      if (letter.group().codePoints().count() <= MOST_PARTS) {
        spell("", "", letter.group(), spellings);
      }
      pattern.append(
          spellings.stream()
              .filter(spelling -> Cells.key(before + spelling + after).equals(key))
              .map(KeyPattern::literal)
              .collect(Collectors.joining("|", "(?:", ")")));
    }
    return pattern.toString();
  }

  /**
   * Adds every spelling of a letter: each ordering of its parts, with each way of composing
   * adjacent parts into one character.
   *
   * @param written the characters that are already fixed
   * @param joined the parts that make up the next character so far
   * @param rest the parts that are still to be placed
   */
  private static void spell(String written, String joined, String rest, Set<String> spellings) {
    if (joined.isEmpty() && rest.isEmpty()) {
      spellings.add(written);
    }
    if (joined.codePoints().count() == 1) {
      spell(written + joined, "", rest, spellings);
    }
    for (String character : SOURCES.getOrDefault(joined, List.of())) {
      spell(written + character, "", rest, spellings);
    }
    for (int at = 0; at < rest.length(); at = rest.offsetByCodePoints(at, 1)) {
      int next = rest.offsetByCodePoints(at, 1);
      spell(
          written,
          joined + rest.substring(at, next),
          rest.substring(0, at) + rest.substring(next),
          spellings);
    }
  }

  /** Returns a pattern that matches exactly this text. */
  static String literal(String text) {
    return text.codePoints()
        .mapToObj(c -> "\\x{" + Integer.toHexString(c) + "}")
        .collect(Collectors.joining());
  }
}
