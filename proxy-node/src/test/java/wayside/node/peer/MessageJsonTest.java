package wayside.node.peer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import wayside.core.message.Abstain;
import wayside.core.message.Answer;
import wayside.core.message.Bounds;
import wayside.core.message.ClientId;
import wayside.core.message.Digest;
import wayside.core.message.Fingerprints;
import wayside.core.message.Header;
import wayside.core.message.Inventory;
import wayside.core.message.Location;
import wayside.core.message.Lookup;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Order;
import wayside.core.message.Proposal;
import wayside.core.message.Resend;
import wayside.core.message.Rewind;
import wayside.core.message.Role;
import wayside.core.message.Routed;
import wayside.core.message.Upcoming;
import wayside.core.store.DocumentId;

class MessageJsonTest {
  private static final NodeId NODE = new NodeId("n".repeat(64));
  private static final DocumentId DOCUMENT = DocumentId.of("/x");

  @Test
  void theLargestMessagesOfTheSchemesFitALineAndComeBackEqual() {
    Inventory.Item item = new Inventory.Item(DOCUMENT, Bounds.MAX_MAGNITUDE);
    Fingerprints prints = Fingerprints.from(new SplittableRandom(1).ints(Fingerprints.MAX_COUNT));
    Header header = new Header(DOCUMENT, Bounds.MAX_MAGNITUDE, Bounds.MAX_MAGNITUDE, 0);
    Proposal.Item proposed =
        new Proposal.Item(header, 100, Collections.nCopies(2, Bounds.MAX_MAGNITUDE));
    List<Message> messages =
        List.of(
            new Abstain(1),
            Answer.no(-1),
            new Answer(1, new Header(DOCUMENT, 2, 3, 4), NODE),
            new Inventory(
                true,
                7,
                true,
                Collections.nCopies(Bounds.MAX_DOCUMENTS, item),
                Collections.nCopies(Bounds.MAX_DOCUMENTS, DOCUMENT)),
            new Location(1, NODE),
            new Location(1, null),
            new Lookup(1, NODE, DOCUMENT, 1, Collections.nCopies(Bounds.MAX_NODES - 1, NODE)),
            new Digest(1, 2, prints, prints),
            new Digest(Digest.START, 2, Fingerprints.parse(""), prints),
            new Proposal(1, Collections.nCopies(Bounds.MAX_DOCUMENTS, proposed)),
            new Rewind(2),
            new Resend(true),
            new Role(NODE, true),
            new Role(null, false));

    for (Message message : messages) {
      Routed routed = new Routed(NODE, NODE, 1, message);
      byte[] line = PeerJson.writeLine(routed);

      assertThat(line).hasSizeLessThan(256 << 10);
      assertThat(PeerJson.readLine(new String(line, UTF_8))).isEqualTo(routed);
    }
  }

  @Test
  void aLocatorKeepsLocalRightsOnlyFromThisMachine() {
    Function<String, Message> order =
        locator ->
            new Routed(
                NODE,
                NODE,
                1,
                new Order(
                    new ClientId("ann"),
                    null,
                    List.of(new Order.Item(new Upcoming(DOCUMENT, locator, 1, 2), 50, null)),
                    List.of()));
    Message sent = order.apply("http://example.org/\nlocal\nstream a");
    String line = new String(PeerJson.writeLine(sent), UTF_8);

    assertThat(PeerJson.readLine(line, true)).isEqualTo(sent);
    assertThat(PeerJson.readLine(line, false))
        .isEqualTo(order.apply("http://example.org/\nstream a"));
  }

  @Test
  void aDigestWithAPartOfAFingerprintIsRefused() {
    String line = "{\"type\": \"digest\", \"to\": 1, \"added\": \"AAAA\", \"removed\": \"\"}";

    assertThatIllegalArgumentException()
        .isThrownBy(() -> PeerJson.readLine(line))
        .withMessage("malformed JSON: a fingerprint is four bytes");
  }

  @Test
  void aLookupThatCouldOutgrowItsListOfStationsIsRefused() {
    String line =
        """
        {"type": "lookup", "id": 1, "requester": "a", "document": "%s",
         "stops_left": 256, "visited": ["b"]}"""
            .formatted(DOCUMENT);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> PeerJson.readLine(line))
        .withMessage("malformed JSON: stops must be from 0 to 255");
  }
}
