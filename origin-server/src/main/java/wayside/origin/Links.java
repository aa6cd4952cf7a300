package wayside.origin;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The links that bodies leave on: one for all, or one for each proxy that asks. */
final class Links {
  /** Any further proxies share the link of those who name none. */
  private static final int MAX_PROXIES = 1_024;

  private final OriginSettings settings;
  private final SharedLink common;
  private final Map<String, SharedLink> byProxy = new HashMap<>();

  Links(OriginSettings settings) {
    this.settings = settings;
    common = newLink();
  }

  /** The last member of Via is the proxy next to the origin (RFC 9110, section 7.6.3). */
  SharedLink towards(List<String> via) {
    if (!settings.linkPerProxy() || via.isEmpty()) {
      return common;
    }
    String line = via.get(via.size() - 1);
    String proxy = line.substring(line.lastIndexOf(' ') + 1);
    synchronized (byProxy) {
      return byProxy.size() < MAX_PROXIES
          ? byProxy.computeIfAbsent(proxy, name -> newLink())
          : byProxy.getOrDefault(proxy, common);
    }
  }

  private SharedLink newLink() {
    return new SharedLink(settings.bytesPerSecond(), System::nanoTime);
  }
}
