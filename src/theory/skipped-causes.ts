import type { Names } from '../formats/common/document.ts';
import { readPassage } from '../formats/rdf/passages.ts';
import { abbreviations } from '../formats/rdf/serialize.ts';
import { printTerm, type RdfTerm, relabel, writtenTerm } from '../formats/rdf/triples.ts';
import { printStatement } from '../formats/text/print.ts';
import { memo } from '../logic/collections.ts';
import { type Incompleteness, sentenceOf } from '../logic/incompleteness.ts';
import type { Statement } from '../logic/statements.ts';
import { RDF_TYPE } from '../logic/terms.ts';

const MAX_EXAMPLES = 3;
const MAX_LENGTH = 200;
/** Of those that the examples are chosen from. */
const MAX_CANDIDATES = 20;

/** The skipped statements that share a cause. One with several causes counts under each. */
export interface SkippedCause {
  readonly code: string;
  readonly reason: string;
  readonly count: number;
  /** For people: with prefixes, and cut short. */
  readonly examples: readonly string[];
}

/** Without the statements and names that `Messages.misuse` quotes. */
const generalized = (reason: string): string =>
  reason.replace(
    /^.* uses \S+ as (an? [a-z ]+), but .* (?:made it|is built in as) (an? [a-z ]+)\.$/s,
    'A name is used as $1, but it is $2.',
  );

/** Triples in the manner of Turtle, those about names first. */
function readableTriples(passage: string, names: Names): string {
  const { name } = abbreviations(names);
  const labels = new Map<string, string>();
  const print = (term: RdfTerm): string => {
    if (term.kind === 'iri') return name(term.value);
    const text = relabel(printTerm(writtenTerm(term)), (label) => memo(labels, label, () => `b${labels.size}`));
    return text.replace(/\^\^<([^<>]*)>$/, (_, datatype: string) => `^^${name(datatype)}`);
  };
  return readPassage(passage, '')
    .sort((a, b) => Number(a.subject.kind === 'blank') - Number(b.subject.kind === 'blank'))
    .map(
      ({ subject, predicate, object }) =>
        `${print(subject)} ${predicate === RDF_TYPE ? 'a' : name(predicate)} ${print(object)} .`,
    )
    .join(' ');
}

function readable(statement: Statement, names: Names): string {
  const text =
    (statement.kind === 'unrecognized' && readableTriples(statement.triples, names)) ||
    printStatement(statement, names);
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH).toWellFormed()}…` : text;
}

export function byCause(
  skipped: readonly { statement: Statement; causes: readonly Incompleteness[] }[],
  names: Names,
): SkippedCause[] {
  const groups = new Map<string, { code: string; statements: Set<Statement> }>();
  for (const { statement, causes } of skipped)
    for (const cause of causes)
      memo(groups, generalized(sentenceOf(cause)), () => ({
        code: cause.code,
        statements: new Set<Statement>(),
      })).statements.add(statement);
  return Array.from(groups, ([reason, { code, statements }]) => {
    const candidates = [...statements.values().take(MAX_CANDIDATES)].map((statement) => readable(statement, names));
    return {
      code,
      reason,
      count: statements.size,
      examples: candidates.sort((a, b) => a.length - b.length).slice(0, MAX_EXAMPLES),
    };
  }).sort((a, b) => b.count - a.count);
}
