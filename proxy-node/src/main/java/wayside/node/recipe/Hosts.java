package wayside.node.recipe;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Host names on any port. A star stands for all hosts, and *.example.org for those below it. */
record Hosts(List<String> names) {
  static final Hosts NONE = new Hosts(List.of());
  static final Hosts ALL = new Hosts(List.of("*"));

  private static final int MAX_NAMES = 256;

  Hosts {
    if (names.size() > MAX_NAMES) {
      throw new IllegalArgumentException("at most " + MAX_NAMES + " hosts in a list");
    }
  }

  static Hosts parse(List<String> texts) {
    List<String> names = new ArrayList<>();
    for (String text : texts) {
      String name = text.strip().toLowerCase(Locale.ROOT);
      if (!name.matches("\\*|(\\*\\.)?[a-z0-9_][a-z0-9_.-]{0,252}|\\[[0-9a-f:.]{2,45}]")) {
        throw new IllegalArgumentException(
            "'%s' is not a host such as example.org, *.example.org or *; give no scheme or port"
                .formatted(text));
      }
      names.add(name);
    }
    return new Hosts(List.copyOf(names));
  }

  Hosts plus(Hosts others) {
    return new Hosts(Stream.concat(names.stream(), others.names.stream()).distinct().toList());
  }

  boolean includesAll() {
    return names.contains("*");
  }

  boolean includes(String host) {
    for (String name : names) {
      int suffix = name.length() - 1;
      if (name.charAt(0) == '*'
          ? host.regionMatches(host.length() - suffix, name, 1, suffix)
          : host.equals(name)) {
        return true;
      }
    }
    return false;
  }

  boolean includesAny(List<String> hosts) {
    for (String host : hosts) {
      if (includes(host)) {
        return true;
      }
    }
    return false;
  }
}
