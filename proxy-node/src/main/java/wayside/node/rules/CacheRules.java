package wayside.node.rules;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import wayside.node.http.FieldNames;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.recipe.Recipes;
import wayside.node.recipe.UrlRule;
import wayside.node.rules.Storability.Refused;
import wayside.node.rules.Storability.Storable;

/** What a shared cache may store, and for how long (RFC 9111, sections 3 and 4.2). */
public final class CacheRules {
  /** A response with no stated lifetime gets this fraction of the time since it last changed. */
  private static final double HEURISTIC_FRACTION = 0.1;

  private static final long HEURISTIC_CAP_NANOS = Nanos.of(Duration.ofDays(1));

  private static final long MAX_BYTES_AFTER_HEAD = 256 << 10;

  /** Meant for one exchange, even where the response is for everyone. */
  private static final FieldNames NEVER_STORED = FieldNames.of("Age", "Authentication-Info");

  /** Without one of these, a client or peer would misread or misjudge the rest. */
  private static final List<String> INDISPENSABLE =
      List.of("Cache-Control", "CDN-Cache-Control", "Expires", "Vary", "Content-Encoding");

  private final CommonText commonText = new CommonText();
  private final boolean actsForOrigin;
  private final Recipes recipes;

  private CacheRules(boolean actsForOrigin, Recipes recipes) {
    this.actsForOrigin = actsForOrigin;
    this.recipes = recipes;
  }

  public static CacheRules forward() {
    return new CacheRules(false, Recipes.NONE);
  }

  /**
   * For the origin that this node stands in front of: CDN-Cache-Control applies (RFC 9213), and a
   * stated lifetime covers the response's cookies too.
   */
  public static CacheRules reverse() {
    return new CacheRules(true, Recipes.NONE);
  }

  /**
   * Lets the operator set the lifetime of a URL's 200 responses. That lifts no ban on storing them.
   * Only a recipe's artifacts and indexes overrule an origin that demands validation.
   */
  public CacheRules with(Recipes known) {
    return new CacheRules(actsForOrigin, known);
  }

  /** Whether a rule expects a file at the URL, and this is a page. */
  public boolean isPageInPlaceOfFile(RequestHead request, ResponseHead response) {
    return !recipes.ruleFor(request.url()).forRequest(request.fields()).isPlausible(response);
  }

  /**
   * Whether the body must not begin as HTML does. A digest tells more, so it needs no such look.
   */
  public boolean needsSniffing(Url url, ResponseHead whole) {
    UrlRule rule = recipes.ruleFor(url).forResponse(whole);
    return whole.status() == 200 && !rule.allowsHtml() && rule.digest() == null;
  }

  /**
   * Whether to fetch what a HEAD was answered with. Clients ask for a tag's manifest and for
   * optional files by HEAD alone, and offline only a stored GET can answer that.
   */
  public boolean wantsBodyAfterHead(Url url, ResponseHead answer) {
    UrlRule rule = recipes.ruleFor(url).forResponse(answer);
    long length = Syntax.number(String.valueOf(answer.fields().first("Content-Length")).trim());
    boolean small = answer.status() == 200 && length >= 0 && length <= MAX_BYTES_AFTER_HEAD;
    return isAbsence(rule, answer) || (rule.isIndex() && small && rule.isPlausible(answer));
  }

  /** Judges the origin's response to a request. */
  public Storability admit(RequestHead request, ResponseHead response, Timing timing) {
    return admit(request, response, timing, Cookies.arePersonalAfter(request));
  }

  private Storability admit(
      RequestHead request, ResponseHead response, Timing timing, boolean personalCookies) {
    UrlRule rule = recipes.ruleFor(request.url()).forResponse(response);
    ResponseHead dated = response.withFields(withVary(timing.dated(response.fields()), rule));
    Terms terms = termsOf(dated.fields());
    if (!request.method().equals("GET") && !isReusablePost(request, dated, terms)) {
      return Refused.METHOD;
    }
    if (isPageInPlaceOfFile(request, response)) {
      return Refused.NOT_THE_FILE;
    }
    // Some origins send a part of the body under status 200.
    if (request.fields().has("Range") && response.fields().has("Content-Range")) {
      return Refused.PARTIAL;
    }
    long ageNanos = timing.initialAgeNanos(response.fields());
    Storability verdict =
        judge(request.url(), rule, dated, terms, ageNanos, timing.responseNanos(), personalCookies);
    if (!(verdict instanceof Storable storable)) {
      return verdict;
    }
    if (RequestDirectives.of(request).noStore()) {
      return Refused.REQUEST_NO_STORE;
    }
    // The origin's word on a signature makes no page shareable that a cookie has also shaped.
    if (terms.directives().hasUnqualified("private")
        && !Credentials.in(request.fields()).equals(Fields.NONE)) {
      return Refused.PRIVATE;
    }
    boolean overruled = rule.isArtifact() && Freshness.forbidsStale(terms.directives());
    if (request.fields().has("Authorization")
        && (overruled || !isForEveryone(storable.stored(), terms))) {
      return Refused.AUTHORIZATION;
    }
    // The origin's own terms count here: an operator's lifetime cannot tell whose page it is.
    Freshness granted = Freshness.of(terms.directives(), originsLifetimeNanos(dated, terms));
    if (terms.isPublic() || granted.allowsUseWithoutValidation()) {
      return verdict;
    }
    Vary vary = storable.stored().vary();
    if (Cookies.mayHaveShaped(request, vary)) {
      return Refused.COOKIE;
    }
    if (!CustomFields.mayHaveShaped(request.fields(), vary)) {
      return verdict;
    }
    ResponseHead marked = dated.withFields(CustomFields.marked(dated.fields()));
    return judge(
        request.url(), rule, marked, terms, ageNanos, timing.responseNanos(), personalCookies);
  }

  /**
   * Judges anew, by these rules, a {@link StoredHead#head} that comes from a peer or the disk.
   *
   * @param ageNanos its age now, or {@link StoredHead#UNKNOWN_AGE}; a negative age is unknown too
   */
  public Storability restore(Url url, ResponseHead head, long ageNanos, long nowNanos) {
    long age = ageNanos < 0 ? StoredHead.UNKNOWN_AGE : ageNanos;
    return judge(
        url,
        recipes.ruleFor(url).forResponse(head),
        head,
        termsOf(head.fields()),
        age,
        nowNanos,
        false);
  }

  /** Whether a response with some of a stored body is meant for this request alone. */
  public boolean forbidsSharing(RequestHead request, ResponseHead part, Timing timing) {
    ResponseHead whole = new ResponseHead(200, "OK", ResponseHeads.ofAnyPart(part));
    return Statuses.isSuccess(part.status())
        && admit(request, whole, timing) instanceof Refused refused
        && (refused.isPersonal() || refused == Refused.PRIVATE || refused == Refused.NO_STORE);
  }

  /** Applies a response that {@link Validation#confirms} the stored one (section 3.2). */
  public Freshened freshen(
      RequestHead request, StoredHead stored, ResponseHead update, Timing timing) {
    Fields held = CustomFields.unmarked(stored.head().fields());
    // Some servers label every 304 as HTML, which would make the file look like a portal's page.
    boolean file = !recipes.ruleFor(request.url()).forResponse(stored.head()).allowsHtml();
    Fields news = file ? update.fields().without("Content-Type") : update.fields();
    ResponseHead head = stored.head().withFields(Validation.merge(held, timing.dated(news)));
    RequestHead asGet = new RequestHead("GET", request.url(), request.fields());
    // The stored lifetime says nothing of a cookie that was not there when it was stated.
    boolean personalCookies =
        Cookies.arePersonalAfter(asGet)
            || (Cookies.areSetBy(update.fields()) && termsOf(update.fields()).explicitNanos() <= 0);
    return new Freshened(head, admit(asGet, head, timing, personalCookies));
  }

  /**
   * A stored response after validation.
   *
   * @param head for the one client whose request was validated: it may set that client's cookies
   * @param storability for everyone else; the update may have changed Vary or forbidden storing
   */
  public record Freshened(ResponseHead head, Storability storability) {}

  /** The directives that bind this cache, and the lifetime that the origin gave it, or ABSENT. */
  private record Terms(Directives directives, long explicitNanos) {
    boolean isPublic() {
      return directives.hasWithoutArgument("public");
    }
  }

  /** RFC 9213, section 2.2: a valid targeted field displaces both Cache-Control and Expires. */
  private Terms termsOf(Fields fields) {
    Optional<Directives> targeted =
        actsForOrigin ? Directives.ofTargetedField(fields, "CDN-Cache-Control") : Optional.empty();
    Directives directives = targeted.orElseGet(() -> Directives.ofCacheControl(fields));
    return new Terms(
        directives, Freshness.explicitLifetimeNanos(directives, fields, targeted.isEmpty()));
  }

  private Storability judge(
      Url url,
      UrlRule rule,
      ResponseHead response,
      Terms terms,
      long ageNanos,
      long nowNanos,
      boolean personalCookies) {
    if (!rule.isPlausible(response)) {
      return Refused.NOT_THE_FILE;
    }
    boolean personal = CustomFields.isMarked(response.fields());
    boolean absence = !personal && isAbsence(rule, response);
    boolean byRecipe =
        absence || (!personal && response.status() == 200 && (rule.isArtifact() || rule.isIndex()));
    Refused ban = banOn(response.status(), terms.directives());
    // Servers put no-store on every error page, and this one only ever stands in for the origin.
    boolean errorPage = absence && ban == Refused.NO_STORE && !terms.directives().has("private");
    // The origin is asked about each use of a private copy.
    if (ban != null && !errorPage && !(ban == Refused.PRIVATE && url.isPrivate())) {
      return ban;
    }
    Fields fields = response.fields();
    Vary vary = Vary.of(fields);
    if (vary.matchesNothing()) {
      return Refused.VARY;
    }
    Fields shared = Syntax.without(HopByHopFields.remove(fields), terms.directives().fieldNames());
    for (String name : INDISPENSABLE) {
      if (!shared.has(name) && fields.has(name)) {
        return Refused.PRIVATE;
      }
    }
    if (absence) {
      // These are the error page's, and a 304 to them could hide a file that has since appeared.
      shared = shared.without("ETag").without("Last-Modified");
    }
    if (byRecipe) {
      shared = shared.without(Cookies.SETTERS::contains);
    } else if (Cookies.areSetBy(shared)) {
      if (terms.explicitNanos() <= 0 && !terms.isPublic()) {
        return Refused.SET_COOKIE;
      }
      if (personalCookies || url.isPrivate() || !replaysCookies(fields, terms)) {
        shared = shared.without(Cookies.SETTERS::contains);
      }
    }
    ResponseHead head =
        response.withFields(shared.without(NEVER_STORED::contains).map(commonText::share));
    if (byRecipe) {
      Freshness ruled =
          Freshness.byRecipe(terms.directives(), absence ? 0 : ruledNanos(rule, response));
      return new Storable(new StoredHead(head, vary, ruled, ageNanos, nowNanos));
    }
    Freshness freshness = Freshness.of(terms.directives(), lifetimeNanos(rule, response, terms));
    boolean permitted =
        terms.explicitNanos() != Nanos.ABSENT
            || terms.isPublic()
            || Statuses.isHeuristicallyCacheable(response.status());
    return permitted && (freshness.allowsUseWithoutValidation() || Validators.of(head).any())
        ? new Storable(new StoredHead(head, vary, freshness, ageNanos, nowNanos))
        : Refused.NOT_REUSABLE;
  }

  /** An operator can answer for the own origin's use of cookies, but not for the whole web's. */
  private boolean replaysCookies(Fields fields, Terms terms) {
    return actsForOrigin
        && terms.explicitNanos() > 0
        && !terms.directives().hasUnqualified("no-cache")
        && !Cookies.areReservedBy(fields);
  }

  private static @Nullable Refused banOn(int status, Directives directives) {
    if (status == 206) {
      return Refused.PARTIAL;
    }
    if (!Statuses.describesResource(status)) {
      return Refused.STATUS;
    }
    if (directives.has("must-understand") && !Statuses.isUnderstood(status)) {
      return Refused.NOT_UNDERSTOOD;
    }
    // Section 5.2.2.3: beside must-understand, no-store is meant for caches that do not.
    if (directives.has("no-store") && !directives.hasWithoutArgument("must-understand")) {
      return Refused.NO_STORE;
    }
    return directives.hasUnqualified("private") ? Refused.PRIVATE : null;
  }

  private static long originsLifetimeNanos(ResponseHead response, Terms terms) {
    if (terms.explicitNanos() != Nanos.ABSENT) {
      return terms.explicitNanos();
    }
    long unchangedNanos = Freshness.between(response.fields(), "Last-Modified", "Date");
    return Math.min(Math.round(unchangedNanos * HEURISTIC_FRACTION), HEURISTIC_CAP_NANOS);
  }

  private static long lifetimeNanos(UrlRule rule, ResponseHead response, Terms terms) {
    long lifetime = originsLifetimeNanos(response, terms);
    if (rule.lifetime() == null
        || response.status() != 200
        || CustomFields.isMarked(response.fields())) {
      return lifetime;
    }
    long ruled = ruledNanos(rule, response);
    return Freshness.forbidsStale(terms.directives()) ? Math.min(ruled, lifetime) : ruled;
  }

  /** An empty file is more often a mirror's fault than the truth, so it is asked about again. */
  private static long ruledNanos(UrlRule rule, ResponseHead response) {
    Duration lifetime = rule.lifetime();
    boolean doubtful =
        !rule.allowsHtml()
            && rule.digest() == null
            && "0".equals(response.fields().first("Content-Length"));
    return lifetime == null || doubtful ? 0 : Nanos.of(lifetime);
  }

  /** Clients try for files that a repository need not have, and give up on any other error. */
  private static boolean isAbsence(UrlRule rule, ResponseHead response) {
    return (response.status() == 404 || response.status() == 410)
        && (rule.isArtifact() || rule.isIndex());
  }

  /** It goes into the stored head, so that a peer with no recipe tells the variants apart too. */
  private static Fields withVary(Fields response, UrlRule rule) {
    Fields fields = response;
    for (String name : rule.vary()) {
      if (!Vary.of(fields).names().contains(Syntax.lowerCase(name))) {
        fields = fields.plus("Vary", name);
      }
    }
    return fields;
  }

  /** RFC 9110, section 9.3.3. */
  private static boolean isReusablePost(RequestHead request, ResponseHead response, Terms terms) {
    return request.method().equals("POST")
        && response.status() == 200
        && terms.explicitNanos() > 0
        && References.sameOrigin(request.url(), response.fields().first("Content-Location"))
            .filter(request.url()::equals)
            .isPresent();
  }

  /**
   * Section 3.5. Cache-Control must agree even where a targeted field displaces it, because a peer
   * that goes by Cache-Control cannot know of the credentials. And a response that is never fresh
   * is the origin's way to check everyone's, which serving it offline would defeat.
   */
  private static boolean isForEveryone(StoredHead stored, Terms terms) {
    return stored.lifetimeNanos() > 0
        && terms.explicitNanos() != 0
        && allowsSharing(terms.directives())
        && allowsSharing(Directives.ofCacheControl(stored.head().fields()));
  }

  private static boolean allowsSharing(Directives directives) {
    return directives.hasWithoutArgument("public")
        || directives.hasWithoutArgument("must-revalidate")
        || directives.nanos("s-maxage") != Nanos.ABSENT;
  }
}
