package wayside.node.setup;

import static java.util.stream.Collectors.joining;

import java.util.Set;
import wayside.node.http.Url;

/**
 * A browser's proxy settings.
 *
 * @param adminPort where dashboards are, which a node does not let remote clients reach through it
 * @param tunnelPorts HTTPS to any other goes direct, since a browser takes a refusal for final
 */
public record PacFile(int adminPort, Set<Integer> tunnelPorts) {
  /** Android asks about URLs with no path, and with the default port spelt out. */
  private static final String SCRIPT =
      """
      function FindProxyForURL(url, host) {
        var parts = /^(http|https|wss):[/][/](?:[^/?#]*@)?[^/?#:]+(?::([0-9]+))?(?:[/?#]|$)/.exec(url);
        var port = parts && parts[2] || "443";
        var local = isPlainHostName(host) || /^127[.][0-9.]+$|[.]local(host)?$/.test(host);
        var served = /^http:/.test(url) || parts && /^(%s)$/.test(port);
        var dashboard = /^http:[/][/][0-9.]+:%s([/?#]|$)/.test(url);
        return served && !local && !dashboard ? "PROXY %s:%s; DIRECT" : "DIRECT";
      }
      """;

  /** The syntax of a URL's host has nothing that could end a string of the script. */
  String scriptFor(Url node) {
    String ports = tunnelPorts.stream().sorted().map(String::valueOf).collect(joining("|"));
    return SCRIPT.formatted(ports, adminPort, node.host(), node.port());
  }
}
