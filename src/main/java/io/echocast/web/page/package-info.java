/** The routes behind the forecaster's page. A scene is a nowcast that the page is showing. */
@NullMarked
package io.echocast.web.page;

import org.jspecify.annotations.NullMarked;
