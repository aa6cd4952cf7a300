package wayside.node.peer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import wayside.core.message.Message;
import wayside.core.piece.Extent;
import wayside.node.http.Body;
import wayside.node.http.ResponseHead;
import wayside.node.wire.HeadWriter;

/** Some JSON of the peer protocol, with one char for each byte, and what it is to be read as. */
record Sample(Class<?> type, String json) {
  private static final Pattern TOKEN = Pattern.compile("\"[^\"]*\"|[\\w.-]+|\\S");

  private static final String MESSAGES =
      """
      {"type":"query","id":7,"document":DOC,"hops_left":0,"asked":["a"]}
      {"type":"answer","query_id":7,"found":HEADER,"holder":"a"}
      {"type":"claim","client":"c","counter":1,"idle_nanos":0}
      {"type":"handover","client":"c","counter":1,"journey":{"hand_offs":1,\
      "mean_residence_nanos":2,"came_from":["a"]},\
      "documents":[{"document":DOC,"requests":1,"since_first_nanos":2,"header":HEADER}]}
      {"type":"offer","items":[{"header":HEADER,"with_body":true,"access_ages_nanos":[1]}]}
      {"type":"inventory","sequence":1,"added":[{"document":DOC,"fresh_for_nanos":1}],"removed":[DOC]}
      {"type":"lookup","id":1,"requester":"a","document":DOC,"stops_left":1,"visited":["b"]}
      {"type":"location","lookup_id":1,"holder":"a"}
      {"type":"role","head":"a","asking":true}
      {"type":"needs","client":"c",\
      "items":[{"upcoming":{"document":DOC,"locator":"","size_bytes":4,"play_nanos":2000000000},"holders":["a"]}],\
      "room_nanos":1,"uplink_bytes_per_second":1,"hit_bytes_per_second":0,"mesh_bytes_per_second":0}
      {"type":"order","client":"c","approach":{"from":"a","journey":{"hand_offs":1,"mean_residence_nanos":2}},\
      "items":[{"upcoming":{"document":DOC,"locator":"","size_bytes":4,"play_nanos":2000000000},\
      "percent":80,"holder":"a"}],"taken":[DOC]}
      {"type":"readiness","client":"c","ready":[DOC],"least_percent":50,"idle":true,\
      "onward":{"stays_nanos":[1],"next":"a","percent":80,"journey":{"hand_offs":1,"mean_residence_nanos":2}}}
      {"type":"abstain","for_nanos":1}
      {"type":"routed","from":"a","to":"b","hops_left":3,"message":{"type":"resend"}}
      """;

  static final List<Sample> ALL =
      Stream.concat(
              MESSAGES.lines().map(line -> of(Message.class, line)),
              Stream.of(
                  of(
                      Greeting.class,
                      """
                      {"profile":{"id":"a","position":{"x":0.5,"y":1,"geographic":true},\
                      "capacity_bytes":1,"capacity_class":"SMALL","tags":["t"]},"instance":"1",\
                      "host":"127.0.0.1","port":1,"relay_port":2,"serial":3,\
                      "routes":[{"station":"b","after":"a","gateway":true}]}"""),
                  of(
                      PurgeNotice[].class,
                      """
                      [{"id":1,"resource":DOC,"age_nanos":0},{"id":2,"prefix":"http://a/"}]"""),
                  of(
                      PieceRequest.class,
                      """
                      {"from":"a","to":"b","hops_left":1,"version":{"resource":DOC,"document":DOC,\
                      "validator":DOC,"length":9},"extent":{"start":1,"end":9},"local":false}"""),
                  of(
                      PieceSupply.class,
                      """
                      {"map":{"held":[{"start":0,"end":4},{"start":2,"end":7}],\
                      "fetching":[{"start":7,"end":9}]},"age_nanos":1}"""),
                  of(CopyListing.class, "{\"whole\":true,\"added\":\"AAAAAQ\",\"removed\":\"\"}"),
                  of(
                      DocumentHead.class,
                      """
                      {"url":"http://a/","status":200,"reason":"OK","fields":["ETag","1"],\
                      "age_nanos":1,"hops":1,"source":SOURCE,"length":4}"""),
                  of(
                      RelayHeader.class,
                      """
                      {"trail":["a"],"instance":"1","to":"g","local":false}"""),
                  of(
                      Receipt.class,
                      """
                      {"hops":1,"source":SOURCE,"age_nanos":1,"failure":{"type":"t","cause":"c"}}""")))
          .toList();

  private static Sample of(Class<?> type, String outline) {
    return new Sample(
        type,
        outline
            .replace(
                "HEADER", "{\"document\":DOC,\"size_bytes\":4,\"fresh_for_nanos\":9,\"hops\":0}")
            .replace("SOURCE", "{\"holder\":\"g\",\"hops_to_primary\":0}")
            .replace("DOC", "\"0123456789abcdef0123456789abcdef\""));
  }

  List<MatchResult> tokens() {
    return TOKEN.matcher(json).results().toList();
  }

  Sample with(int from, int to, String replacement) {
    return new Sample(type, json.substring(0, from) + replacement + json.substring(to));
  }

  /**
   * Why a node refuses it. Throws if that is not orderly, or if what it accepts is unfit for use.
   */
  Optional<String> refusal() {
    Object value;
    try {
      value = read(json.getBytes(ISO_8859_1));
    } catch (IllegalArgumentException refused) {
      return Optional.of(refused.getMessage());
    }
    if (value != null && !Objects.deepEquals(value, read(PeerJson.write(value)))) {
      throw new AssertionError("it changes on the next hop: " + json);
    }
    if (value instanceof DocumentHead label) {
      ResponseHead head = label.with(Body.empty()).head();
      HeadWriter.requireWritable(head);
    }
    if (value instanceof PieceRequest request) {
      assertThat(request.extent().end()).isLessThanOrEqualTo(request.version().length());
      request.version().pieceId(request.extent().start());
    }
    if (value instanceof PieceSupply supply) {
      Extent wanted = new Extent(1, 8);
      assertThat(supply.map().reach(wanted.start())).isGreaterThanOrEqualTo(wanted.start());
      assertThat(supply.map().upToSupply(wanted).end()).isBetween(2L, wanted.end());
    }
    return Optional.empty();
  }

  private Object read(byte[] bytes) {
    return type == Message.class
        ? PeerJson.readLine(new String(bytes, UTF_8))
        : PeerJson.read(bytes, type);
  }
}
