package wayside.node.uplink;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.rules.HttpDate;
import wayside.node.rules.References;
import wayside.node.rules.Substitutes;

/**
 * One answer over plain HTTP, reduced to what could show that a captive portal gave it.
 *
 * @param fileName the last segment of the path; empty for a folder or its index page
 * @param likenesses what it could have in common with other sites' answers; none for most
 * @param location where it redirects to, without the query
 * @param forFile whether the URL is known to be a file, and no page
 * @param stored tells the good copy that is held of the URL from other documents, if there is one
 */
record Sighting(
    String site,
    String fileName,
    List<Likeness> likenesses,
    @Nullable Url location,
    boolean forFile,
    @Nullable String stored) {
  enum Kind {
    /** Status 511, which only a portal sends. */
    LOGIN_REQUIRED,
    REDIRECT,
    /** A page with a stated length, whose body is compared too. */
    SIZED_PAGE,
    /** A page of unknown or great length, known by its validators. */
    DATED_PAGE,
    /** Any page where a file was asked for, since a portal's may differ each time. */
    PAGE_FOR_FILE
  }

  /** Answers are alike if they have an equal one of these. */
  record Likeness(Kind kind, DocumentId of) {}

  static final Likeness PAGE_FOR_FILE = likeness(Kind.PAGE_FOR_FILE, "");

  private static final int MAX_PAGE_BYTES = 64 * 1024;

  /** Many sites answer with "OK", "{}" or nothing. */
  private static final int MIN_PAGE_BYTES = 16;

  private static final int MAX_TEXT = 200;

  /** A page that is made for each request is dated now, like every other such page. */
  private static final Duration SETTLED = Duration.ofMinutes(1);

  private static final Pattern FILE =
      Pattern.compile(
          "(?:in)?release|.*\\.(?:[ud]?deb|rpm|apk|[gx]z|bz2|zst|zip|tar|tgz|jar|pom|whl|iso|img|bin|exe|msi|cab|js|css|json|png|jpe?g|gif|webp|woff2?|mp[34]|m4s|m3u8|pdf)");

  /** The stored head is that of the node's copy of the URL, if it has one. */
  static Sighting of(Url url, ResponseHead answer, @Nullable ResponseHead stored) {
    boolean good = stored != null && stored.status() == 200;
    String name = fileNameOf(url);
    boolean forFile =
        FILE.matcher(name).matches()
            || (stored != null
                && good
                && stored.fields().has("Content-Type")
                && !Substitutes.isPage(stored));
    Url location = locationOf(url, answer);
    List<Likeness> likenesses = new ArrayList<>(2);
    if (answer.status() == 511) {
      likenesses.add(likeness(Kind.LOGIN_REQUIRED, ""));
    } else if (location != null) {
      // A redirector sends each file to its own name on a mirror.
      if (name.isEmpty() || !name.equals(fileNameOf(location))) {
        likenesses.add(
            likeness(
                Kind.REDIRECT,
                location.hasSameOrigin(url) ? location.target() : location.toString()));
      }
    } else if (Substitutes.isPage(answer)) {
      addPage(answer.fields(), likenesses);
      if (forFile) {
        likenesses.add(PAGE_FOR_FILE);
      }
    }
    String identity =
        stored != null && good
            ? Substitutes.fingerprintOf(stored) + " " + stored.fields().first("Content-Length")
            : null;
    return new Sighting(Outages.siteOf(url), name, likenesses, location, forFile, identity);
  }

  /** Whether the URL is that of the place to which this answer sends people, or on its site. */
  boolean leadsTo(Url url) {
    return location != null
        && Outages.siteOf(location).equals(Outages.siteOf(url))
        && (!site.equals(Outages.siteOf(url)) || withoutQuery(url).equals(location));
  }

  private static void addPage(Fields fields, List<Likeness> likenesses) {
    String stated = String.valueOf(fields.first("Content-Length"));
    long length = stated.matches("\\d{1,18}") ? Long.parseLong(stated) : Long.MAX_VALUE;
    if (length <= MAX_PAGE_BYTES) {
      if (length >= MIN_PAGE_BYTES) {
        likenesses.add(likeness(Kind.SIZED_PAGE, stated));
      }
      return;
    }
    Instant modified = dateIn(fields, "Last-Modified");
    Instant sent = dateIn(fields, "Date");
    if (modified != null && (sent == null || modified.plus(SETTLED).isBefore(sent))) {
      likenesses.add(
          likeness(
              Kind.DATED_PAGE,
              modified + " " + stated + fields.first("ETag") + fields.first("Server")));
    }
  }

  private static @Nullable Instant dateIn(Fields fields, String name) {
    return HttpDate.parse(String.valueOf(fields.first(name))).orElse(null);
  }

  private static @Nullable Url locationOf(Url url, ResponseHead answer) {
    return Substitutes.isRedirect(answer)
        ? References.resolved(url, answer.fields().first("Location"))
            .map(Sighting::withoutQuery)
            .orElse(null)
        : null;
  }

  private static Url withoutQuery(Url url) {
    return url.withTarget(shortened(url.target().split("[?;]", 2)[0]));
  }

  private static String fileNameOf(Url url) {
    String path = url.target().split("\\?", 2)[0];
    String name = path.substring(path.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
    return name.startsWith("index.htm") ? "" : shortened(name);
  }

  private static String shortened(String text) {
    return text.substring(0, Math.min(text.length(), MAX_TEXT));
  }

  private static Likeness likeness(Kind kind, String text) {
    return new Likeness(kind, DocumentId.of(text));
  }
}
