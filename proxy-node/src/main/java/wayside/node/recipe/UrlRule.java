package wayside.node.recipe;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;

/** What a recipe or a lifetime rule says of one URL. */
public final class UrlRule {
  public static final UrlRule NONE = new UrlRule(Terms.of(Kind.UNRULED, null, true), null);

  static final Duration IMMUTABLE_LIFETIME = Duration.ofDays(365);

  enum Kind {
    /** The origin's own lifetime counts. */
    UNRULED,
    TIMED,
    /** From --lifetime, where a broad pattern may take in pages that are made for one user. */
    IMMUTABLE_BY_PATTERN,
    /** From --lifetime apt, which stores nothing that was fetched with credentials. */
    IMMUTABLE_BY_LIFETIME,
    IMMUTABLE,
    INDEX
  }

  /**
   * A rule, apart from the URL that it is applied to.
   *
   * @param html whether the file may be an HTML page
   * @param types if there are any, the rule is only for responses of these media types
   * @param vary request fields that choose the response, whether or not the origin says so
   * @param offlineFields those of the empty 200 that answers while the origin is out of reach
   */
  record Terms(
      Kind kind,
      @Nullable Duration lifetime,
      boolean html,
      List<String> types,
      List<String> vary,
      boolean followsRedirects,
      List<String> redirectFields,
      @Nullable Fields offlineFields) {
    static Terms of(Kind kind, @Nullable Duration lifetime, boolean html) {
      return new Terms(kind, lifetime, html, List.of(), List.of(), false, List.of(), null);
    }

    Terms asLifetime() {
      Kind plain = kind == Kind.IMMUTABLE ? Kind.IMMUTABLE_BY_LIFETIME : kind;
      return new Terms(plain, lifetime, html, types, vary, false, List.of(), offlineFields);
    }
  }

  private final Terms terms;
  private final @Nullable ContentDigest digest;

  UrlRule(Terms terms, @Nullable ContentDigest digest) {
    this.terms = terms;
    this.digest = digest;
  }

  /** Whether the content never changes, by a recipe or by a lifetime rule. */
  public boolean immutable() {
    return isArtifact() || terms.kind == Kind.IMMUTABLE_BY_PATTERN;
  }

  /** Whether a recipe knows the URL for a published file, which no reload or cookie can change. */
  public boolean isArtifact() {
    return terms.kind == Kind.IMMUTABLE || terms.kind == Kind.IMMUTABLE_BY_LIFETIME;
  }

  /** Whether what needed credentials is stored too, for the clients that the origin accepts. */
  public boolean keepsPrivateCopies() {
    return terms.kind == Kind.IMMUTABLE || terms.followsRedirects;
  }

  /**
   * Whether a copy is validated at each use while the origin answers, and used while it does not.
   */
  public boolean isIndex() {
    return terms.kind == Kind.INDEX;
  }

  /** Zero for always validated, and null if the origin's own counts. */
  public @Nullable Duration lifetime() {
    return terms.lifetime;
  }

  public @Nullable ContentDigest digest() {
    return digest;
  }

  public boolean followsRedirects() {
    return terms.followsRedirects;
  }

  /** The fields of a followed redirect that clients need on the final response. */
  public List<String> redirectFields() {
    return terms.redirectFields;
  }

  /** The request fields that choose the response, even if the origin does not say so. */
  public List<String> vary() {
    return terms.vary;
  }

  /** The fields of an empty 200 that answers while the origin is out of reach; null for none. */
  public @Nullable Fields offlineFields() {
    return terms.offlineFields;
  }

  /** Whether the file may be an HTML page. If not, a page is a portal's or an error's. */
  public boolean allowsHtml() {
    return terms.html;
  }

  /** False for a success that cannot be the file. Other statuses do not claim to be it. */
  public boolean isPlausible(ResponseHead response) {
    if (terms.html || response.status() / 100 != 2) {
      return true;
    }
    String type = mediaTypeOf(response);
    return !type.equals("text/html") && !type.equals("application/xhtml+xml");
  }

  /** This rule, or none if it is only for types that the request does not name. */
  public UrlRule forRequest(Fields request) {
    if (terms.types.isEmpty()) {
      return this;
    }
    String accept = String.valueOf(request.joined("Accept")).toLowerCase(Locale.ROOT);
    return terms.types.stream().anyMatch(accept::contains) ? this : NONE;
  }

  /** This rule, or none if it is only for responses of other types. */
  public UrlRule forResponse(ResponseHead response) {
    return terms.types.isEmpty() || terms.types.contains(mediaTypeOf(response)) ? this : NONE;
  }

  private static String mediaTypeOf(ResponseHead response) {
    String type = response.fields().first("Content-Type");
    return type == null ? "" : type.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
  }
}
