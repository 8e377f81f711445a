package io.echocast.io.json;

import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.ReadContext;
import java.io.IOException;
import org.apache.commons.io.input.BoundedInputStream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Follows a JSON document that is still being unpacked, for as long as it holds usable content. */
final class JsonSize {
  /** No grid has a row as long as this. */
  private static final int LONGEST_ROW = 1_000_000;

  /** The tokens that are tolerated outside "radar" and "nwp", where nothing large is read. */
  private static final int MOST_OTHER_TOKENS = 1_000_000;

  private JsonSize() {}

  /**
   * The size is where the last usable token ends. Whitespace and comments after it do not count.
   */
  static DeclaredSize soFar(ReadContext context) throws IOException {
    long end = 1;
    try (BoundedInputStream in = BoundedInputStream.builder().setPath(context.path()).get();
        JsonParser json = JsonBodyReader.parser(in, context.limits())) {
      boolean inData = false;
      int otherTokens = 0;
      while (json.nextToken() != null
          && !json.streamReadContext().inRoot()
          && json.streamReadContext().getCurrentIndex() < LONGEST_ROW
          && otherTokens < MOST_OTHER_TOKENS) {
        if (json.currentToken() == JsonToken.PROPERTY_NAME
            && json.streamReadContext().getNestingDepth() == 1) {
          inData = json.currentName().equals("radar") || json.currentName().equals("nwp");
        }
        otherTokens += inData ? 0 : 1;
        end = in.getCount();
      }
    } catch (JacksonException invalidOrNotThereYet) {
      return DeclaredSize.soFar(end, 0, 0);
    }
    return DeclaredSize.soFar(end, 0, 0);
  }
}
