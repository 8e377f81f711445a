package io.echocast.web.access;

import io.echocast.storage.GeneratedAdminToken;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.Set;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.config.observation.SecurityObservationSettings;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.firewall.DefaultHttpFirewall;
import org.springframework.security.web.firewall.HttpFirewall;
import org.springframework.security.web.header.HeaderWriterFilter;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.AndRequestMatcher;
import org.springframework.security.web.util.matcher.OrRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import tools.jackson.databind.json.JsonMapper;

/** Tells Spring Security which token each route needs. It decides before any body is read. */
@Configuration(proxyBeanMethods = false)
@EnableWebSecurity
class AccessRules {
  private static final PathPatternRequestMatcher.Builder PATHS =
      PathPatternRequestMatcher.withDefaults();
  private static final Set<String> READS = Set.of("GET", "HEAD", "OPTIONS");
  private static final RequestMatcher PUSH = PATHS.matcher(HttpMethod.POST, "/feeds/{name}/frames");
  private static final RequestMatcher ADMIN =
      new OrRequestMatcher(
          PATHS.matcher("/admin/**"),
          PATHS.matcher("/feeds/*/webhooks/**"),
          new AndRequestMatcher(
              PATHS.matcher("/feeds/**"), request -> !READS.contains(request.getMethod())));

  @Bean
  SecurityFilterChain routes(
      HttpSecurity http,
      AccessSettings settings,
      Environment environment,
      ObjectProvider<GeneratedAdminToken> generated) {
    boolean worker = environment.matchesProfiles("worker");
    String given = environment.getProperty("echocast.admin-token", "");
    Tokens tokens =
        new Tokens(
            worker ? null : given.isBlank() ? generated.getObject().announce() : given, settings);
    String health =
        environment
                .getProperty("management.endpoints.web.base-path", "/actuator")
                .replaceFirst("/$", "")
            + "/health/**";
    http.authorizeHttpRequests(
        rules -> {
          // These continue a request that has already been allowed.
          rules.dispatcherTypeMatchers(DispatcherType.ASYNC, DispatcherType.ERROR).permitAll();
          rules.requestMatchers(PATHS.matcher(health)).permitAll();
          if (!worker) {
            rules.requestMatchers(PUSH).access(mayPush());
            rules.requestMatchers(ADMIN).hasAuthority(Tokens.ADMIN);
          }
          if (settings.closeReads()) {
            rules.anyRequest().hasAuthority(Tokens.READ);
          } else {
            rules.anyRequest().permitAll();
          }
        });
    ContentSecurityPolicy policy =
        new ContentSecurityPolicy(environment.getProperty("echocast.page.tiles", ""));
    return http.addFilterBefore(authentication(tokens), AnonymousAuthenticationFilter.class)
        .exceptionHandling(
            refusals ->
                refusals
                    .authenticationEntryPoint(
                        (request, response, e) -> unauthorized(request, response))
                    .accessDeniedHandler(
                        (request, response, e) ->
                            problem(
                                response,
                                HttpStatus.FORBIDDEN,
                                "This token does not allow that. " + needs(request))))
        // The default headers would forbid caching, and showing the page in a dashboard's frame.
        .headers(
            headers ->
                headers
                    .defaultsDisabled()
                    .contentTypeOptions(Customizer.withDefaults())
                    .addHeaderWriter(policy)
                    .addObjectPostProcessor(new EagerHeaders()))
        // There are no cookies or sessions, and CorsSettings has its own filter.
        .sessionManagement(
            sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
        .csrf(AbstractHttpConfigurer::disable)
        .cors(AbstractHttpConfigurer::disable)
        .logout(AbstractHttpConfigurer::disable)
        .requestCache(AbstractHttpConfigurer::disable)
        .build();
  }

  /** Runs after the CORS filter, and before a request can take a place in the queue. */
  @Bean
  FilterRegistrationBean<Filter> securityFilter(
      @Qualifier("springSecurityFilterChain") Filter security) {
    FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(security);
    registration.setOrder(-100);
    return registration;
  }

  /**
   * The strict firewall refuses paths and headers that clients may send. It is not needed, since
   * these rules parse a path exactly as the controllers' dispatcher does.
   */
  @Bean
  HttpFirewall firewall() {
    return new DefaultHttpFirewall();
  }

  @Bean
  SecurityObservationSettings noSecurityMetrics() {
    return SecurityObservationSettings.noObservations();
  }

  /** Headers that are written late would race with the thread that sends an event stream. */
  private static final class EagerHeaders implements ObjectPostProcessor<HeaderWriterFilter> {
    @Override
    public <O extends HeaderWriterFilter> O postProcess(O filter) {
      filter.setShouldWriteHeadersEagerly(true);
      return filter;
    }
  }

  private static Filter authentication(Tokens tokens) {
    return (request, response, chain) -> {
      tokens
          .caller(((HttpServletRequest) request).getHeader(HttpHeaders.AUTHORIZATION))
          .ifPresent(SecurityContextHolder.getContext()::setAuthentication);
      chain.doFilter(request, response);
    };
  }

  private static AuthorizationManager<RequestAuthorizationContext> mayPush() {
    return (caller, route) -> {
      String feed = Objects.requireNonNull(route.getVariables().get("name"));
      return AuthorityAuthorizationManager.hasAnyAuthority(Tokens.ADMIN, Tokens.pushTo(feed))
          .authorize(caller, route);
    };
  }

  private static void unauthorized(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    response.addHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
    if (!ADMIN.matches(request)) {
      // Makes a browser ask for the read token, as a password.
      response.addHeader(HttpHeaders.WWW_AUTHENTICATE, "Basic realm=\"Echocast\"");
    }
    problem(
        response,
        HttpStatus.UNAUTHORIZED,
        "Send the header 'Authorization: Bearer TOKEN'. " + needs(request));
  }

  private static String needs(HttpServletRequest request) {
    if (!ADMIN.matches(request)) {
      return "This route needs a token from echocast.access.read-tokens, or the admin token.";
    }
    return "This route needs the admin token: the setting echocast.admin-token or, if that is empty, the one logged at start."
        + (PUSH.matches(request) ? " A push token for this feed will also do." : "");
  }

  private static void problem(HttpServletResponse response, HttpStatus status, String detail)
      throws IOException {
    response.setStatus(status.value());
    response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
    JsonMapper.shared()
        .writeValue(
            response.getOutputStream(),
            new Problem(detail, status.value(), status.getReasonPhrase()));
  }

  private record Problem(String detail, int status, String title) {}
}
