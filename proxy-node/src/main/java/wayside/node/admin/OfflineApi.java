package wayside.node.admin;

import java.util.Arrays;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;
import wayside.node.uplink.OfflineMode;
import wayside.node.uplink.Uplink;

/** Shows and sets the offline mode. */
public record OfflineApi(Uplink uplink) {
  private static final Logger LOG = LoggerFactory.getLogger(OfflineApi.class);

  private record View(String mode, boolean offline) {}

  Mono<ServerResponse> show() {
    return AdminJson.ok(new View(nameOf(uplink.mode()), uplink.isDown()));
  }

  Mono<ServerResponse> set(String json) {
    String name = AdminJson.textField(json, "mode");
    OfflineMode mode =
        Arrays.stream(OfflineMode.values())
            .filter(candidate -> candidate.name().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "send {\"mode\": \"on\"}, or \"off\" or \"auto\""));
    uplink.setMode(mode);
    LOG.info("Offline mode is now {}", nameOf(mode));
    return show();
  }

  static String nameOf(OfflineMode mode) {
    return mode.name().toLowerCase(Locale.ROOT);
  }
}
