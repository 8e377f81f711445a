package io.echocast.web.nowcast;

import io.echocast.grid.InputException;
import io.echocast.grid.Projection.LonLat;
import io.echocast.io.Inspection;
import io.echocast.web.requests.Admission;
import io.echocast.web.requests.Uploads;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Shows how uploaded files are read, so that a user can check them before forecasting. */
@RestController
class InspectController {
  private final Uploads uploads;

  InspectController(Uploads uploads) {
    this.uploads = uploads;
  }

  @PostMapping(path = "/inspect", produces = MediaType.APPLICATION_JSON_VALUE)
  Inspection inspect(
      @RequestParam(required = false) @Nullable Double lat,
      @RequestParam(required = false) @Nullable Double lon,
      HttpServletRequest request) {
    LonLat place = place(lat, lon);
    Inspection inspection = uploads.readFieldByField(request, files -> Inspection.of(files, place));
    Admission.of(request).writing();
    return inspection;
  }

  private static @Nullable LonLat place(@Nullable Double lat, @Nullable Double lon) {
    if (lat == null && lon == null) {
      return null;
    }
    if (lat == null || lon == null || !(Math.abs(lat) <= 90 && Math.abs(lon) <= 360)) {
      throw new InputException(
          "Give lat (-90 to 90) and lon (-180 to 360) together, in degrees, or neither.");
    }
    return new LonLat(lon, lat);
  }
}
