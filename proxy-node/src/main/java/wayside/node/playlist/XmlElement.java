package wayside.node.playlist;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** An element of a small XML document with no DTD, and so with no entities of its own. */
final class XmlElement {
  private static final int MAX_DEPTH = 32;

  /** Of elements and attributes together. */
  private static final int MAX_NODES = 60_000;

  private final Map<String, String> attributes;
  private Map<String, List<XmlElement>> children = Map.of();
  private String text = "";

  private XmlElement(Map<String, String> attributes) {
    this.attributes = attributes;
  }

  /** The document, whose one child is the root element. Namespaces play no part. */
  static XmlElement parse(String xml) {
    // The JDK's parser prints to standard error about some broken DTDs, even with DTDs turned off.
    if (xml.contains("<!DOCTYPE")) {
      throw new IllegalArgumentException("it has a DTD");
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_COALESCING, true);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    factory.setProperty("jdk.xml.elementAttributeLimit", 200);
    try {
      XmlElement document = new XmlElement(Map.of());
      document.fill(factory.createXMLStreamReader(new StringReader(xml)), 0, MAX_NODES);
      return document;
    } catch (XMLStreamException malformed) {
      javax.xml.stream.Location at = malformed.getLocation();
      String where = at == null ? "" : "line " + at.getLineNumber() + ": ";
      throw new IllegalArgumentException(where + "the XML is malformed", malformed);
    }
  }

  @Nullable String attribute(String name) {
    return attributes.get(name);
  }

  List<XmlElement> all(String name) {
    return children.getOrDefault(name, List.of());
  }

  @Nullable XmlElement first(String name) {
    List<XmlElement> found = all(name);
    return found.isEmpty() ? null : found.get(0);
  }

  /** The first stretch of text that is not blank. */
  String text() {
    return text;
  }

  /** Reads up to this element's end, and says how many more nodes are allowed. */
  private int fill(XMLStreamReader reader, int depth, int allowedNodes) throws XMLStreamException {
    int left = allowedNodes;
    while (reader.hasNext() && reader.next() != XMLStreamConstants.END_ELEMENT) {
      if (reader.isCharacters() && text.isEmpty()) {
        text = reader.getText().strip();
      } else if (reader.isStartElement()) {
        left -= 1 + reader.getAttributeCount();
        if (left < 0 || depth == MAX_DEPTH) {
          throw new IllegalArgumentException(
              "it has more than %d elements and attributes, or %d levels"
                  .formatted(MAX_NODES, MAX_DEPTH));
        }
        left = addChild(reader).fill(reader, depth + 1, left);
      }
    }
    return left;
  }

  private XmlElement addChild(XMLStreamReader reader) {
    Map<String, String> found = new HashMap<>();
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      String value = reader.getAttributeValue(i);
      // An inherited attribute is read again for each representation.
      if (value.length() > Resolver.MAX_URL_CHARS) {
        throw new IllegalArgumentException("an attribute is longer than a URL may be");
      }
      found.put(reader.getAttributeLocalName(i), value);
    }
    XmlElement child = new XmlElement(Map.copyOf(found));
    if (children.isEmpty()) {
      children = new HashMap<>(4);
    }
    String name = reader.getLocalName();
    children
        .computeIfAbsent(name.substring(name.indexOf(':') + 1), key -> new ArrayList<>(1))
        .add(child);
    return child;
  }
}
