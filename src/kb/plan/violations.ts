import { memo } from '../../logic/collections.ts';
import { role } from '../../logic/concepts.ts';
import { isMapped } from '../../logic/facts.ts';
import { type Literal, termFromKey, XSD } from '../../logic/terms.ts';
import { regionsOf } from '../../logic/values/datatypes.ts';
import { ValueSet } from '../../logic/values/sets/value-set.ts';
import type { Context } from '../../reasoner/saturation/context.ts';
import { type Block, renamed, scan } from '../../rewriting/algebra.ts';
import { type Constraint, constraintsOn } from '../../rewriting/constraints.ts';
import type { Dataset } from '../../sql/core/emitter.ts';
import type { Fetch } from '../../sql/core/statement.ts';
import { readWitnesses, type Witness } from '../../store/witnesses.ts';
import type { MappedPredicate } from '../../theory/mapped-predicates.ts';
import type { Theory } from '../../theory/theory.ts';
import { allAnswers } from '../state/all-facts.ts';
import { readKeys } from '../state/mapped-facts.ts';

/** A query for the terms that violate a constraint, and the narrower ones that are enough to find the new violations. */
export interface Violation {
  readonly block: Block;
  readonly probes: readonly Block[];
}

const constraints = new WeakMap<Theory, Constraint[]>();

/** The constraints that mapped facts have a part in. Nothing is recorded of them, since the tables change by themselves. */
export const mappedConstraints = (theory: Theory): Constraint[] =>
  memo(constraints, theory, () =>
    theory.mapped.size === 0
      ? []
      : constraintsOn(theory.index, false).filter(({ sides }) => sides.flat().some(isMapped)),
  );

const contextWith = ({ ontology: { saturation } }: Theory, { name }: MappedPredicate, values: ValueSet): Context =>
  saturation.context([saturation.form.exists(saturation.form.roles.id(role(name)), saturation.form.range(values))]);

/** The values that a mapped attribute may have, whatever its subject is. */
function allowedOf(theory: Theory, predicate: MappedPredicate): ValueSet {
  const { regions = NATURAL_REGIONS } = predicate.values ?? ValueSet.ALL;
  return [...regions]
    .map((region) => contextWith(theory, predicate, ValueSet.ofRegions([region])))
    .filter(({ satisfiable }) => satisfiable)
    .reduce((all, { core, links }) => all.union(links.get(core[0]!)!.target.values), ValueSet.NONE);
}

/** The mapped attributes of which some values may be allowed and others not, such as decimals where integers are wanted. */
export const straddlingRanges = (theory: Theory): MappedPredicate[] =>
  [...theory.mapped.values()].filter(
    (predicate) =>
      predicate.holds === 'values' &&
      !theory.isAnnotation(predicate.name) &&
      contextWith(theory, predicate, predicate.values ?? ValueSet.ALL).satisfiable &&
      !(predicate.values ?? ValueSet.ofRegions(NATURAL_REGIONS)).isSubsetOf(allowedOf(theory, predicate)),
  );

/** What a column without a declared type can give. */
const NATURAL_REGIONS = ['integer', 'double', 'string', 'hexBinary'].flatMap((type) => [...regionsOf(XSD + type)!]);

/** The facts of some violations. It finds their terms first, as that query is much the smaller. */
export async function witnessesOf(
  violations: readonly Violation[],
  dataset: Dataset,
  read: Fetch,
  limit: number,
): Promise<Witness[]> {
  const probes = violations.flatMap(({ block, probes }) => probes.map((probe) => ({ block, probe })));
  const found = await Promise.all(probes.map(({ probe }) => read(readKeys<string[]>(probe, dataset, limit))));
  const blocks = found.flatMap((rows, at) =>
    rows.map((row): Block => {
      const { head, body } = probes[at]!.block;
      return { head: [], body: renamed(body, (slot) => row[head.indexOf(slot)] ?? slot), individuals: [] };
    }),
  );
  return (
    await Promise.all(blocks.slice(0, 4 * limit).map((one) => read(readWitnesses([one], dataset, limit))))
  ).flat();
}

/** Mapped values outside their attribute's range. Only they themselves tell, so each distinct one is looked at. */
export async function valuesOutOfRange(
  theory: Theory,
  dataset: Dataset,
  read: Fetch,
  limit: number,
): Promise<Violation[]> {
  const found: Violation[] = [];
  for (const predicate of straddlingRanges(theory)) {
    const allowed = allowedOf(theory, predicate);
    const values = { head: ['?y'], body: scan([predicate.id], '?x', '?y'), individuals: [] };
    for await (const rows of allAnswers([values], 1, dataset, read))
      for (const [key] of rows) {
        if (allowed.has(termFromKey(key!) as Literal)) continue;
        const block = { head: ['?x'], body: scan([predicate.id], '?x', key), individuals: [] };
        if (found.push({ block, probes: [block] }) >= limit) return found;
      }
  }
  return found;
}
