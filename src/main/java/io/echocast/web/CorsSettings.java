package io.echocast.web;

import java.util.List;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.filter.CorsFilter;

/** Lets pages on the origins in {@code echocast.cors-origins} call the service. */
@Configuration(proxyBeanMethods = false)
class CorsSettings {
  @Bean
  FilterRegistrationBean<CorsFilter> corsFilter(
      @Value("${echocast.cors-origins}") List<String> origins) {
    CorsConfiguration cors = new CorsConfiguration();
    cors.setAllowedOriginPatterns(origins);
    cors.addAllowedMethod(CorsConfiguration.ALL);
    cors.addAllowedHeader(CorsConfiguration.ALL);
    cors.addExposedHeader(CorsConfiguration.ALL);
    FilterRegistrationBean<CorsFilter> filter =
        new FilterRegistrationBean<>(new CorsFilter(request -> cors));
    // With no origins set, the filter would refuse the service's own page behind a proxy.
    filter.setEnabled(!origins.isEmpty());
    // A preflight carries no token, so it is answered before the token is asked for.
    filter.setOrder(Ordered.HIGHEST_PRECEDENCE + 10);
    return filter;
  }
}
