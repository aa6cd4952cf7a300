package wayside.node.setup;

import static java.lang.Integer.parseInt;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.zxing.common.BitMatrix;
import com.google.zxing.qrcode.decoder.Decoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import wayside.node.http.Url;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.TestCa;
import wayside.node.uplink.Mapping;

class SetupRoutesTest {
  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  @Test
  void namesTheAddressThatTheBrowserUsedAndNoOtherText() {
    LiveNode node = nodes.node("a");

    RawMessage file = node.get("/proxy.pac", "Host: 10.99.0.1:3128");

    assertThat(file.field("Content-Type")).isEqualTo("application/x-ns-proxy-autoconfig");
    assertThat(file.body()).contains("\"PROXY 10.99.0.1:3128; DIRECT\"");
    assertThat(node.get("/proxy.pac", "Host: [fd00::1]").body()).contains("PROXY [fd00::1]:80;");
    assertThat(node.get("/wpad.dat", "Host: 10.99.0.1:3128").body()).isEqualTo(file.body());
    assertThat(node.get("/setup", "Host: <script>").status()).isEqualTo(400);
    assertThat(node.get("/proxy.pac", "Host: a\"+b+\"").status()).isEqualTo(400);
  }

  @Test
  void neverHidesAnOriginsFileOfThatName() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, "theirs"));
    LiveNode reverse = nodes.node("a", settings -> settings.origin(Url.parse(origin.url("/"))));

    assertThat(reverse.get("/proxy.pac").body()).isEqualTo("theirs");
    assertThat(nodes.node("b").get(origin.url("/proxy.pac")).body()).isEqualTo("theirs");
  }

  @Test
  void thePageHelpsWithoutACertificateAndEvenThroughAnOfflineProxy() {
    LiveNode node = nodes.node("a", settings -> settings.uplink(false));
    String own = "http://127.0.0.1:" + node.node().clientAddress().getPort();

    assertThat(node.get(own + "/setup?from=poster").body())
        .contains("Acquire::https::Proxy \"" + own + "\";", "no\ncertificate to install")
        .doesNotContain("root.pem", "{{", "<!--");
    assertThat(node.get("/setup/root.pem").status()).isEqualTo(400);
    assertThat(node.get(own.replace("127.0.0.1", "127.0.0.2") + "/setup").status())
        .isGreaterThanOrEqualTo(500);
  }

  @Test
  void servesTheRootInBothFormsAndNoKey(@TempDir Path folder) throws Exception {
    TestCa ca = TestCa.in(folder, "pkg.example.org");
    LiveNode node = nodes.node("a", settings -> settings.siteCa(ca.sitePem()));
    String pem = Files.readString(ca.rootPem());
    byte[] der = Base64.getMimeDecoder().decode(pem.replaceAll("-----.*-----", ""));
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(der);

    assertThat(node.get("/setup/root.pem").body()).isEqualTo(pem);
    assertThat(node.get("/setup/root.crt").body().getBytes(ISO_8859_1)).isEqualTo(der);
    assertThat(node.get("/setup").body())
        .contains(HexFormat.ofDelimiter(":").withUpperCase().formatHex(digest))
        .contains("<li>pkg.example.org</li>", "any website")
        .doesNotContain("certificate to install", "{{", "<!--");
  }

  @Test
  void theQrCodeReadsAsThePagesAddress() throws Exception {
    String svg = nodes.node("a").get("/setup/qr.svg", "Host: 10.99.0.1:3128").body();
    int quietZone = 4;
    BitMatrix modules =
        new BitMatrix(parseInt(svg.split("viewBox=.0 0 ", 2)[1].split(" ", 2)[0]) - 2 * quietZone);
    Pattern.compile("M(\\d+) (\\d+)h1v1")
        .matcher(svg)
        .results()
        .forEach(
            at ->
                modules.set(parseInt(at.group(1)) - quietZone, parseInt(at.group(2)) - quietZone));

    assertThat(new Decoder().decode(modules).getText()).isEqualTo("http://10.99.0.1:3128/setup");
  }

  @Test
  void aDirectRequestForAMappedNameIsTheOriginsWhateverItsPath() {
    RawOrigin origin =
        nodes.origin(
            (request, out) ->
                out.respond(
                    200,
                    "theirs",
                    "Cache-Control: max-age=60",
                    "Location: http://files.example.org/next"));
    Mapping mapping = Mapping.parse("files.example.org=" + origin.url("/"));
    LiveNode node = nodes.node("a", settings -> settings.mappings(List.of(mapping)));

    RawMessage direct = node.get("/setup", "Host: Files.Example.org");
    assertThat(direct.body()).isEqualTo("theirs");
    assertThat(direct.field("Location")).isEqualTo("/next");
    assertThat(node.get("/setup", "Host: files.example.org:3128").field("Cache-Status"))
        .contains("hit");
    assertThat(node.get("http://files.example.org/setup").field("Cache-Status")).contains("hit");
    assertThat(node.get("/a", "Host: other.example.org").status()).isEqualTo(400);
  }
}
