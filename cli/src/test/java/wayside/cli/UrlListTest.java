package wayside.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.http.Url;

class UrlListTest {
  private static final String[] CLEAN = {"http://h/a,b;c", "http://h/caf%C3%A9?x=1|2"};

  private final List<String> warnings = new ArrayList<>();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://h/a,b;c\nhttp://h/caf%C3%A9?x=1|2",
        "# mine\r\n\r\n  HTTP://H:80/a,b;c  # first\r\n,,\r\nhttp://h/café?x=1|2#top\r\n",
        "URL\r\"http://h/a,b;c\"\r\u00a0http://h/café?x=1|2\u200b\rhttp://h/a,b;c\r",
        "'http://h/a,b;c' a.deb 12 MD5Sum:00\n'http://h/café?x=1|2' b.deb 34 MD5Sum:11\n",
        "Title,Url\n\"two\nlines\",\"http://h/a,b;c\"\n\n,\n# note\n#2, http://h/café?x=1|2,\n",
        "\"url\";\"size\"\n\"http://h/a,b;c\";1,5\nhttp://h/café?x=1|2;2\n;\n",
        "n\tURL \n1\thttp://h/a,b;c\n2\thttp://h/café?x=1|2\n"
      })
  void readsListsAsPeopleWriteThem(String text) throws IOException {
    assertThat(read(text, UTF_8)).containsExactly(CLEAN);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsUnicodeWithAndWithoutAMark(Charset charset) throws IOException {
    String text = "http://h/a,b;c\r\nhttp://h/café?x=1|2\r\n";
    assertThat(read(text, charset)).containsExactly(CLEAN);
    assertThat(read("\uFEFF" + text, charset)).containsExactly(CLEAN);
  }

  @Test
  void titleIsSkippedWithAWarning() throws IOException {
    assertThat(read("Week 3\n\nname,url\nx,\"http://h/a b\"", UTF_8))
        .containsExactly("http://h/a%20b");
    assertThat(warnings).singleElement().asString().endsWith(":1: skipped as a title: 'Week 3'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          example.org/a~http://h/      | :1: 'example.org/a': the URL must begin with http://
          http://h/~~Week 4            | :3: 'Week 4': the URL must begin with http://
          http://h/~ftp://h/           | :2: 'ftp://h/': the URL must begin with http://
          http://h/a b                 | :1: 'http://h/a b' is more than a URL
          http://h/a,http://h/b        | :1: 'http://h/a,http://h/b' is more than a URL
          http://h/a;;                 | :1: 'http://h/a;;' is more than a URL
          "http://h/a","http://h/b"    | is more than a URL
          n,url~1,http://h/a~2,        | :3: this row has no URL
          T~n,url~~1,http://h/a,b      | :4: this row has more cells than the heading
          n,url~1,"http://h/a          | not valid CSV
          Just a title                 | it has no URL
          http://h/~http://h/café      | :2: this is not UTF-8 or UTF-16 text
          """)
  void lineThatIsUnclearIsNamed(String lines, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(lines.replace('~', '\n'), ISO_8859_1))
        .withMessageContaining(message);
  }

  private List<String> read(String text, Charset charset) throws IOException {
    Path file = Files.writeString(folder.resolve("urls.txt"), text, charset);
    return UrlList.read(file, warnings::add).stream().map(Url::toString).toList();
  }
}
