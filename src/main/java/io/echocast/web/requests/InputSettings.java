package io.echocast.web.requests;

import io.echocast.io.format.ReadLimits;
import io.echocast.io.format.ReadOptions;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.util.unit.DataSize;

/** The settings under {@code echocast.limits} and {@code echocast.read}. */
@Configuration(proxyBeanMethods = false)
class InputSettings {
  @Bean
  ReadLimits limits(Environment environment) {
    Binder binder = Binder.get(environment);
    ReadLimits usual = ReadLimits.DEFAULT;
    return new ReadLimits(
        bytes(binder, "upload-size", usual.uploadSize()),
        bytes(binder, "unpacked-size", usual.unpackedSize()),
        Math.toIntExact(count(binder, "compression-ratio", usual.compressionRatio())),
        Math.toIntExact(count(binder, "archive-entries", usual.archiveEntries())),
        count(binder, "cells", usual.cells()),
        count(binder, "nowcast-cells", usual.nowcastCells()),
        Math.toIntExact(count(binder, "frames", usual.frames())),
        Math.toIntExact(count(binder, "json-depth", usual.jsonDepth())));
  }

  /** The read parameters' defaults: {@code echocast.read.wind-levels} for windLevels, and so on. */
  @Bean
  ReadOptions defaultReadOptions(Environment environment, ReadLimits limits) {
    Binder binder = Binder.get(environment);
    Map<String, String> defaults = new HashMap<>();
    for (String name : ReadOptions.PARAMETERS) {
      String setting = name.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
      binder.bind("echocast.read." + setting, String.class).ifBound(v -> defaults.put(name, v));
    }
    return ReadOptions.of(defaults, limits);
  }

  private static long bytes(Binder binder, String name, long usual) {
    return positive(
        name,
        binder
            .bind("echocast.limits." + name, DataSize.class)
            .map(DataSize::toBytes)
            .orElse(usual));
  }

  private static long count(Binder binder, String name, long usual) {
    return positive(name, binder.bind("echocast.limits." + name, Long.class).orElse(usual));
  }

  private static long positive(String name, @Nullable Long value) {
    if (value == null || value < 1) {
      throw new IllegalArgumentException("echocast.limits." + name + " must be positive");
    }
    return value;
  }
}
