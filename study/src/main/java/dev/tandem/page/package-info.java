/** The report.html of a run or a study. */
@NullMarked
package dev.tandem.page;

import org.jspecify.annotations.NullMarked;
