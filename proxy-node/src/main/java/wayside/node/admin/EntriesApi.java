package wayside.node.admin;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;
import wayside.node.http.Redaction;
import wayside.node.http.Url;
import wayside.node.purge.Purges;
import wayside.node.recipe.Recipes;
import wayside.node.store.DocumentListing;
import wayside.node.store.Purge;

/** Lists and purges what a node holds. */
public final class EntriesApi {
  private static final Logger LOG = LoggerFactory.getLogger(EntriesApi.class);
  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_LIMIT = 1_000;
  private static final int MAX_SCANS = 4;
  private static final Duration SCAN_TIME = Duration.ofSeconds(60);

  private record PageView(List<EntryView> entries, @Nullable String next) {}

  private record EntryView(
      String url,
      String id,
      long sizeBytes,
      long heldBytes,
      @Nullable Long ageSeconds,
      @Nullable Long freshSeconds,
      String tier) {}

  private final Semaphore scans = new Semaphore(MAX_SCANS);
  private final DocumentListing inventory;
  private final Purges purges;
  private final Recipes recipes;

  public EntriesApi(DocumentListing inventory, Purges purges, Recipes recipes) {
    this.recipes = recipes;
    this.inventory = inventory;
    this.purges = purges;
  }

  Mono<ServerResponse> list(ServerRequest request) {
    QueryParameters query =
        QueryParameters.of(request, "url", "prefix", "contains", "limit", "after");
    Purge selection = query.selection(recipes).orElse(Purge.EVERYTHING);
    DocumentId after = query.get("after").map(DocumentId::parse).orElse(null);
    int limit = query.get("limit").map(EntriesApi::limit).orElse(DEFAULT_LIMIT);
    Predicate<Url> wanted = query.get("contains").map(EntriesApi::containing).orElse(url -> true);
    Mono<ServerResponse> page =
        inventory
            .page(selection, wanted, after, limit)
            .map(EntriesApi::viewOf)
            .flatMap(AdminJson::ok)
            .timeout(
                SCAN_TIME, AdminJson.problem(503, "the disk is busy or being indexed; try again"));
    if (selection instanceof Purge.Resource) {
      return page;
    }
    if (!scans.tryAcquire()) {
      return AdminJson.problem(503, MAX_SCANS + " listings are under way; try again");
    }
    return page.doFinally(end -> scans.release());
  }

  Mono<ServerResponse> purge(ServerRequest request) {
    QueryParameters query = QueryParameters.of(request, "url", "prefix", "all");
    Purge purge =
        query
            .selection(recipes)
            .orElseThrow(() -> new IllegalArgumentException("give url, prefix or all=true"));
    Mono<Purges.Outcome> outcome = purges.order(purge);
    Url url = query.url("url").orElse(null);
    if (url != null && !url.isPrivate() && !recipes.isEmpty()) {
      Purge privateCopy = Purge.of(recipes.identityOf(url).asPrivate());
      outcome = outcome.zipWith(purges.order(privateCopy), Purges.Outcome::then);
    }
    query.values().forEach((name, value) -> LOG.info("Purging {}={}", name, Redaction.of(value)));
    return outcome.flatMap(AdminJson::ok);
  }

  private static Predicate<Url> containing(String text) {
    // As in a URL parameter, a space is a plus sign that was not escaped.
    String sought = text.replace(' ', '+').toLowerCase(Locale.ROOT);
    return url -> UrlText.asTyped(Redaction.listed(url)).toLowerCase(Locale.ROOT).contains(sought);
  }

  private static int limit(String text) {
    int limit = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : 0;
    if (limit < 1 || limit > MAX_LIMIT) {
      throw new IllegalArgumentException("'limit' is from 1 to " + MAX_LIMIT);
    }
    return limit;
  }

  private static PageView viewOf(DocumentListing.Page page) {
    return new PageView(
        page.items().stream().map(EntriesApi::viewOf).toList(),
        Objects.toString(page.next(), null));
  }

  private static EntryView viewOf(DocumentListing.Item item) {
    return new EntryView(
        UrlText.asTyped(Redaction.listed(item.url())),
        item.id().toString(),
        item.sizeBytes(),
        item.heldBytes(),
        item.ageSeconds(),
        item.freshSeconds(),
        item.tier().name().toLowerCase(Locale.ROOT));
  }
}
