/**
 * Many runs: a plan is read and checked, and its runs are made, stored, merged and reported. Start
 * at {@link dev.tandem.experiment.Experiment}.
 */
@NullMarked
package dev.tandem.experiment;

import org.jspecify.annotations.NullMarked;
