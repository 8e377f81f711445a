package io.echocast.feeds.alerts;

import java.time.Instant;

/** The value of a threshold's measure at one time. */
record TimedValue(Instant time, double value) {}
