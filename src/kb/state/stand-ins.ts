import { isFact, type Statement } from '../../logic/statements.ts';
import { readSample } from '../../store/facts.ts';
import { fromStored } from '../../theory/predicates.ts';
import type { Theory } from '../../theory/theory.ts';
import type { View } from './session.ts';

/** The vocabulary knows facts only by their predicate. This gives a real one in place of its stand-in. */
export async function realStatement(view: View, theory: Theory, statement: Statement): Promise<Statement> {
  const predicate = isFact(statement) && theory.standIns.get(statement);
  return predicate ? fromStored(predicate, (await view.fetch(readSample(predicate.id)))[0]!) : statement;
}
