import { type Concept, conceptsWithin } from './concepts.ts';
import type { QueryTerm } from './queries.ts';
import { argumentsOf } from './rules.ts';
import type { Statement } from './statements.ts';
import { termKey } from './terms.ts';

const termsIn = (concept: Concept): readonly QueryTerm[] =>
  conceptsWithin(concept).flatMap((part) =>
    part.kind === 'hasValue' ? part.value : part.kind === 'oneOf' ? part.individuals : [],
  );

function termsNamedBy(statement: Statement): readonly QueryTerm[] {
  if ('individuals' in statement) return statement.individuals;
  if ('subject' in statement) return [statement.subject, statement.object];
  if ('concepts' in statement) return statement.concepts.flatMap(termsIn);
  if (statement.kind === 'classFact') return [statement.individual, ...termsIn(statement.concept)];
  if (statement.kind === 'subClassOf') return [statement.sub, statement.sup].flatMap(termsIn);
  if (statement.kind === 'key') return termsIn(statement.concept);
  if (statement.kind !== 'denial' && statement.kind !== 'rule') return [];
  const { atoms, comparisons } =
    statement.kind === 'rule' ? { atoms: [...statement.body, ...statement.head], comparisons: [] } : statement.body;
  return [
    ...atoms.flatMap((atom) => [...argumentsOf(atom), ...(atom.kind === 'classAtom' ? termsIn(atom.concept) : [])]),
    ...comparisons.flatMap(({ left, right }) => [left, right]),
  ];
}

/** The keys of the individuals that the statement names. */
export const individualsOf = (statement: Statement): string[] =>
  termsNamedBy(statement).flatMap((term) => (term.kind === 'iri' || term.kind === 'blank' ? termKey(term) : []));
