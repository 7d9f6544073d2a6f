package dev.tandem.format.python.syntax;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/**
 * A constraint's function or a source file, parsed.
 *
 * @param words its tokens as they are written, each line led by its indentation
 * @param idleLines a sentence on each line that has no effect
 */
@API(status = INTERNAL)
public record Program(
    List<Statement> body, Bindings bindings, List<String> words, List<String> idleLines) {
  /** Parses one expression, or a function's body if there is a {@code return}. */
  public static Program function(String source) {
    Tokens tokens = new Tokens(source);
    StatementParser parser = new StatementParser(tokens, true);
    return of(tokens, parser, tokens.has("return") ? parser::block : parser::loneExpression);
  }

  /** Parses a file of definitions. */
  public static Program module(String source) {
    Tokens tokens = new Tokens(source);
    StatementParser parser = new StatementParser(tokens, false);
    return of(tokens, parser, parser::block);
  }

  private static Program of(Tokens tokens, StatementParser parser, Supplier<List<Statement>> rule) {
    List<Statement> body = rule.get();
    if (tokens.peek(0).kind() != Lexer.Kind.END) {
      throw tokens.unexpected("the end of the function");
    }
    return new Program(body, Bindings.of(List.of(), body), tokens.words(), parser.idleLines());
  }

  public static boolean isKeyword(String word) {
    return Tokens.isKeyword(word);
  }
}
