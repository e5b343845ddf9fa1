import type { Names } from '../../formats/common/document.ts';
import { parseTarget, printTarget } from '../../formats/mappings/target.ts';
import { printName } from '../../formats/text/names.ts';
import { OntoliteError, within } from '../../logic/errors.ts';
import type { CheckedMapping, Mapping } from '../../logic/mappings.ts';
import { canBeMapped } from '../../sql/mapped/scalars.ts';
import { checkMappings } from '../../store/sources/check.ts';
import { predicatesOf } from '../../theory/mapped-predicates.ts';
import { listSome, Messages } from '../../theory/messages.ts';
import { typicalFact } from '../../theory/predicates.ts';
import { type Page, pageOf, type PageRequest } from '../state/paging.ts';
import type { Session, View } from '../state/session.ts';
import type { WritePlan } from './plan.ts';

export interface MappingInput {
  readonly id: string;
  readonly source: string;
  readonly target: string;
  readonly database?: string | null | undefined;
}

export interface ListedMapping extends MappingInput {
  readonly materialized: boolean;
}

const MAX_ID = 500;

export const readMappings = (inputs: readonly MappingInput[], names: Names): Mapping[] =>
  inputs.map(({ id, source, target, database }, at) =>
    within(`mappings[${at}].target`, () => ({
      id,
      source,
      triples: parseTarget(target, names),
      base: names.base,
      ...(typeof database === 'string' && { database }),
    })),
  );

/** Checks each mapping against the database that it reads. */
export async function checkAll(
  session: Session,
  mappings: readonly Mapping[],
  names: Names,
): Promise<CheckedMapping[]> {
  const ids = new Set<string>();
  for (const { id, triples } of mappings) {
    const refuse = (code: 'INVALID_INPUT' | 'UNSUPPORTED', why: string): OntoliteError =>
      new OntoliteError(code, `The mapping ${JSON.stringify(id.slice(0, MAX_ID))} ${why}`);
    if (id.trim() === '' || id.length > MAX_ID || id.includes('\0'))
      throw refuse('INVALID_INPUT', `needs an id of 1 to ${MAX_ID} characters.`);
    if (ids.size === ids.add(id).size) throw refuse('INVALID_INPUT', 'is given twice.');
    for (const { object } of triples)
      if (
        object.kind !== 'constant' &&
        object.datatype &&
        object.language === undefined &&
        !canBeMapped(object.datatype)
      )
        throw refuse(
          'UNSUPPORTED',
          `makes values of ${printName(object.datatype, names)}, which SQL cannot bring into canonical form. Map them as strings.`,
        );
  }
  const checked: CheckedMapping[] = [];
  for (const [name, some] of Map.groupBy(mappings, ({ database }) => database))
    checked.push(...(await checkMappings(session.source(name), some)));
  const messages = new Messages(names);
  for (const predicate of predicatesOf(checked))
    within(`the mapping ${JSON.stringify(predicate.mapped[0]!.mapping.id)}`, () =>
      messages.refuseReserved(typicalFact(predicate)),
    );
  return checked;
}

export async function listMappings(view: View, request: PageRequest): Promise<Page<ListedMapping>> {
  const { tbox } = await view.theory();
  const sorted = tbox.mappings.toSorted((a, b) => (a.mapping.id < b.mapping.id ? -1 : 1));
  const { nodes, pageInfo } = pageOf(
    `${view.snapshot.header.id} mappings`,
    sorted,
    ({ mapping }) => mapping.id,
    request,
  );
  return {
    nodes: nodes.map(({ mapping: { id, source, triples, database }, isMaterialized }) => ({
      id,
      source,
      target: printTarget(triples, view.snapshot.names),
      database: database ?? null,
      materialized: isMaterialized,
    })),
    pageInfo,
  };
}

/** What the writer of mappings should know. */
export function mappingWarnings({ mappings, edit }: WritePlan): string[] {
  const absent = listSome(
    mappings.absent.map((id) => `There is no mapping ${JSON.stringify(id)}.`),
    'such ids',
  );
  const isStale = edit.document?.action !== 'remove' && mappings.removed.some(({ isMaterialized }) => isMaterialized);
  return [
    ...absent,
    ...(isStale ? ['The facts that were copied from a mapping stay until you materialize again.'] : []),
  ];
}
