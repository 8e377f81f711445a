package io.echocast.io.basedata;

import io.echocast.polar.Site;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.Optional;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Where NEXRAD radars stand, for archives from before 2008, which do not say. The table comes with
 * NetCDF-Java, whose own class for it needs a further library. Its heights are the ground's.
 */
final class NexradStations {
  private static final String TABLE = "/resources/nj22/tables/nexradstns.xml";

  private NexradStations() {}

  /** The site of a radar such as KLIX, which the table lists without its first letter. */
  static Optional<Site> find(String id) throws IOException {
    try (InputStream in = Objects.requireNonNull(NexradStations.class.getResourceAsStream(TABLE))) {
      XMLStreamReader xml = XMLInputFactory.newDefaultFactory().createXMLStreamReader(in);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamReader.START_ELEMENT && xml.getLocalName().equals("station")) {
          String listed = xml.getAttributeValue(null, "id");
          if (id.equals(listed) || id.equals("K" + listed) || id.equals("P" + listed)) {
            return Optional.of(
                new Site(
                    id,
                    degrees(xml.getAttributeValue(null, "lat")),
                    degrees(xml.getAttributeValue(null, "lon")),
                    Double.parseDouble(xml.getAttributeValue(null, "elev"))));
          }
        }
      }
      return Optional.empty();
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
  }

  /** Parses an angle such as -89:49:32. */
  private static double degrees(String text) {
    String[] parts = text.split(":", -1);
    double degrees = 0;
    for (int i = 0; i < parts.length; i++) {
      degrees += Math.abs(Double.parseDouble(parts[i])) / Math.pow(60, i);
    }
    return text.startsWith("-") ? -degrees : degrees;
  }
}
