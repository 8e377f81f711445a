package io.echocast.web.nowcast;

import io.echocast.io.write.OutputFormat;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.web.server.ResponseStatusException;

/** Chooses the output format from a request's {@code Accept} header. */
final class AcceptHeader {
  private AcceptHeader() {}

  /** The format that the header prefers; JSON if there is no header. */
  static OutputFormat format(@Nullable String accept) {
    if (accept == null || accept.isBlank()) {
      return OutputFormat.JSON;
    }
    try {
      return MediaType.parseMediaTypes(accept).stream()
          .filter(type -> type.getQualityValue() > 0)
          .sorted(
              Comparator.comparingDouble((MediaType type) -> -type.getQualityValue())
                  .thenComparing(MediaType::isWildcardSubtype))
          .flatMap(type -> Stream.of(OutputFormat.values()).filter(format -> allows(type, format)))
          .findFirst()
          .orElseThrow(AcceptHeader::notAcceptable);
    } catch (InvalidMediaTypeException e) {
      throw notAcceptable();
    }
  }

  private static boolean allows(MediaType type, OutputFormat format) {
    return type.includes(MediaType.valueOf(format.mediaType()))
        || type.getSubtype().equals(format.otherSubtype());
  }

  private static ResponseStatusException notAcceptable() {
    List<String> types = Stream.of(OutputFormat.values()).map(OutputFormat::mediaType).toList();
    return new ResponseStatusException(
        HttpStatus.NOT_ACCEPTABLE,
        "The Accept header allows none of %s. Name one of them, or give the parameter format."
            .formatted(String.join(", ", types)));
  }
}
