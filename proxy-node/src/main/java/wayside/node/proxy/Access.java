package wayside.node.proxy;

import wayside.node.http.Fields;
import wayside.node.http.Url;
import wayside.node.recipe.Recipes;
import wayside.node.recipe.UrlRule;
import wayside.node.rules.Credentials;
import wayside.node.uplink.Withheld;

/** Under which name a request looks in the cache, and on what terms it may have what is there. */
sealed interface Access {
  /** The request for the copy that any client may have. */
  ProxyRequest shared();

  /** HTTP's own rules decide, or the operator has said that the host is public. */
  record Open(ProxyRequest shared) implements Access {}

  /**
   * The request carries something that may be a credential, for a document that a recipe wants
   * stored all the same.
   *
   * @param shared the request without any of that
   * @param personal the request for the private copy, of which only the origin sees the credentials
   */
  record Guarded(ProxyRequest shared, ProxyRequest personal, boolean hasAuthorization)
      implements Access {}

  static Access of(ProxyRequest request, Recipes recipes, UrlRule rule) {
    Url sent = request.url();
    Url identity = recipes.identityOf(sent);
    if (rule.equals(UrlRule.NONE) && identity.equals(sent)) {
      return new Open(request);
    }
    // A digest is that of the file, and not of a compressed form.
    Fields fields =
        rule.digest() == null
            ? request.head().fields()
            : request.head().fields().with("Accept-Encoding", "identity");
    boolean isPublic = recipes.isPublic(sent);
    // A public host still has URLs that answer each user alone, such as those that give tokens.
    boolean forEveryone = isPublic && rule.forRequest(fields).lifetime() != null;
    // Any other URL may be one user's page, so HTTP's own rules must see who asked for it.
    boolean withholds = forEveryone || rule.keepsPrivateCopies();
    Fields credentials = withholds ? Credentials.in(fields) : Fields.NONE;
    Fields seen = withholds ? Credentials.removed(fields) : fields;
    boolean signed = !isPublic && recipes.dropsQueryOf(sent);
    Withheld all = new Withheld(sent, credentials);
    if (forEveryone || (!signed && credentials.equals(Fields.NONE))) {
      return new Open(request.as(identity, seen, all));
    }
    return new Guarded(
        request.as(identity, seen, new Withheld(signed ? identity : sent, Fields.NONE)),
        request.as(identity.asPrivate(), seen, all),
        fields.has("Authorization"));
  }
}
