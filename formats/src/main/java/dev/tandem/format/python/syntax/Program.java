package dev.tandem.format.python.syntax;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/**
 * A constraint's function or a source file, parsed.
 *
 * @param words its tokens as they are written, each line led by its indentation
 */
@API(status = INTERNAL)
public record Program(List<Statement> body, Bindings bindings, List<String> words) {
  /** Parses one expression, or a function's body if there is a {@code return}. */
  public static Program function(String source) {
    Tokens tokens = new Tokens(source);
    StatementParser parser = new StatementParser(tokens, true);
    return of(tokens, tokens.has("return") ? parser::block : parser::loneExpression);
  }

  /** Parses a file of definitions. */
  public static Program module(String source) {
    Tokens tokens = new Tokens(source);
    return of(tokens, new StatementParser(tokens, false)::block);
  }

  private static Program of(Tokens tokens, Supplier<List<Statement>> parser) {
    List<Statement> body = parser.get();
    if (tokens.peek(0).kind() != Lexer.Kind.END) {
      throw tokens.unexpected("the end of the function");
    }
    return new Program(body, Bindings.of(List.of(), body), tokens.words());
  }

  public static boolean isKeyword(String word) {
    return Tokens.isKeyword(word);
  }
}
