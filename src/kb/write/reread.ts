import { concatenated } from '../../logic/collections.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { StoredFact } from '../../logic/facts.ts';
import { DEFAULT_GRAPH, type Form } from '../../logic/forms.ts';
import { nameOf } from '../../logic/identity.ts';
import { COMPARISONS, type Rule } from '../../logic/rules.ts';
import { type Fact, isFact, type PropertyFact, type Statement } from '../../logic/statements.ts';
import { termKey } from '../../logic/terms.ts';
import { regionOf } from '../../logic/values/datatypes.ts';
import { fromWrittenKey } from '../../logic/values/literals.ts';
import { readXmlLiteral } from '../../logic/values/xml.ts';
import { readMetadataWith, readOriginsOfAxioms, readOriginsOfFacts } from '../../store/documents.ts';
import { sizeOfFact } from '../../store/facts.ts';
import { inRuns, mapRuns } from '../../store/orm.ts';
import { pagesOf } from '../state/fact-sources.ts';
import { allRows } from '../state/forms.ts';
import type { View } from '../state/session.ts';
import { type Change, execute } from './execute.ts';
import { INLINE_CHUNKS } from './import.ts';
import { IncomingFacts } from './incoming.ts';
import { WritePlan } from './plan.ts';
import { type Revival, revive } from './revival.ts';

const SWRL_VARIABLE = '<http://www.w3.org/2003/11/swrl#Variable>';

/** The unrecognized triples that can be read by now. */
async function revivalsIn(view: View): Promise<Revival[]> {
  const { tbox, declaredKindOf } = await view.theory();
  const kb = view.snapshot.header.id;
  const kept = tbox.stored.flatMap(({ id, axiom }) => (axiom.kind === 'unrecognized' ? { id, axiom } : []));
  if (kept.length === 0) return [];
  const pairs = await mapRuns(
    kept,
    () => 0,
    (run) =>
      view.fetch(
        readOriginsOfAxioms(
          kb,
          run.map(({ id }) => id),
        ),
      ),
  );
  const origins = Map.groupBy(pairs, ([id]) => id);
  // That a name is a variable of a rule was kept apart from the rule.
  const variables = await allRows(
    (read) => view.fetch(read),
    (skip, limit) => readMetadataWith(kb, [SWRL_VARIABLE], skip, limit),
  );
  const declarations = [...new Set(variables.map(([triples]) => triples))];
  return kept.flatMap(({ id, axiom }) => {
    const context = declarations.filter(
      (triples) => triples[0] === '<' && axiom.triples.includes(triples.split(' ', 1)[0]!),
    );
    return (
      revive(
        axiom,
        origins.get(id)!.map(([, origin]) => origin),
        declaredKindOf,
        context,
      ) ?? []
    );
  });
}

/** Format 1 stored XML values as they were written. Gives each such fact, and that with the canonical value. */
async function respelledIn(view: View): Promise<{ stored: StoredFact; fact: Fact; forms: Form[] }[]> {
  const { snapshot } = view;
  const found = [];
  for (const { id: predicate, shape, derived } of snapshot.predicates.values()) {
    if (derived || shape !== regionOf(readXmlLiteral(''))) continue;
    for await (const page of pagesOf(view, { predicate }))
      for (const run of inRuns(
        page.filter(([, , key]) => termKey(fromWrittenKey(key!)) !== key),
        sizeOfFact,
      )) {
        const origins = Map.groupBy(await view.fetch(readOriginsOfFacts(snapshot.header.id, run)), ([at]) => at);
        for (const [at, stored] of run.entries())
          found.push({
            stored,
            fact: { ...(snapshot.factOf(stored) as PropertyFact), object: fromWrittenKey(stored[2]!) },
            forms: origins.get(at)!.map(([, origin]) => ({ graph: DEFAULT_GRAPH, spelling: stored[2]!, origin })),
          });
      }
  }
  return found;
}

const makesValues = ({ body }: Rule): boolean =>
  body.some((atom) => atom.kind === 'builtIn' && !Object.values(COMPARISONS).includes(atom.iri));

const isAlike = (a: Statement, b: Statement): boolean => a === b || (isFact(a) && isFact(b) && nameOf(a) === nameOf(b));

/**
 * Reads a knowledge base as if its statements had just come: what was set aside is tried again, and all that is derived
 * is worked out anew. It is a revision only if a statement changes, and no inconsistency refuses it.
 */
export async function reread(view: View): Promise<Change> {
  const { snapshot, session } = view;
  const [theory, pinned, respelled] = [await view.theory(), await view.header(), await respelledIn(view)];
  function planWith(revivals: readonly Revival[]): WritePlan {
    const forms = new Map<Statement, readonly Form[]>([
      ...revivals.flatMap((revival) => [...revival.forms]),
      ...respelled.map(({ fact, forms: own }) => [fact, own] as const),
    ]);
    const plan = new WritePlan(snapshot, theory, {
      isRereading: true,
      axioms: concatenated(revivals.map(({ axioms }) => axioms)),
      facts: new IncomingFacts(
        [...revivals.flatMap(({ facts }) => facts), ...respelled.map(({ fact }) => fact)],
        forms,
      ),
      forms,
      retractedAxioms: revivals.map(({ kept }) => kept),
      retractedFacts: respelled.map(({ stored }) => stored),
      omitted: new Set(),
      emptied: new Set(),
      prefixes: undefined,
    });
    // What still misuses a name stays set aside.
    const misfits = plan.after.conflicts.flatMap(
      ({ statement, cause }) => [statement, cause].find((one) => one && plan.brings(one)) ?? [],
    );
    const fitting = revivals.filter(
      ({ forms: own }) => !own.keys().some((one) => misfits.some((misfit) => isAlike(one, misfit))),
    );
    return fitting.length < revivals.length ? planWith(fitting) : plan;
  }
  async function commit(revivals: readonly Revival[]): Promise<Change> {
    const plan = planWith(revivals);
    const { buffer } = plan.edit.facts;
    try {
      await buffer.sendAhead(session.database, pinned.id, INLINE_CHUNKS);
      return await execute(session, view, plan, { pinned });
    } catch (error) {
      await buffer.discard(session.database, pinned.id);
      // Rules that reach a limit stay set aside: first those that compute, then all.
      const isLimit = error instanceof OntoliteError && error.code === 'LIMIT_EXCEEDED';
      const tries = [makesValues, (): boolean => true].map((isSuspect) =>
        revivals.filter(({ axioms }) => !axioms.some((axiom) => axiom.kind === 'rule' && isSuspect(axiom))),
      );
      const fewer = isLimit && tries.find(({ length }) => length < revivals.length);
      if (!fewer) throw error;
      return commit(fewer);
    }
  }
  return commit(await revivalsIn(view));
}
