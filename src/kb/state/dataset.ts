import { OntoliteError } from '../../logic/errors.ts';
import { isQueryConstraint, violationBlocks } from '../../rewriting/violations.ts';
import type { Dataset, Mapped } from '../../sql/core/emitter.ts';
import { repairedFacts } from '../../sql/core/repair.ts';
import { storedConstraints, type Theory } from '../../theory/theory.ts';
import type { View } from './session.ts';

export type Semantics = 'CERTAIN' | 'IAR';

export async function mappedIn(view: View, { mapped }: Theory): Promise<Mapped | undefined> {
  if (mapped.size === 0) return undefined;
  const { snapshot } = view;
  // Until a mapping is stored, nothing tells when the keys change.
  if (snapshot.header.hasMappings)
    snapshot.uniqueKeys ??= await view.fetch((await import('../../store/sources/tables.ts')).readUniqueKeys);
  return {
    facts: new Map([...mapped].map(([id, predicate]) => [id, predicate.mapped])),
    uniqueKeys: snapshot.uniqueKeys ?? {},
  };
}

/** The facts that answers under the semantics come from. */
export async function datasetOf(view: View, semantics: Semantics): Promise<Dataset> {
  const { header, statistics } = view.snapshot;
  if (semantics === 'CERTAIN')
    return {
      kb: header.id,
      statistics,
      same: view.snapshot.same,
      mapped: header.hasMappings ? await mappedIn(view, await view.theory()) : undefined,
    };
  if (header.hasMappings)
    throw new OntoliteError('UNSUPPORTED', 'IAR needs the conflicts on record, so materialize the mappings first.');
  const theory = await view.theory();
  if (!theory.ontology.isLite)
    throw new OntoliteError('UNSUPPORTED', 'IAR is supported for DL-Lite only, and these axioms go beyond it.');
  const violations = storedConstraints(theory).map(({ id, rule }) => {
    if (isQueryConstraint(rule)) return { id, blocks: violationBlocks(rule, theory) };
    throw new OntoliteError(
      'UNSUPPORTED',
      'IAR is not supported with an epistemic constraint, which removing facts can violate.',
    );
  });
  const copies = theory.all.flatMap(({ id, derived }) => (derived ? [id, -id] : []));
  return {
    kb: header.id,
    statistics,
    same: view.snapshot.same,
    shadow: (emitter) => repairedFacts(header.id, violations, copies, emitter),
  };
}
