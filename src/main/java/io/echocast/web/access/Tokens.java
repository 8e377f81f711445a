package io.echocast.web.access;

import io.echocast.grid.InputException;
import io.echocast.storage.NameRule;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;

/** The tokens that the service knows, and what each one allows. */
final class Tokens {
  static final String ADMIN = "ROLE_ADMIN";
  static final String READ = "ROLE_READ";

  private final List<Known> known = new ArrayList<>();

  /** {@code name} is the setting that holds the token, and identifies its caller. */
  private record Known(String name, byte[] token, List<String> authorities) {}

  /** A worker has no admin routes, and so no {@code adminToken}. */
  Tokens(@Nullable String adminToken, AccessSettings settings) {
    if (adminToken != null) {
      add("echocast.admin-token", adminToken, List.of(ADMIN, READ));
    }
    for (int i = 0; i < settings.readTokens().size(); i++) {
      add("echocast.access.read-tokens[" + i + "]", settings.readTokens().get(i), List.of(READ));
    }
    settings
        .push()
        .forEach(
            (name, push) -> {
              String setting = "echocast.access.push." + name;
              if (push.feeds().isEmpty()) {
                throw new InputException(
                    setting + ".feeds must name the feeds that it may push to.");
              }
              List<String> authorities =
                  push.feeds().stream()
                      .map(feed -> pushTo(NameRule.require("feed", feed)))
                      .toList();
              add(setting + ".token", push.token(), authorities);
            });
  }

  static String pushTo(String feed) {
    return "PUSH_" + feed;
  }

  /**
   * The caller that an {@code Authorization} header identifies. An unknown token counts as none, so
   * that a header meant for a proxy does not close the open routes.
   */
  Optional<Authentication> caller(@Nullable String header) {
    String[] words = Objects.requireNonNullElse(header, "").strip().split(" +", 2);
    if (words.length == 2 && words[0].equalsIgnoreCase("Bearer")) {
      return find(words[1]).map(one -> authenticated(one, one.authorities()));
    }
    if (words.length == 2 && words[0].equalsIgnoreCase("Basic")) {
      // A browser also sends these with other sites' requests, so they never allow a change.
      return find(password(words[1]))
          .filter(one -> one.authorities().contains(READ))
          .map(one -> authenticated(one, List.of(READ)));
    }
    return Optional.empty();
  }

  private void add(String setting, String token, List<String> authorities) {
    if (token.isBlank()) {
      throw new InputException(setting + " is empty. Give it a token, or take it out.");
    }
    Optional<Known> same = find(token.strip());
    if (same.isPresent()) {
      throw new InputException(
          "%s is the same token as %s. Give each its own.".formatted(setting, same.get().name()));
    }
    known.add(new Known(setting, token.strip().getBytes(StandardCharsets.UTF_8), authorities));
  }

  private Optional<Known> find(String token) {
    byte[] given = token.getBytes(StandardCharsets.UTF_8);
    return known.stream().filter(one -> MessageDigest.isEqual(given, one.token())).findFirst();
  }

  private static Authentication authenticated(Known caller, List<String> authorities) {
    return UsernamePasswordAuthenticationToken.authenticated(
        caller.name(), null, AuthorityUtils.createAuthorityList(authorities));
  }

  /** The user's name before the colon is ignored. */
  private static String password(String base64) {
    try {
      String pair = new String(Base64.getDecoder().decode(base64), StandardCharsets.UTF_8);
      return pair.substring(pair.indexOf(':') + 1);
    } catch (IllegalArgumentException e) {
      return "";
    }
  }
}
