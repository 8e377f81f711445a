package io.echocast.web.nowcast;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.web.server.ResponseStatusException;

/** The formats of a gridded reply, in the order that a wildcard prefers them. */
enum OutputFormat {
  JSON("json", "application/json"),
  NETCDF("nc", "application/x-netcdf"),
  PNG("png", "image/png"),
  GEOTIFF("tif", "image/tiff");

  private final String extension;
  private final String mediaType;

  OutputFormat(String extension, String mediaType) {
    this.extension = extension;
    this.mediaType = mediaType;
  }

  String extension() {
    return extension;
  }

  String mediaType() {
    return mediaType;
  }

  /** The format that an {@code Accept} header likes best. */
  static OutputFormat accepted(@Nullable String accept) {
    if (accept == null || accept.isBlank()) {
      return JSON;
    }
    return parse(accept).stream()
        .filter(type -> type.getQualityValue() > 0)
        .sorted(
            Comparator.comparingDouble((MediaType type) -> -type.getQualityValue())
                .thenComparing(MediaType::isWildcardSubtype))
        .flatMap(type -> Stream.of(values()).filter(format -> format.is(type)))
        .findFirst()
        .orElseThrow(OutputFormat::notAcceptable);
  }

  private boolean is(MediaType type) {
    return type.includes(MediaType.valueOf(mediaType))
        || (this == NETCDF && type.getSubtype().equals("netcdf"))
        || (this == GEOTIFF && type.getSubtype().equals("geotiff"));
  }

  private static List<MediaType> parse(String accept) {
    try {
      return MediaType.parseMediaTypes(accept);
    } catch (InvalidMediaTypeException e) {
      throw notAcceptable();
    }
  }

  private static ResponseStatusException notAcceptable() {
    return new ResponseStatusException(
        HttpStatus.NOT_ACCEPTABLE,
        "The Accept header allows none of application/json, application/x-netcdf, image/tiff and"
            + " image/png. Name one of them, or give the parameter format.");
  }
}
