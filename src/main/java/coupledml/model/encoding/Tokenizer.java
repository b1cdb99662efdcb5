package coupledml.model.encoding;

import java.text.Normalizer;

/**
 * Splits a text into lower-case terms, which are words and pairs of adjacent words. Scripts without
 * spaces give character n-grams: up to two characters for Chinese and Japanese, and up to three for
 * Thai, Lao, Khmer and Burmese. Saved models depend on these rules, so they must never change.
 *
 * <p>Each emoji is a term too. An emoji is never part of a pair of words, and the words on either
 * side of it still form a pair. So the other terms are the same as if the emoji had been removed
 * from the text.
 */
public final class Tokenizer {
  /** A longer word is ignored, since it is probably a key, a link or encoded data. */
  private static final int LONGEST_WORD = 40;

  private static final int SEPARATOR = 0;
  private static final int WORD = 1;
  // The value of each of these two kinds is also the length of its longest character n-gram.
  private static final int IDEOGRAPH = 2;
  private static final int UNSPACED_LETTER = 3;

  /** Receives each term as a range of a buffer, which avoids creating a string for each. */
  public interface Sink {
    void accept(char[] buffer, int from, int to);
  }

  private Tokenizer() {}

  /** Passes each term of the text to {@code sink}, in lower case and once for each occurrence. */
  public static void terms(String raw, Sink sink) {
    String text = isAscii(raw) ? raw : Normalizer.normalize(raw, Normalizer.Form.NFKC);
    // Copy the words into a buffer with one space between them, so that a pair of words is also a
    // contiguous range.
    char[] buffer = new char[2 * text.length() + 2];
    int end = 0;
    int start = 0;
    int previousWord = -1;
    int run = SEPARATOR;
    for (int i = 0; i <= text.length(); ) {
      int point = i < text.length() ? text.codePointAt(i) : ' ';
      i += Character.charCount(point);
      int kind = kindOf(point, run);
      if (kind != run && run != SEPARATOR) {
        boolean isWord = run == WORD && end - start <= LONGEST_WORD;
        if (isWord) {
          sink.accept(buffer, start, end);
          if (previousWord >= 0) {
            sink.accept(buffer, previousWord, end);
          }
        } else if (run != WORD) {
          grams(buffer, start, end, run, sink);
        }
        previousWord = isWord ? start : -1;
        buffer[end++] = ' ';
        start = end;
      }
      run = kind;
      if (kind != SEPARATOR) {
        end += Character.toChars(Character.toLowerCase(point), buffer, end);
      } else if (isEmoji(point)) {
        int from = i - Character.charCount(point);
        // A country's flag is a pair of regional indicators.
        if (isRegionalIndicator(point)
            && i < text.length()
            && isRegionalIndicator(text.codePointAt(i))) {
          i += 2;
        }
        sink.accept(text.substring(from, i).toCharArray(), 0, i - from);
      }
    }
  }

  /**
   * Whether a character is in Unicode's blocks of pictographs, symbols and dingbats, and is not a
   * skin tone. Fixed ranges give the same terms on every version of Java.
   */
  public static boolean isEmoji(int point) {
    return (point >= 0x2300 && point <= 0x23FF)
        || (point >= 0x2600 && point <= 0x27BF)
        || (point >= 0x2B00 && point <= 0x2BFF)
        || (point >= 0x1F000 && point <= 0x1F3FA)
        || (point >= 0x1F400 && point <= 0x1FAFF);
  }

  private static boolean isRegionalIndicator(int point) {
    return point >= 0x1F1E6 && point <= 0x1F1FF;
  }

  /**
   * Estimates the number of words that a reader would count. Each space-separated piece with a
   * letter counts as one, so a key or an e-mail address is one word. Each emoji counts as one, and
   * so does every few characters of a script without spaces.
   */
  public static double words(String text) {
    double words = 0;
    boolean counted = false;
    for (int i = 0; i < text.length(); ) {
      int point = text.codePointAt(i);
      i += Character.charCount(point);
      int kind = kindOf(point, SEPARATOR);
      if (kind > WORD) {
        words += 1.0 / kind;
      } else if (isEmoji(point)) {
        words++;
      } else if (Character.isWhitespace(point) || Character.isSpaceChar(point)) {
        counted = false;
      } else if (!counted && Character.isLetter(point)) {
        counted = true;
        words++;
      }
    }
    return words;
  }

  private static void grams(char[] buffer, int from, int to, int longest, Sink sink) {
    for (int start = from; start < to; start = next(buffer, start)) {
      for (int size = 0, end = start; size < longest && end < to; size++) {
        end = next(buffer, end);
        sink.accept(buffer, start, end);
      }
    }
  }

  private static int next(char[] buffer, int at) {
    return at + (Character.isHighSurrogate(buffer[at]) ? 2 : 1);
  }

  private static int kindOf(int point, int run) {
    if (!Character.isLetterOrDigit(point)) {
      // Accents and vowel signs belong to the letter before them.
      return point > 0x7F && isMark(point) ? run : SEPARATOR;
    } else if (point < 0x0E00) {
      return WORD;
    } else if (point <= 0x0EFF // Thai and Lao
        || (point >= 0x1000 && point <= 0x109F) // Myanmar
        || (point >= 0x1780 && point <= 0x17FF)) { // Khmer
      return UNSPACED_LETTER;
    }
    boolean kana = point >= 0x3005 && point <= 0x30FF;
    return kana || Character.isIdeographic(point) ? IDEOGRAPH : WORD;
  }

  private static boolean isMark(int point) {
    int type = Character.getType(point);
    return type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7F) {
        return false;
      }
    }
    return true;
  }
}
