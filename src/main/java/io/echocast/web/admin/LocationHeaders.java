package io.echocast.web.admin;

import java.net.URI;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Values for the {@code Location} header. */
final class LocationHeaders {
  private LocationHeaders() {}

  /** A route's path under the context path. It has no host, so it holds behind any proxy. */
  static URI of(String route) {
    return URI.create(
        ServletUriComponentsBuilder.fromCurrentContextPath().path(route).build().getPath());
  }
}
