package io.echocast.io;

import io.echocast.io.format.ReadContext;

/** What was found in a file, with the file that it came from. */
record OpenedFile<T>(ReadContext context, T content) {}
