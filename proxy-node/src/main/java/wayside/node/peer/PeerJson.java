package wayside.node.peer;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.NamedType;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.ToStringSerializer;
import wayside.core.message.ClientId;
import wayside.core.message.Fingerprints;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Upcoming;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;

/**
 * The protocol's records as JSON. A new kind of {@link Message} needs no code here. Unknown fields
 * and unknown kinds of message are ignored, and a missing list, number or flag is empty, 0 or
 * false, so that versions can mix in one mesh.
 */
final class PeerJson {
  private static final JsonMapper MAPPER = mapper();
  private static final ObjectReader MESSAGES = MAPPER.readerFor(Message.class);
  private static final String FROM_THIS_MACHINE = "local";

  private record SentUpcoming(
      DocumentId document, String locator, long sizeBytes, long playNanos) {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
  private interface Tagged {}

  private PeerJson() {}

  static byte[] write(Object value) {
    return MAPPER.writeValueAsBytes(value);
  }

  static byte[] writeLine(Message message) {
    byte[] json = write(message);
    byte[] line = Arrays.copyOf(json, json.length + 1);
    line[json.length] = '\n';
    return line;
  }

  /** Throws an {@link IllegalArgumentException} that says what is wrong. */
  static <T> T read(byte[] json, Class<T> type) {
    T value = explained(() -> MAPPER.readValue(json, type));
    if (value == null) {
      throw new IllegalArgumentException("malformed JSON: it is null");
    }
    return value;
  }

  /** Sets a header field to a record as JSON. All text in the record must be printable ASCII. */
  static Fields writeField(Fields fields, String name, Object value) {
    return fields.with(name, MAPPER.writeValueAsString(value));
  }

  static <T> @Nullable T readField(Fields fields, String name, Class<T> type) {
    String json = fields.first(name);
    return json == null ? null : read(json.getBytes(StandardCharsets.ISO_8859_1), type);
  }

  /** Null for a kind of message that this version does not know. */
  static @Nullable Message readLine(String line) {
    return readLine(line, false);
  }

  /** The same, where only a sender on this machine may pass on a local client's rights. */
  static @Nullable Message readLine(String line, boolean local) {
    return explained(() -> MESSAGES.withAttribute(FROM_THIS_MACHINE, local).readValue(line));
  }

  private static <T> @Nullable T explained(Supplier<@Nullable T> reading) {
    try {
      return reading.get();
    } catch (JacksonException e) {
      Throwable cause = e.getCause();
      String reason =
          cause instanceof IllegalArgumentException
              ? cause.getMessage()
              : cause instanceof NullPointerException
                  ? "a required field is missing"
                  : e.getOriginalMessage();
      throw new IllegalArgumentException("malformed JSON: " + reason, e);
    }
  }

  private static JsonMapper mapper() {
    SimpleModule names = new SimpleModule();
    asText(names, NodeId.class, NodeId::new);
    asText(names, ClientId.class, ClientId::new);
    asText(names, DocumentId.class, DocumentId::parse);
    asText(names, Fingerprints.class, Fingerprints::parse);
    names.addDeserializer(
        Upcoming.class,
        new ValueDeserializer<Upcoming>() {
          @Override
          public Upcoming deserialize(JsonParser parser, DeserializationContext context) {
            SentUpcoming sent = context.readValue(parser, SentUpcoming.class);
            boolean local = Boolean.TRUE.equals(context.getAttribute(FROM_THIS_MACHINE));
            String locator = local ? sent.locator() : LocatorRights.removedFrom(sent.locator());
            return new Upcoming(sent.document(), locator, sent.sizeBytes(), sent.playNanos());
          }
        });
    for (Class<?> kind : Message.class.getPermittedSubclasses()) {
      names.registerSubtypes(new NamedType(kind, kind.getSimpleName().toLowerCase(Locale.ROOT)));
    }
    return JsonMapper.builder()
        .addModule(names)
        .addMixIn(Message.class, Tagged.class)
        .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
        .changeDefaultPropertyInclusion(
            inclusion -> inclusion.withValueInclusion(JsonInclude.Include.NON_NULL))
        .withConfigOverride(
            List.class,
            lists -> lists.setNullHandling(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)))
        .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
        .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
        .disable(DeserializationFeature.FAIL_ON_INVALID_SUBTYPE)
        .build();
  }

  private static <T> void asText(SimpleModule module, Class<T> type, Function<String, T> parse) {
    module.addSerializer(type, ToStringSerializer.instance);
    module.addDeserializer(
        type,
        new ValueDeserializer<T>() {
          @Override
          public T deserialize(JsonParser parser, DeserializationContext context) {
            return parse.apply(Objects.requireNonNullElse(parser.getValueAsString(), ""));
          }
        });
  }
}
