import { ParserBuilder, type ParserBuildArgs } from '@traqula/core';
import { sparql11ParserBuilder } from '@traqula/parser-sparql-1-1';
import { AstFactory, completeParseContext, gram, type SparqlQuery } from '@traqula/rules-sparql-1-1';
import { OWL, RDF, RDFS, XSD } from '../../logic/terms.ts';
import type { Names } from '../common/document.ts';
import { Fault } from './fault.ts';
import { baseDecl, iriFull, prefixedName, string } from './terminals.ts';
import { checkTokens, quoted, VOCABULARY } from './tokens.ts';

type TokenType = ParserBuildArgs['tokenVocabulary'][number];

const TOKEN_KINDS: readonly (readonly [RegExp, string])[] = [
  [/^Var\d/, 'a variable'],
  [/^(?:IriRef|PName|a$)/, 'an IRI'],
  [/^(?:Integer|Decimal|Double|StringLiteral|True|False)/, 'a value'],
  [/^(?:BlankNodeLabel|Anon)/, 'a blank node'],
  [/^BuiltIn/, 'a function'],
  [/^Nil$/, '"("'],
];

function describe({ name, LABEL = name }: TokenType): string {
  return TOKEN_KINDS.find(([pattern]) => pattern.test(name))?.[1] ?? (/^\w/.test(LABEL) ? LABEL : `"${LABEL}"`);
}

/** Names kinds of term before punctuation and keywords, and few enough to read. */
function oneOf(paths: readonly (readonly TokenType[])[]): string {
  const all = [...new Set(paths.flatMap((path) => path.slice(0, 1).map(describe)))];
  const kinds = all.filter((description) => /^an? /.test(description));
  const shown = (kinds.length > 0 && all.length > 4 ? kinds : all).slice(0, 4);
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(shown);
}

/** Only with its checks does the rule notice a row of the wrong length. */
const inlineDataFull: typeof gram.inlineDataFull = {
  ...gram.inlineDataFull,
  impl: (dsl) => (context) => gram.inlineDataFull.impl(dsl)({ ...context, skipValidation: false }),
};

const parser = ParserBuilder.create(sparql11ParserBuilder)
  .patchRule(iriFull)
  .patchRule(baseDecl)
  .patchRule(prefixedName)
  .patchRule(string)
  .patchRule(inlineDataFull)
  .build({
    tokenVocabulary: VOCABULARY,
    parserConfig: {
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected }) => (expected.name === 'PNameNs' ? 'a prefix' : describe(expected)),
        buildNoViableAltMessage: ({ expectedPathsPerAlt }) => oneOf(expectedPathsPerAlt.flat()),
        buildEarlyExitMessage: ({ expectedIterationPaths }) => oneOf(expectedIterationPaths),
        buildNotAllInputParsedMessage: () => 'the end of the query',
      },
    },
    errorHandler([error]) {
      const { image = '', startOffset = Infinity } = error?.token.image ? error.token : {};
      const found = image === '' ? 'the query ends' : `found ${quoted(image)}`;
      throw new Fault('SYNTAX_ERROR', `Expected ${error?.message}, but ${found}.`, startOffset);
    },
  });

/** The syntax tree of any SPARQL 1.1 request, with absolute IRIs and with the offset of each node. */
export function readTree(text: string, { base, prefixes }: Names): SparqlQuery {
  const context = completeParseContext({
    astFactory: new AstFactory(),
    baseIRI: base,
    prefixes: { rdf: RDF, rdfs: RDFS, owl: OWL, xsd: XSD, ...Object.fromEntries(prefixes), '': base },
    // Its checks throw without a position, and are made again later or concern what is harmless.
    skipValidation: true,
  });
  try {
    checkTokens(text);
    return parser.queryOrUpdate(text, context);
  } catch (error) {
    // A regular expression has run out of stack.
    if (error instanceof RangeError) throw new Fault('LIMIT_EXCEEDED', 'A name or string in the query is too long.');
    // The checks that Traqula does make.
    if (error instanceof Error && !(error instanceof Fault)) {
      if (/aggregate/i.test(error.message))
        throw new Fault(
          'SYNTAX_ERROR',
          'An aggregate may stand only in SELECT, HAVING and ORDER BY, and not in another.',
        );
      if (/dataBlockValues/.test(error.message))
        throw new Fault('SYNTAX_ERROR', 'Each row of VALUES must have one value for each variable.');
    }
    throw error;
  }
}
