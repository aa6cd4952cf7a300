package wayside.testbed.report.publish;

import static wayside.testbed.report.plot.Markup.escape;

import java.util.List;
import wayside.testbed.report.plot.Figure;
import wayside.testbed.text.TextFiles;

/** An HTML page that needs no other file and no network. Whatever it is given is shown as text. */
public final class Page {
  private final String title;
  private final String lead;
  private final StringBuilder facts = new StringBuilder();
  private final StringBuilder contents = new StringBuilder();
  private final StringBuilder body = new StringBuilder();
  private int sections;

  public Page(String title, String lead) {
    this.title = title;
    this.lead = lead;
  }

  /** Adds to the short facts under the title. */
  public Page fact(String name, String value) {
    facts.append("<div><dt>%s</dt><dd>%s</dd></div>".formatted(escape(name), escape(value)));
    return this;
  }

  public Page section(String heading) {
    sections++;
    contents.append("<a href=\"#section-%s\">%s</a>".formatted(sections, escape(heading)));
    return add("<h2 id=\"section-%s\">%s</h2>".formatted(sections, escape(heading)));
  }

  public Page subheading(String heading) {
    return add("<h3>" + escape(heading) + "</h3>");
  }

  public Page paragraph(String text) {
    return add("<p>" + escape(text) + "</p>");
  }

  /** A paragraph that the reader should not miss. */
  public Page note(String text) {
    return add("<p class=\"note\">" + escape(text) + "</p>");
  }

  public Page code(String text) {
    return add("<pre tabindex=\"0\">\n" + escape(text) + "</pre>");
  }

  public Page table(Table table) {
    return add("<div class=\"scroll\" tabindex=\"0\">\n" + table.html() + "</div>");
  }

  public Page figures(List<Figure> figures) {
    add("<div class=\"figures\">");
    for (Figure figure : figures) {
      add(
          "<figure><figcaption>%s<small>%s</small></figcaption>\n%s</figure>"
              .formatted(escape(figure.caption()), escape(Folder.pathOf(figure)), figure.svg()));
    }
    return add("</div>");
  }

  public String html() {
    String styleSheet = TextFiles.resource(Page.class, "page.css");
    return """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>%1$s · Wayside</title>
        <style>
        %2$s</style>
        </head>
        <body>
        <header>
        <h1>%1$s</h1>
        <p class="lead">%3$s</p>
        <dl>%4$s</dl>
        <nav>%5$s</nav>
        </header>
        <main>
        %6$s</main>
        </body>
        </html>
        """
        .formatted(escape(title), styleSheet, escape(lead), facts, contents, body);
  }

  private Page add(String html) {
    body.append(html).append('\n');
    return this;
  }
}
