/**
 * Computes what some Python gives for one tuple of values, by walking its tree within a budget.
 * Values are plain Java objects, and nothing here can reach a file, a process or the network.
 *
 * <p>The rules are those of Python 3.11, but {@code str} has no limit of 4,300 digits, equal
 * numbers or strings of one type are always the same object, annotations are ignored, and {@code
 * print} prints nothing. {@code except} cannot catch the refusal of a feature. Each tuple sees a
 * source file's values as they were first defined.
 */
@NullMarked
package dev.tandem.format.python.interpreter;

import org.jspecify.annotations.NullMarked;
