/** Many searches at once, which share their messages: heat-bath sweeps with weights and regions. */
@NullMarked
package dev.tandem.algorithm.auto.replicas;

import org.jspecify.annotations.NullMarked;
