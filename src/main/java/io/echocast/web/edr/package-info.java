/** OGC API - Environmental Data Retrieval (EDR) 1.1 over the live feeds, in CoverageJSON. */
@NullMarked
package io.echocast.web.edr;

import org.jspecify.annotations.NullMarked;
