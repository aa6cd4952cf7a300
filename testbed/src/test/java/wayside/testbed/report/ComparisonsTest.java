package wayside.testbed.report;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import wayside.testbed.report.Comparison.Member;

class ComparisonsTest {
  @Test
  void aNumericKeyGivesALineForEachScheme() {
    assertThat(described("a cache=2KB", "a cache=512", "b cache=512", "b cache=2KB"))
        .containsExactly("cache [] a: 512 2KB | b: 512 2KB");
  }

  @Test
  void aGridGivesAPlotForEachHeldValue() {
    assertThat(described("a x=1 y=1", "a x=1 y=2", "a x=2 y=1", "a x=2 y=2"))
        .containsExactly(
            "x [y = 1] a: 1 2", "x [y = 2] a: 1 2", "y [x = 1] a: 1 2", "y [x = 2] a: 1 2");
  }

  @Test
  void oneKeyAtATimeGivesAPlotForEachKey() {
    assertThat(
            described("a x=1 y=5 p=lru", "a x=2 y=5 p=lru", "a x=1 y=6 p=lru", "a x=1 y=5 p=lfu"))
        .containsExactly(
            "x [y = 5] a, p = lru: 1 2",
            "y [x = 1] a, p = lru: 5 6",
            "bars [a, x = 1, y = 5] p = lru | p = lfu");
  }

  @Test
  void wordsAloneGiveBars() {
    assertThat(described("a cache=1KB", "b cache=1KB")).containsExactly("bars [] a | b");
    assertThat(described("a ttl=5", "a ttl=never"))
        .containsExactly("bars [a] ttl = 5 | ttl = never");
    assertThat(described("a")).containsExactly("bars [] a");
  }

  @Test
  void settingsWithNothingInCommonAreNamedInFull() {
    assertThat(described("a x=1 y=1", "b x=2 y=2"))
        .containsExactly("bars [] a, x = 1, y = 1 | b, x = 2, y = 2");
  }

  @Test
  void aSchemeKeepsItsStyleWhereAnotherIsMissing() {
    List<Comparison> found =
        comparisons("a x=1 y=1", "a x=2 y=1", "b x=1 y=1", "b x=2 y=1", "b x=1 y=2");
    assertThat(found.get(0).members()).extracting(Member::style).containsExactly(0, 1);
    assertThat(found.get(1).members()).extracting(Member::style).containsExactly(1);
  }

  @Test
  void moreSeriesThanStylesAreSplit() {
    assertThat(comparisons(IntStream.range(0, 20).mapToObj(i -> "s" + i).toArray(String[]::new)))
        .extracting(comparison -> comparison.members().size())
        .containsExactly(16, 4);
  }

  @Test
  void everySettingIsShownAndNoTwoMembersLookAlike() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      ExperimentResult experiment =
          Experiments.over(
              Stream.generate(() -> anySetting(random))
                  .limit(1 + random.nextInt(40))
                  .toArray(String[]::new));
      List<Summary> settings = Summary.of(experiment);
      List<Comparison> found = Comparisons.among(settings, experiment);
      assertThat(found.stream().flatMap(c -> c.settings().stream())).containsAll(settings);
      for (Comparison comparison : found) {
        assertThat(comparison.members()).extracting(Member::label).doesNotHaveDuplicates();
        assertThat(comparison.members())
            .extracting(Member::style)
            .doesNotHaveDuplicates()
            .allMatch(style -> style >= 0 && style < 16);
      }
    }
  }

  private static String anySetting(Random random) {
    return "s%s p=w%s x=%s".formatted(random.nextInt(7), random.nextInt(3), random.nextInt(3))
        + (random.nextBoolean() ? " y=" + random.nextInt(3) : "");
  }

  private static List<Comparison> comparisons(String... settings) {
    ExperimentResult experiment = Experiments.over(settings);
    return Comparisons.among(Summary.of(experiment), experiment);
  }

  private static Stream<String> described(String... settings) {
    return comparisons(settings).stream()
        .map(
            c ->
                c.members().stream()
                    .map(m -> m.label() + c.axis().map(key -> along(key, m)).orElse(""))
                    .collect(joining(" | ", c.axis().orElse("bars") + " " + c.held() + " ", "")));
  }

  private static String along(String key, Member member) {
    return member.settings().stream().map(s -> s.value(key)).collect(joining(" ", ": ", ""));
  }
}
