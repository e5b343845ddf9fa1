import type * as Rdf from '@rdfjs/types';
import { Lexer, Parser, type ParserOptions } from 'n3';
import { type ParserSetup, type RdfParser, syntaxError } from './syntax.ts';

interface Token {
  readonly type: string;
  readonly line: number;
  readonly start: number;
}

type N3Error = Error & { readonly context?: { readonly line: number; readonly token?: Token } };

export function turtleParser(syntax: 'Turtle' | 'TriG' | 'N-Triples' | 'N-Quads', setup: ParserSetup): RdfParser {
  const lineMode = syntax.startsWith('N-');
  const lexer: Lexer & { previousToken?: Token } = new Lexer({ lineMode, n3: false });
  // N3 wants a space between GRAPH and [].
  if (!lineMode) Object.assign(lexer, { _keyword: /(?:PREFIX|BASE|VERSION|GRAPH)(?=[\s#<"'[])/iy });
  const options: ParserOptions & { lexer: Lexer } = {
    // A TriG file may start with more Turtle than detection looks at.
    format: syntax === 'Turtle' && !setup.isFormatGiven ? 'TriG' : syntax,
    baseIRI: setup.base,
    factory: setup.factory,
    blankNodePrefix: '_:',
    lexer,
  };
  const onQuad = (error: N3Error | null, quad: Rdf.Quad | null): void => {
    const line = lexer.previousToken?.line ?? 1;
    if (error) {
      const token = error.context?.token;
      let problem = error.message.replace(/ on line \d+\.$/, '');
      if (token?.type === 'eof') problem = 'The document ends inside a statement';
      else if (syntax === 'Turtle' && setup.isFormatGiven && ['{', 'GRAPH'].includes(token?.type ?? ''))
        problem = 'Turtle has no graphs or braces. For graphs, give the format TRIG';
      throw syntaxError(syntax, problem, error.context?.line ?? line, token && token.start + 1);
    }
    if (quad) setup.onQuad(quad, line);
  };
  // N3 needs no more of a stream than `on`, and parses each chunk within the call.
  const listeners = new Map<string, (chunk?: string) => void>();
  const input = { on: listeners.set.bind(listeners) };
  new Parser(options).parse(input as never, onQuad, (prefix, { value }) => setup.onPrefix(prefix, value));
  return {
    write: (chunk) => listeners.get('data')?.(chunk),
    end: () => listeners.get('end')?.(),
  };
}
