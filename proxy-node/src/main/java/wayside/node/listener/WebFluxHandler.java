package wayside.node.listener;

import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.codec.ByteArrayEncoder;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpCookie;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.http.server.reactive.AbstractServerHttpRequest;
import org.springframework.http.server.reactive.AbstractServerHttpResponse;
import org.springframework.http.server.reactive.SslInfo;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.web.reactive.function.server.HandlerStrategies;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.WebHandler;
import org.springframework.web.server.adapter.DefaultServerWebExchange;
import org.springframework.web.server.session.DefaultWebSessionManager;
import org.springframework.web.server.session.WebSessionManager;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;

/**
 * Serves WebFlux routes on a {@link ClientListener} instead of Reactor Netty's server, so that they
 * have the listener's limits, flow control and graceful stop. Routes read and write plain bytes,
 * and have no cookies. What they write is held whole, so a large body goes by {@link #stream}.
 */
@SuppressWarnings({"TypeParameterUnusedInFormals", "unchecked"}) // Spring's getNative methods.
public final class WebFluxHandler implements RequestHandler {
  private final HandlerStrategies strategies =
      HandlerStrategies.empty()
          .codecs(codecs -> codecs.customCodecs().register(new ByteArrayEncoder()))
          .build();
  private final WebSessionManager sessions = new DefaultWebSessionManager();
  private final ServerCodecConfigurer noFormReaders = ServerCodecConfigurer.create();
  private final WebHandler routes;

  public WebFluxHandler(RouterFunction<?> routes) {
    this.routes = RouterFunctions.toWebHandler(routes, strategies);
    noFormReaders.registerDefaults(false);
  }

  /** A route's response whose body the listener pulls from its source, at the reader's pace. */
  public static Mono<ServerResponse> stream(Reply reply) {
    return ServerResponse.status(reply.response().head().status())
        .build(
            (exchange, context) -> {
              // This is not deferred, so that the body of a cancelled request is still given up.
              ((Output) exchange.getResponse()).reply.success(reply);
              return Mono.empty();
            });
  }

  public static byte[] bytesOf(DataBuffer buffer) {
    byte[] bytes = new byte[buffer.readableByteCount()];
    buffer.read(bytes);
    return bytes;
  }

  @Override
  public Mono<Reply> handle(ClientRequest request) {
    return Mono.create(
        reply -> {
          HttpHeaders headers = new HttpHeaders();
          request.fields().forEach(headers::add);
          var exchange =
              new DefaultServerWebExchange(
                  new Input(request, headers),
                  new Output(reply),
                  sessions,
                  noFormReaders,
                  strategies.localeContextResolver());
          reply.onCancel(routes.handle(exchange).subscribe(null, reply::error, reply::success));
        });
  }

  private static final class Input extends AbstractServerHttpRequest {
    private final ClientRequest request;

    Input(ClientRequest request, HttpHeaders headers) {
      super(HttpMethod.valueOf(request.method()), uriOf(request.target()), null, headers);
      this.request = request;
    }

    /** Routes look only at the path and the query, so the authority is a placeholder. */
    private static URI uriOf(String target) {
      try {
        return new URI((target.startsWith("/") ? "http://node" : "http://node/") + target);
      } catch (URISyntaxException e) {
        // Its message quotes the target, which may hold a token, and would reach the log.
        throw new ProxyError(400, "http_request_error", "the URL is malformed: " + e.getReason());
      }
    }

    @Override
    public Flux<DataBuffer> getBody() {
      return request.body().chunks().map(DefaultDataBufferFactory.sharedInstance::wrap);
    }

    @Override
    public InetSocketAddress getRemoteAddress() {
      return request.client();
    }

    @Override
    protected MultiValueMap<String, HttpCookie> initCookies() {
      return new LinkedMultiValueMap<>();
    }

    @Override
    protected @Nullable SslInfo initSslInfo() {
      return null;
    }

    @Override
    public <T> T getNativeRequest() {
      return (T) request;
    }
  }

  /** Becomes the listener's reply, all at once, when the route has written it. */
  private static final class Output extends AbstractServerHttpResponse {
    private final MonoSink<Reply> reply;
    private Fields fields = Fields.NONE;

    Output(MonoSink<Reply> reply) {
      super(DefaultDataBufferFactory.sharedInstance);
      this.reply = reply;
    }

    @Override
    public Mono<Void> setComplete() {
      return doCommit(() -> writeWithInternal(Mono.empty()));
    }

    @Override
    protected Mono<Void> writeWithInternal(Publisher<? extends DataBuffer> buffers) {
      int status = getStatusCode() == null ? 200 : getStatusCode().value();
      return DataBufferUtils.join(buffers)
          .map(whole -> Body.of(bytesOf(whole)))
          .defaultIfEmpty(Body.empty())
          .doOnNext(body -> reply.success(Reply.of(status, fields, body)))
          .then();
    }

    @Override
    protected Mono<Void> writeAndFlushWithInternal(
        Publisher<? extends Publisher<? extends DataBuffer>> groups) {
      return writeWithInternal(Flux.concat(groups));
    }

    @Override
    protected void applyHeaders() {
      getHeaders().forEach((name, values) -> values.forEach(v -> fields = fields.plus(name, v)));
    }

    @Override
    protected void applyStatusCode() {}

    @Override
    protected void applyCookies() {}

    @Override
    public <T> T getNativeResponse() {
      return (T) reply;
    }
  }
}
