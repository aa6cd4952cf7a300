package wayside.node.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.springframework.web.util.HtmlUtils.htmlEscape;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import wayside.node.http.Url;
import wayside.node.https.SiteCa;

/** Fills in setup.html, whose marked parts are for a node with, or without, a site certificate. */
final class SetupPage {
  private final String template;

  SetupPage(@Nullable SiteCa ca) {
    String unwanted = ca == null ? "https" : "plain";
    String page =
        read()
            .replaceAll("(?s)<!--" + unwanted + "-->.*?<!--/" + unwanted + "-->", "")
            .replaceAll("<!--/?\\w+-->", "");
    if (ca != null) {
      String hosts =
          ca.hosts().stream().map(host -> "<li>" + htmlEscape(host) + "</li>").collect(joining());
      page = page.replace("{{hosts}}", hosts).replace("{{fingerprint}}", ca.rootFingerprint());
    }
    this.template = page;
  }

  String htmlFor(Url node) {
    return template
        .replace("{{proxy}}", htmlEscape("http://" + node.host() + ":" + node.port()))
        .replace("{{host}}", htmlEscape(node.host().replaceAll("[\\[\\]]", "")))
        .replace("{{port}}", Integer.toString(node.port()));
  }

  private static String read() {
    try {
      return new ClassPathResource("setup.html", SetupPage.class).getContentAsString(UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
