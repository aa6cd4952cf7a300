package wayside.node.https;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.netty.handler.ssl.SslContext;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import wayside.node.https.Issuer.Validity;
import wayside.node.https.PemFile.Block;

/** The intermediate authority in a site.pem, which speaks for a few hosts. Thread-safe. */
public final class SiteCa {
  private static final int MAX_CONTEXTS = 64;
  private static final String CONTENTS =
      "a node needs the site.pem from 'wayside ca', which has one key and two certificates;"
          + " root.pem is for clients, and root.key belongs on no node";

  private final X509Certificate root;
  private final List<String> hosts;
  private final Validity validity;
  private final LoadingCache<String, SslContext> contexts;

  private SiteCa(X509Certificate root, X509Certificate site, Issuer issuer, List<String> hosts) {
    this.root = root;
    this.hosts = hosts;
    // A leaf takes these dates too, since the node's clock may be wrong.
    this.validity = Validity.of(site);
    KeyPair leafKey = Issuer.newKey();
    var servers = new ServerContexts(leafKey.getPrivate(), ServerContexts.processorLacksAes());
    this.contexts =
        Caffeine.newBuilder()
            .maximumSize(MAX_CONTEXTS)
            .executor(Runnable::run)
            .build(h -> servers.presenting(issuer.leaf(leafKey.getPublic(), h, validity), site));
  }

  /** Throws an {@link IllegalArgumentException} that names the file, the line and the fault. */
  public static SiteCa read(Path file) {
    PemFile pem = PemFile.read(file);
    Block key = pem.exactly(1, PemFile.KEY, CONTENTS).get(0);
    List<Block> chain = pem.exactly(2, PemFile.CERTIFICATE, CONTENTS);
    X509Certificate site = chain.get(0).certificate();
    X509Certificate root = chain.get(1).certificate();
    List<String> hosts;
    try {
      hosts = Constraints.hostsOf(site);
    } catch (IllegalArgumentException e) {
      throw chain.get(0).fault(e.getMessage() + "; make the file with 'wayside ca'");
    }
    if (site.getBasicConstraints() < 0) {
      throw chain.get(0).fault("the certificate is not an authority's");
    }
    requireSigned(chain.get(1), root, "the root's certificate is damaged, or is not a root's");
    requireSigned(chain.get(0), root, "the certificate is not signed by the root that follows it");
    var issuer = new Issuer(site, key.keyOf(site, "the site's certificate"));
    SiteCa ca = new SiteCa(root, site, issuer, hosts);
    // The first leaf loads many classes, which an event loop should not wait for.
    ca.contextFor(hosts.get(0));
    return ca;
  }

  /** Whether it is one of the hosts or a subdomain of one. An address never is. */
  public boolean covers(String host) {
    String name = host.toLowerCase(Locale.ROOT);
    return hosts.stream().anyMatch(domain -> HostNames.isWithin(name, domain))
        && HostNames.isName(host);
  }

  public List<String> hosts() {
    return hosts;
  }

  /** A server's context for a covered host, which offers h2 and http/1.1. */
  public SslContext contextFor(String host) {
    if (!covers(host)) {
      throw new IllegalArgumentException("the site certificate does not cover " + host);
    }
    return contexts.get(host.toLowerCase(Locale.ROOT));
  }

  public Instant start() {
    return validity.from();
  }

  public Instant end() {
    return validity.until();
  }

  public byte[] rootDer() {
    return PemFile.encode(root);
  }

  public String rootPem() {
    return PemFile.text(root);
  }

  /** The SHA-256 of the root's certificate, as OpenSSL prints it. */
  public String rootFingerprint() {
    return HexFormat.ofDelimiter(":").withUpperCase().formatHex(Issuer.sha256(rootDer()));
  }

  private static void requireSigned(Block block, X509Certificate signer, String otherwise) {
    try {
      block.certificate().verify(signer.getPublicKey());
    } catch (GeneralSecurityException e) {
      throw block.fault(otherwise);
    }
  }
}
