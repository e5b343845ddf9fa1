import { Partition } from '../../logic/collections.ts';
import { isValue } from '../../logic/terms.ts';
import {
  type Formula,
  isUniversal,
  join,
  partsOf,
  renamed,
  variablesOf,
  withNamedIndividuals,
} from '../../rewriting/algebra.ts';
import { isVariable, type Slot } from '../../rewriting/flatten.ts';

/** A conjunction without equalities, in which a scan of all individuals need only read facts. */
export interface Resolved {
  readonly head: readonly Slot[];
  readonly parts: readonly Formula[];
}

/** Empty if the conjunction cannot hold. */
function withoutEqualities(written: readonly Slot[], given: readonly Formula[]): Resolved[] {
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
  return [{ head, parts: all.filter((part) => !isUniversal(part) || isVariable(part.subject)) }];
}

/** Together they have the answers of the given conjunction. `individuals` are those that its query names. */
export function resolved(
  written: readonly Slot[],
  given: readonly Formula[],
  individuals: readonly Slot[],
): Resolved[] {
  return withoutEqualities(written, given).flatMap(({ head, parts }) => {
    const isInFact = (slot: Slot): boolean =>
      parts.some((part) => part.kind === 'scan' && !part.universal && variablesOf(part).has(slot));
    // The scan finds whatever a fact binds.
    const open = parts.filter((part) => isUniversal(part) && !isInFact(part.subject));
    const rest = parts.filter((part) => !open.includes(part));
    const ways = withNamedIndividuals(partsOf(join(open)), individuals);
    return [{ head, parts }, ...ways.flatMap((way) => withoutEqualities(head, [...rest, ...way]))];
  });
}
