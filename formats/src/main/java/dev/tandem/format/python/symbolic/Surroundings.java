package dev.tandem.format.python.symbolic;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.tandem.format.python.syntax.Program;
import dev.tandem.problem.Domain;
import dev.tandem.problem.InputException;
import java.util.Optional;
import java.util.Set;
import org.apiguardian.api.API;

/** The names that a constraint's Python is given by its problem. */
@API(status = INTERNAL)
public interface Surroundings {
  /**
   * A variable of the problem, or a name that is held to one value of its domain.
   *
   * @param variable the variable's index, or -1 for a constant
   * @param fixed the index of a constant's value
   */
  record Given(Domain domain, int variable, int fixed) {
    public boolean isConstant() {
      return variable < 0;
    }
  }

  Optional<Given> find(String name);

  /** The file that the name {@code source} stands for. */
  Optional<Program> source();

  /** The names of all variables, for suggestions. */
  Set<String> names();

  /** The error for a name that means nothing here; the hint follows its sentence. */
  InputException unknown(String name, String hint);
}
