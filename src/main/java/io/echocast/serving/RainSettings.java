package io.echocast.serving;

import io.echocast.grid.ZrRelation;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The service's own Z-R relation, for alerts and for requests that give none. */
@Configuration(proxyBeanMethods = false)
class RainSettings {
  @Bean
  ZrRelation zrRelation(
      @Value("${echocast.rain.zr}") String zr, @Value("${echocast.rain.hail-cap}") double hailCap) {
    return ZrRelation.DEFAULT.with(zr, hailCap);
  }
}
