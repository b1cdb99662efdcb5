package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.encoding.Tokenizer;
import coupledml.model.encoding.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Emoji are terms of a text, and change nothing for a vocabulary that lists none. */
class EmojiTest {
  private static List<String> terms(String text) {
    List<String> terms = new ArrayList<>();
    Tokenizer.terms(text, (buffer, from, to) -> terms.add(new String(buffer, from, to - from)));
    return terms;
  }

  @Test
  void eachEmojiIsATermWithoutItsSkinToneOrVariationSelector() {
    assertThat(terms("Nice👍🏽👍 ❤\uFE0F🇳🇴🇸🇪⭐ box"))
        .containsExactly("nice", "👍", "👍", "❤", "🇳🇴", "🇸🇪", "⭐", "box", "nice box");
  }

  @Test
  void aVocabularyWithoutEmojiWeighsThemAsSpaces() {
    Vocabulary stored =
        new Vocabulary(List.of("box", "late", "late box", "東京"), new double[] {1, 2, 3, 4});
    assertThat(stored.weigh("late😡box🇯🇵東👍京").toArray())
        .containsExactly(stored.weigh("late box 東 京").toArray())
        .containsExactly(1 / Math.sqrt(14), 2 / Math.sqrt(14), 3 / Math.sqrt(14), 0);
  }

  @Test
  void anEncoderListsEmojiOnlyWithExpand() {
    String review = "concat('box ', IF(id % 2 = 0, '👍', '😡')) AS review";
    assertThat(Fitted.of(true, Set.of(), Set.of("review"), review).encoding().slotNames())
        .containsExactly("review: box", "review: 👍", "review: 😡");
    assertThat(Fitted.of(false, Set.of(), Set.of("review"), review).encoding().slotNames())
        .containsExactly("review: box");
  }
}
