import { Partition } from '../../logic/collections.ts';
import { isValue } from '../../logic/terms.ts';
import { equal, type Formula, renamed, type Scan, variablesOf } from '../../rewriting/algebra.ts';
import { isVariable, type Slot } from '../../rewriting/flatten.ts';

/** A conjunction without equalities, in which a scan of all individuals need only read facts. */
export interface Resolved {
  readonly head: readonly Slot[];
  readonly parts: readonly Formula[];
}

const isUniversal = (part: Formula): part is Scan & { universal: true } => part.kind === 'scan' && !!part.universal;

/** Together they have the answers of the given conjunction. `individuals` are those that its query names. */
export function resolved(
  written: readonly Slot[],
  given: readonly Formula[],
  individuals: readonly Slot[],
): Resolved[] {
  const same = new Partition<Slot>();
  for (const part of given) {
    if (part.kind !== 'equal') continue;
    const [a, b] = [same.find(part.left), same.find(part.right)].sort(
      (one, other) => Number(isVariable(one)) - Number(isVariable(other)),
    );
    if (a !== b && !isVariable(b!)) return [];
    same.join(a!, b!);
  }
  const head = written.map((slot) => same.find(slot));
  const all = given.filter(({ kind }) => kind !== 'equal').map((part) => renamed(part, (slot) => same.find(slot)));
  if (all.some((part) => isUniversal(part) && isValue(part.subject))) return [];
  // An individual that only the query names is in no table, and yet among all individuals.
  const parts = all.filter((part) => !isUniversal(part) || isVariable(part.subject));
  const isInFact = (slot: Slot): boolean =>
    parts.some((part) => part.kind === 'scan' && !part.universal && variablesOf(part).has(slot));
  const named = [...new Set(parts.filter(isUniversal).map(({ subject }) => subject))]
    .filter((slot) => !isInFact(slot))
    .flatMap((slot) => individuals.flatMap((one) => resolved(head, [...parts, equal(slot, one)], individuals)));
  return [{ head, parts }, ...named];
}
