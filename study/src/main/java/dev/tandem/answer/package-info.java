/** An assignment laid out for a person: a grid, a timetable, and loads against their limits. */
@NullMarked
package dev.tandem.answer;

import org.jspecify.annotations.NullMarked;
