package wayside.cli;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.node.http.Fields;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.rules.References;

/** Fetches URLs through a node, and finds out which of them it has kept. */
record Prefetch(RemoteNode node, Fields fields) {
  private static final int MAX_REDIRECTS = 5;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final Pattern REFUSAL = Pattern.compile("fwd-status=\\d+; detail=([\\w-]+)$");
  private static final Pattern OWN_ERROR = Pattern.compile("error=(\\w+)");

  /**
   * What became of one URL.
   *
   * @param status 0 if no response came
   */
  record Result(Url url, int status, long bytes, boolean stored, String words) {}

  /** One request and its end: a whole response, a broken one or none. */
  private record Attempt(
      Url url, int redirects, @Nullable ResponseHead head, long bytes, @Nullable String failure) {
    @Nullable Url location() {
      return head == null || !REDIRECTS.contains(head.status())
          ? null
          : References.resolved(url, head.fields().first("Location")).orElse(null);
    }
  }

  /** In the order of the list. What is held is asked last, since one URL can push out another. */
  List<Result> run(List<Url> urls, int parallel, LongConsumer progress) {
    Map<Url, List<Attempt>> chains = new ConcurrentHashMap<>();
    Flux.fromIterable(urls)
        .flatMap(url -> chainFrom(url).doOnNext(chain -> chains.put(url, chain)), parallel)
        .doOnNext(chain -> progress.accept(chains.size()))
        .blockLast();
    return urls.stream().map(chains::get).flatMap(List::stream).map(this::judge).toList();
  }

  private Mono<List<Attempt>> chainFrom(Url listed) {
    return attempt(listed, fields, 0).expand(last -> follow(listed, last)).collectList();
  }

  private Mono<Attempt> follow(Url listed, Attempt last) {
    Url next = last.location();
    if (next == null || last.redirects() == MAX_REDIRECTS) {
      return Mono.empty();
    }
    // Credentials are only for the server that they were given for.
    Fields sent =
        next.hasSameOrigin(listed) ? fields : fields.without("Authorization").without("Cookie");
    return attempt(next, sent, last.redirects() + 1);
  }

  private Mono<Attempt> attempt(Url url, Fields sent, int redirects) {
    return node.get(url, sent)
        .flatMap(response -> drain(url, redirects, response))
        .onErrorResume(
            failure -> Mono.just(new Attempt(url, redirects, null, 0, failure.getMessage())));
  }

  private static Mono<Attempt> drain(Url url, int redirects, Response response) {
    AtomicLong bytes = new AtomicLong();
    return response
        .body()
        .chunks()
        .doOnNext(chunk -> bytes.addAndGet(chunk.length))
        .then(Mono.just(true))
        .onErrorReturn(false)
        .map(
            whole ->
                new Attempt(
                    url,
                    redirects,
                    response.head(),
                    bytes.get(),
                    whole ? null : "the transfer broke off"));
  }

  private Result judge(Attempt attempt) {
    ResponseHead head = attempt.head();
    String fault =
        head == null || attempt.failure() != null
            ? "failed: " + attempt.failure()
            : faultOf(attempt, head);
    String vary = head == null ? null : head.fields().joined("Vary");
    return new Result(
        attempt.url(),
        head == null ? 0 : head.status(),
        attempt.bytes(),
        fault == null,
        Objects.requireNonNullElse(fault, vary == null ? "stored" : "stored, varies by " + vary));
  }

  private @Nullable String faultOf(Attempt attempt, ResponseHead head) {
    if (head.status() >= 400) {
      Matcher own = OWN_ERROR.matcher(String.valueOf(head.fields().joined("Proxy-Status")));
      return "failed: " + (own.find() ? own.group(1) : "the origin answered " + head.status());
    }
    if (attempt.location() != null && attempt.redirects() == MAX_REDIRECTS) {
      return "failed: too many redirects";
    }
    Matcher refusal = REFUSAL.matcher(String.valueOf(head.fields().joined("Cache-Status")));
    if (refusal.find()) {
      return "not stored: " + refusal.group(1);
    }
    return node.holds(attempt.url()) ? null : "not stored: no room";
  }
}
