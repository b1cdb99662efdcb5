package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.encoding.Vocabulary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TextSampleTest {
  private static Vocabulary vocabulary(List<String> texts, int parts) {
    List<TextSample> samples = Stream.generate(TextSample::new).limit(parts).toList();
    for (int i = 0; i < texts.size(); i++) {
      samples.get(i % parts).add(texts.get(i));
    }
    return samples.stream().reduce(TextSample::merge).orElseThrow().vocabulary(true);
  }

  @Test
  void aTableLargerThanTheSampleGivesOneBoundedVocabularyInAnyOrder() {
    Random random = new Random(0);
    List<String> texts =
        new ArrayList<>(
            Stream.generate(() -> "all " + random.nextInt(25_000) + " " + random.nextInt(25_000))
                .limit(70_000)
                .toList());
    Vocabulary whole = vocabulary(texts, 1);
    Collections.shuffle(texts, random);
    Vocabulary merged = vocabulary(texts, 7);
    assertThat(whole.terms()).hasSize(20_000).contains("all").isEqualTo(merged.terms());
    String text = String.join(" ", whole.terms());
    assertThat(merged.weigh(text).values()).isEqualTo(whole.weigh(text).values());
  }
}
