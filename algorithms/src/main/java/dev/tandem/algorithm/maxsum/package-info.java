/**
 * Damped Max-sum on a split factor graph (Cohen, Galiki and Zivan, 2020).
 *
 * <p>Damping applies to variable-to-function messages, after their minimum is subtracted. An even
 * split settles sooner but dearer than none; the default helps on sparse problems and costs a
 * little on others. Ties go by seeded preferences far below the smallest unit of cost. Messages are
 * doubles, so they can lose small costs beside a hard constraint's, but polls are exact.
 */
@NullMarked
package dev.tandem.algorithm.maxsum;

import org.jspecify.annotations.NullMarked;
