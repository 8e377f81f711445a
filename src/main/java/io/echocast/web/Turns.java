package io.echocast.web;

import io.echocast.forecast.Step;
import io.echocast.forecast.Watch;
import io.echocast.registry.StageTimes;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Gives each request its watch, and publishes the stages' times once the reply is written. */
@Component
class Turns extends OncePerRequestFilter {
  private static final String WATCH = Watch.class.getName();
  private static final String WRITING = Turns.class.getName() + ".writing";

  private final StageTimes times;

  Turns(StageTimes times) {
    this.times = times;
  }

  static Watch watch(HttpServletRequest request) {
    return (Watch) request.getAttribute(WATCH);
  }

  /** The rest of the request is the making and sending of its reply. */
  static void writing(HttpServletRequest request) {
    request.setAttribute(WRITING, System.nanoTime());
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    Watch watch = Watch.unhurried();
    request.setAttribute(WATCH, watch);
    try {
      chain.doFilter(request, response);
    } finally {
      if (request.getAttribute(WRITING) instanceof Long began) {
        watch.add(Step.WRITE, Duration.ofNanos(System.nanoTime() - began));
      }
      times.record(watch);
    }
  }
}
