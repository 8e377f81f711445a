package io.echocast.io;

/** What was found in a file, with the file that it came from. */
record Opened<T>(Reading reading, T content) {}
