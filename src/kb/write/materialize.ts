import { OntoliteError } from '../../logic/errors.ts';
import type { Fact } from '../../logic/statements.ts';
import { literal } from '../../logic/values/literals.ts';
import type { Dataset } from '../../sql/core/emitter.ts';
import { type Read, TERMS } from '../../sql/core/statement.ts';
import { readMaterialization } from '../../store/documents.ts';
import { predicatesOf } from '../../theory/mapped-predicates.ts';
import { factsOf } from '../state/all-facts.ts';
import { explainFailure, type Session } from '../state/session.ts';
import type { Change } from './execute.ts';
import { apply, noContent } from './import.ts';

/** What SQL made of a value goes through the same checks as one that is asserted. */
const checked = (fact: Fact): Fact =>
  fact.kind === 'propertyFact' && fact.object.kind === 'literal'
    ? { ...fact, object: literal(fact.object.value, fact.object.datatype, fact.object.language) }
    : fact;

/** Copies what the mappings give into a document of its own, which replaces the last such copy in one step. */
export async function materialize(session: Session): Promise<Change> {
  const [{ tbox }, { id: kb, tboxRevision }] = await session.run(
    async (view) => [await view.theory(), view.snapshot.header] as const,
  );
  const content = noContent();
  try {
    for (const [name, mappings] of Map.groupBy(
      tbox.mappings.map(({ mapping }) => mapping),
      ({ database }) => database,
    )) {
      const database = session.source(name);
      const predicates = predicatesOf(mappings);
      const dataset: Dataset = {
        kb,
        statistics: () => ({ facts: 1, subjects: 1, objects: 1 }),
        mapped: { facts: new Map(predicates.map(({ id, mapped }) => [id, mapped])), uniqueKeys: {} },
        // Another database has no dictionary.
        ...(name !== undefined && { shadow: () => [`${TERMS}(kb, key, rank) AS (SELECT NULL, NULL, NULL WHERE 0)`] }),
      };
      const fetch = async <T>({ statement, decode }: Read<T>): Promise<T> =>
        decode(
          (
            await database
              .batch([statement], 'read')
              .catch((error: unknown) => explainFailure(error, database, mappings))
          )[0]!,
        );
      for await (const facts of factsOf(predicates, dataset, fetch)) {
        content.facts.add(facts.map(checked));
        await content.facts.buffer.sendAhead(session.database, kb, 1);
      }
    }
    return await session.run(async (view) => {
      const { header } = view.snapshot;
      if (
        header.id !== kb ||
        (header.tboxRevision !== tboxRevision &&
          JSON.stringify((await view.theory()).tbox.mappings.map(({ mapping }) => mapping)) !==
            JSON.stringify(tbox.mappings.map(({ mapping }) => mapping)))
      )
        throw new OntoliteError('CONFLICT', 'The mappings changed while they were being materialized. Try again.');
      const [id] = await view.fetch(readMaterialization(kb));
      return apply(
        view,
        content,
        {
          name: 'Materialized mappings',
          isMaterialization: true,
          ...(id ? { action: 'replace', id } : { action: 'add' }),
        },
        true,
      );
    });
  } catch (error) {
    await content.facts.buffer.discard(session.database, kb);
    throw error;
  }
}
