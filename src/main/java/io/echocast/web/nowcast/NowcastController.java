package io.echocast.web.nowcast;

import io.echocast.forecast.Nowcast;
import io.echocast.serving.Nowcasters;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** The main job: radar frames in, a nowcast out. */
@RestController
@Tag(name = "Nowcast")
class NowcastController {
  private final NowcastRequests requests;
  private final Nowcasters nowcasters;
  private final NowcastReplies replies;
  private final SampleStorm sample;

  NowcastController(
      NowcastRequests requests, Nowcasters nowcasters, NowcastReplies replies, SampleStorm sample) {
    this.requests = requests;
    this.nowcasters = nowcasters;
    this.replies = replies;
    this.sample = sample;
  }

  @PostMapping("/nowcast")
  @Operation(
      summary = "Forecast the next 20 frames",
      requestBody = @RequestBody(ref = "#/components/requestBodies/Radar"))
  @ApiResponse(responseCode = "200", ref = "#/components/responses/Nowcast")
  void nowcast(
      @ParameterObject MethodParameters method,
      @ParameterObject OutputParameters parameters,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    OutputRequest output = replies.check(parameters, request);
    Nowcast nowcast = requests.run(request, method, OutputParameters.NAMES, output::needs);
    replies.send(nowcast, output, null, response);
  }

  @GetMapping("/methods")
  @Operation(summary = "List the methods")
  List<Nowcasters.Method> methods() {
    return nowcasters.methods();
  }

  @GetMapping("/sample")
  @Operation(summary = "A simulated storm with its wind and humidity, as a body for POST /nowcast")
  @ApiResponse(
      responseCode = "200",
      description = "Ten frames of 141 x 101 cells",
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON_VALUE,
              schema = @Schema(ref = "#/components/schemas/RadarJson")))
  void sample(HttpServletResponse response) throws IOException {
    response.setContentType(MediaType.APPLICATION_JSON_VALUE);
    sample.writeJson(response.getOutputStream());
  }
}
