package io.echocast.web.feeds;

import io.echocast.feeds.alerts.Alert;
import io.echocast.feeds.alerts.AlertOutcome;
import io.echocast.feeds.alerts.AlertRule;
import io.echocast.feeds.store.Notice;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/**
 * One message of the OASIS Common Alerting Protocol, version 1.2. It has no expiry: an alert holds
 * until it is cancelled, so a service that has stopped cannot pass for an all-clear.
 *
 * @param messages all about one alert so far, ending in this one
 */
record CapMessage(String sender, List<Notice> messages) {
  /** CAP allows no "Z" and no fraction of a second, and writes UTC as -00:00. */
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss'-00:00'").withZone(ZoneOffset.UTC);

  Notice notice() {
    return messages.get(messages.size() - 1);
  }

  String area() {
    return notice().data().at("/alert/area").asString();
  }

  boolean isCancel() {
    return notice().type().equals(Notice.ENDED);
  }

  String headline() {
    return (isCancel() ? "Ended: " : "") + area() + ": " + notice().alert().rule().describe();
  }

  void write(XmlWriter xml, List<String> polygons) throws XMLStreamException {
    Notice notice = notice();
    xml.open("alert", "xmlns", "urn:oasis:names:tc:emergency:cap:1.2")
        .text("identifier", notice.id())
        .text("sender", sender)
        .text("sent", TIME.format(notice.time()))
        .text("status", "Actual")
        .text("msgType", isCancel() ? "Cancel" : messages.size() == 1 ? "Alert" : "Update")
        .text("scope", "Public");
    if (messages.size() > 1) {
      xml.text(
          "references",
          messages.subList(0, messages.size() - 1).stream()
              .map(earlier -> String.join(",", sender, earlier.id(), TIME.format(earlier.time())))
              .collect(Collectors.joining(" ")));
    }
    Alert alert = notice.alert();
    xml.text("incidents", alert.id())
        .open("info")
        .text("language", "en")
        .text("category", "Met")
        .text("event", "Heavy rain")
        .text("urgency", urgency(alert))
        // A threshold does not say how much harm passing it does.
        .text("severity", "Unknown")
        .text(
            "certainty",
            alert.observed()
                ? "Observed"
                : alert.chance() == null || alert.chance() > 0.5 ? "Likely" : "Possible")
        .text("onset", TIME.format(alert.passedAt()))
        .text("headline", headline())
        .text("description", description(alert));
    parameter(xml, "measure", alert.measure());
    parameter(xml, "threshold", alert.threshold());
    parameter(xml, "minutes", alert.minutes());
    parameter(xml, "leastChance", alert.leastChance());
    parameter(xml, "peak", alert.peak());
    parameter(xml, "chance", alert.chance());
    xml.open("area").text("areaDesc", alert.area());
    for (String polygon : polygons) {
      xml.text("polygon", polygon);
    }
    xml.close().close().close();
  }

  private String urgency(Alert alert) {
    Duration ahead = Duration.between(notice().time(), alert.passedAt());
    if (isCancel()) {
      return "Past";
    }
    if (alert.observed() || ahead.toMinutes() < 15) {
      return "Immediate";
    }
    return ahead.toMinutes() < 60 ? "Expected" : "Future";
  }

  private String description(Alert alert) {
    if (isCancel()) {
      return notice().data().path("reason").asString("").equals(AlertOutcome.REMOVED)
          ? "The threshold was removed. This says nothing about the rain."
          : "The rain is no longer observed or forecast to reach the threshold.";
    }
    AlertRule rule = alert.rule();
    return "The threshold, %s, %s %s. The peak is %s, at %s.%s This is from the radar of %s."
        .formatted(
            rule.describe(),
            alert.observed() ? "has been reached by" : "is forecast to be reached at",
            alert.passedAt(),
            rule.amount(alert.peak()),
            alert.peakAt(),
            alert.chance() == null
                ? ""
                : " The chance is " + Math.round(100 * alert.chance()) + " %.",
            alert.referenceTime());
  }

  private static void parameter(XmlWriter xml, String name, @Nullable Object value)
      throws XMLStreamException {
    if (value != null) {
      xml.open("parameter").text("valueName", name).text("value", value.toString()).close();
    }
  }
}
