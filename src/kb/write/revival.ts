import { interpretAll } from '../../formats/rdf/interpret.ts';
import { isKept, type Kept, readPassage } from '../../formats/rdf/passages.ts';
import { type Form, PLAIN, spellingOf } from '../../logic/forms.ts';
import { type Axiom, type Fact, isFact, type Statement } from '../../logic/statements.ts';
import type { KindOf } from '../../logic/uses.ts';

/** Kept triples that have become statements. */
export interface Revival {
  readonly kept: Kept;
  readonly axioms: readonly Axiom[];
  readonly facts: readonly Fact[];
  /** They have the origins that the triples had. */
  readonly forms: ReadonlyMap<Statement, readonly Form[]>;
}

/** Undefined if the triples still say nothing. `context` are passages that may help to read them, and stay as they are. */
export function revive(
  kept: Kept,
  origins: readonly number[],
  kindOf: KindOf,
  context: readonly string[] = [],
): Revival | undefined {
  const triples = readPassage(kept.triples);
  const lines = kept.triples.split('\n').filter((line) => line.trim() !== '');
  if (triples.length < lines.length) return undefined;
  const read = interpretAll([...triples, ...context.flatMap((passage) => readPassage(passage))], kindOf, false);
  const axioms = read.axioms.filter((axiom) => !isKept(axiom) || !context.includes(axiom.triples));
  const isSame = axioms.some(
    (axiom) => isKept(axiom) && axiom.kind === kept.kind && axiom.triples.split('\n').length >= lines.length,
  );
  if (isSame || axioms.length + read.facts.length === 0) return undefined;
  const formsOf = (statement: Statement): Form[] =>
    (read.forms.get(statement) ?? [{ ...PLAIN, spelling: isFact(statement) ? spellingOf(statement) : '' }]).flatMap(
      (form) => origins.map((origin) => ({ ...form, origin })),
    );
  return {
    kept,
    axioms,
    facts: read.facts,
    forms: new Map([...axioms, ...read.facts].map((one) => [one, formsOf(one)])),
  };
}
