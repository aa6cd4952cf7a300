package wayside.node.https;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.testing.TestCa;

class SiteCaTest {
  private static final String AES = "TLS_AES_128_GCM_SHA256";
  private static final String CHACHA = "TLS_CHACHA20_POLY1305_SHA256";

  @TempDir static Path folder;
  private static TestCa files;
  private static SiteCa ca;

  @BeforeAll
  static void make() {
    files = TestCa.in(folder, "pkg.example.org", "localhost");
    ca = SiteCa.read(files.sitePem());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "localhost",
        "PKG.example.org",
        "1.a-name-that-is-too-long-for-a-common-name.by-a-good-many-letters.pkg.example.org"
      })
  void aClientAcceptsTheLeafOfACoveredHost(String host) throws Exception {
    SSLEngine client = shakeHands(ca.contextFor(host), host, CHACHA, AES);

    assertThat(client.getApplicationProtocol()).isEqualTo("h2");
    assertThat(client.getSession().getCipherSuite()).isEqualTo(CHACHA);
    var leaf = (X509Certificate) client.getSession().getPeerCertificates()[0];
    assertThat(Issuer.Validity.of(leaf)).isEqualTo(new Issuer.Validity(ca.start(), ca.end()));
    assertThat(Duration.between(ca.start(), ca.end())).isLessThan(Duration.ofDays(825));
    assertThat(ca.contextFor(host)).isSameAs(ca.contextFor(host));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "example.org",
        "xpkg.example.org",
        "pkg.example.org.example.net",
        "*.pkg.example.org",
        ".pkg.example.org",
        "a,O=b.pkg.example.org",
        "p\u212Ag.example.org",
        "127.0.0.1",
        "[::1]",
        ""
      })
  void nothingElseIsCovered(String host) {
    assertThat(ca.covers(host)).isFalse();
    assertThatThrownBy(() -> ca.contextFor(host)).hasMessageContaining("does not cover");
  }

  @Test
  void onlyANodeWithoutAesOverrulesTheClientsChoice() throws Exception {
    PemFile pem = PemFile.read(files.sitePem());
    X509Certificate site = pem.blocks().get(0).certificate();
    var key = Issuer.newKey();
    X509Certificate leaf =
        new Issuer(site, pem.blocks().get(1).keyOf(site, "the site"))
            .leaf(key.getPublic(), "localhost", Issuer.Validity.of(site));

    for (boolean lacksAes : new boolean[] {false, true}) {
      SslContext server = new ServerContexts(key.getPrivate(), lacksAes).presenting(leaf, site);
      assertThat(shakeHands(server, "localhost", AES, CHACHA).getSession().getCipherSuite())
          .isEqualTo(lacksAes ? CHACHA : AES);
    }
  }

  private static SSLEngine shakeHands(SslContext context, String host, String... ciphers) {
    SSLEngine engine = files.clientContext().createSSLEngine(host, 443);
    engine.setUseClientMode(true);
    SSLParameters parameters = new SSLParameters(ciphers);
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    parameters.setApplicationProtocols(new String[] {"h2", "http/1.1"});
    engine.setSSLParameters(parameters);
    SslHandler handler = new SslHandler(engine);
    var client = new EmbeddedChannel(handler);
    var server = new EmbeddedChannel(context.newHandler(ByteBufAllocator.DEFAULT));
    for (int flight = 0; flight < 3; flight++) {
      carry(client, server);
      carry(server, client);
    }
    assertThat(handler.handshakeFuture().isSuccess()).isTrue();
    client.finishAndReleaseAll();
    server.finishAndReleaseAll();
    return engine;
  }

  private static void carry(EmbeddedChannel from, EmbeddedChannel to) {
    while (!from.outboundMessages().isEmpty()) {
      to.writeInbound(from.<Object>readOutbound());
    }
  }
}
