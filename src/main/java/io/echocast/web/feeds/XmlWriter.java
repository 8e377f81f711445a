package io.echocast.web.feeds;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes nested XML elements through StAX. Characters that XML cannot hold are replaced. */
final class XmlWriter {
  private static final Pattern ILLEGAL =
      Pattern.compile("[^\\t\\n\\r\\x20-\\uD7FF\\uE000-\\uFFFD\\x{10000}-\\x{10FFFF}]");

  private final XMLStreamWriter out;

  /** The content of a document. */
  interface Content {
    void writeTo(XmlWriter xml) throws XMLStreamException;
  }

  private XmlWriter(XMLStreamWriter out) {
    this.out = out;
  }

  static void write(OutputStream stream, Content content) throws IOException {
    try {
      XMLStreamWriter out =
          XMLOutputFactory.newDefaultFactory()
              .createXMLStreamWriter(new BufferedOutputStream(stream), "UTF-8");
      out.writeStartDocument("UTF-8", "1.0");
      content.writeTo(new XmlWriter(out));
      out.writeEndDocument();
      out.flush();
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
  }

  /** Opens an element. {@code attributes} are names and values in turn. */
  XmlWriter open(String name, String... attributes) throws XMLStreamException {
    out.writeStartElement(name);
    for (int i = 0; i < attributes.length; i += 2) {
      out.writeAttribute(attributes[i], attributes[i + 1]);
    }
    return this;
  }

  XmlWriter close() throws XMLStreamException {
    out.writeEndElement();
    out.writeCharacters("\n");
    return this;
  }

  /** Writes a whole element that holds text. */
  XmlWriter text(String name, String text) throws XMLStreamException {
    open(name);
    out.writeCharacters(ILLEGAL.matcher(text).replaceAll("\uFFFD"));
    return close();
  }
}
