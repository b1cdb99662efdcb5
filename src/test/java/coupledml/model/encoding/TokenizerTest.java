package coupledml.model.encoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TokenizerTest {
  private static List<String> terms(String text) {
    List<String> terms = new ArrayList<>();
    Tokenizer.terms(text, (buffer, from, to) -> terms.add(new String(buffer, from, to - from)));
    return terms;
  }

  @Test
  void scriptsWithSpacesGiveWordsAndPairs() {
    assertThat(terms("No  FEVER, 38°"))
        .containsExactly("no", "fever", "no fever", "38", "fever 38");
    assertThat(terms("Боль CAFE\u0301")).containsExactly("боль", "café", "боль café");
    assertThat(terms("तेज़ बुखार")).hasSize(3).contains("बुखार");
    assertThat(terms("a " + "k".repeat(41) + " b")).containsExactly("a", "b");
  }

  @Test
  void scriptsWithoutSpacesGiveRunsOfCharacters() {
    assertThat(terms("无发热。CT")).containsExactly("无", "无发", "发", "发热", "热", "ct");
    assertThat(terms("𠮷田")).containsExactly("𠮷", "𠮷田", "田");
    assertThat(terms("ปวด")).containsExactly("ป", "ปว", "ปวด", "ว", "วด", "ด");
  }

  @Test
  void weightsAreLogCountsTimesIdfOfUnitLength() {
    Vocabulary vocabulary =
        new Vocabulary(List.of("a", "a b", "b", "c"), new double[] {1, 2, 3, 4});
    double a = 1 + Math.log(3);
    double length = Math.sqrt(a * a + 4 + 9);
    assertThat(vocabulary.weigh("A a z a b").toArray())
        .containsExactly(new double[] {a / length, 2 / length, 3 / length, 0}, within(1e-12));
    assertThat(vocabulary.weigh("z").toArray()).containsOnly(0);
  }
}
