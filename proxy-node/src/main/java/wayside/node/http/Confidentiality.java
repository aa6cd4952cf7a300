package wayside.node.http;

/** Why a copy is {@linkplain Url#isConfidential confidential}, for where its URL is not at hand. */
public enum Confidentiality {
  NONE,
  HTTPS,
  CREDENTIALS;

  public static Confidentiality of(Url url) {
    return !url.isConfidential() ? NONE : url.isPrivate() ? CREDENTIALS : HTTPS;
  }
}
