/**
 * The page that follows a run or a study. A run only leaves immutable frames behind, and never
 * waits for a reader. The server's threads turn the latest frame into JSON when a browser asks for
 * it.
 */
@NullMarked
package dev.tandem.live;

import org.jspecify.annotations.NullMarked;
