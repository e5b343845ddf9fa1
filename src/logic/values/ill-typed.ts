// An ill-typed literal has no value. Queries take it as the spelling of one of a datatype that nothing else has.
import { OntoliteError } from '../errors.ts';
import { type Iri, type Literal, type Term, termFromKey } from '../terms.ts';
import { literal } from './literals.ts';

/** Starts that datatype, as it can start no IRI. */
export const ILL_TYPED = '!';

/** As `literal`, but also for a text that is not of the datatype. */
export function anyLiteral(lexical: string, datatype: Iri): Literal {
  try {
    return literal(lexical, datatype);
  } catch (error) {
    if (!(error instanceof OntoliteError)) throw error;
    const standIn: Literal = { kind: 'literal', value: lexical, datatype: ILL_TYPED + datatype };
    return Object.defineProperty(standIn, 'written', { value: { ...standIn, datatype } });
  }
}

/** The term for a key as it was written. */
export function anyTerm(key: string): Term {
  const term = termFromKey(key);
  return term.kind === 'literal' && term.language === undefined ? anyLiteral(term.value, term.datatype) : term;
}

/** An ill-typed literal is shown as it was written, even where other values are canonical. */
export const shownKey = (key: string): string => (key[0] === '"' && key[1] === ILL_TYPED ? `"${key.slice(2)}` : key);
