package wayside.node.rules;

import wayside.node.http.Fields;

/** The fields of a request that may say who is asking. Any of unknown meaning may be an API key. */
public final class Credentials {
  private Credentials() {}

  public static Fields in(Fields request) {
    return request.without(name -> !isOne(name));
  }

  public static Fields removed(Fields request) {
    return request.without(Credentials::isOne);
  }

  private static boolean isOne(String name) {
    return name.equalsIgnoreCase("Authorization")
        || name.equalsIgnoreCase("Cookie")
        || !CustomFields.isAccountedFor(name, Vary.NONE);
  }
}
