import { printConcept } from '../../formats/text/print.ts';
import { type Iri, isValue, type Term, termFromKey } from '../../logic/terms.ts';
import type { Context } from '../../reasoner/saturation/context.ts';
import { namesIn } from '../../reasoner/taxonomy/taxonomy.ts';
import type { DirectedPredicate } from '../../rewriting/predicate-index.ts';
import { type PropertySource, readValues } from '../../store/facts.ts';
import { completeness, type Completeness } from '../../theory/completeness.ts';
import { incompletenessAbout } from '../explain/consistency.ts';
import { namesOfEach, representativesOf } from '../state/equal-names.ts';
import { factSourceOf } from '../state/fact-sources.ts';
import { Cursors, type Page, type PageRequest, pageSize } from '../state/paging.ts';
import type { View } from '../state/session.ts';
import { shortForm } from './answers.ts';
import { PropertyEntity } from './entities.ts';
import { lowestOf, type NamedClass, namedClassIn } from './hierarchy.ts';

export interface IndividualEntity {
  /** Its IRI, or `_:label`. */
  readonly id: string;
  readonly name: string;
}

export interface Types extends Completeness {
  readonly nodes: readonly { readonly class: NamedClass; readonly asserted: boolean; readonly direct: boolean }[];
  readonly expressions: readonly string[];
}

export interface PropertyValue {
  readonly property: PropertyEntity;
  readonly term: Term;
  readonly individual: IndividualEntity | null;
  readonly asserted: boolean;
}

export const individualOf = ({ snapshot }: View, id: string): IndividualEntity => ({
  id,
  name: shortForm(id, snapshot.names),
});

/** The sources that have a fact about the individual. */
async function signatureOf(view: View, id: string): Promise<DirectedPredicate[]> {
  const logical = (await view.theory()).index.all.filter(({ context }) => context);
  const properties = logical.filter(({ role }) => role !== undefined).map((source) => source.id);
  const [held] = await (await factSourceOf(view)).signatures([id], properties);
  return logical.filter((source) => held!.has(source.id));
}

/** Those of its representative. */
const inferredSignatureOf = async (view: View, id: string): Promise<DirectedPredicate[]> =>
  signatureOf(view, (await representativesOf(view, [id]))[0]!);

/** Null unless a fact or a sameAs names it. */
export async function individual(view: View, id: string): Promise<IndividualEntity | null> {
  return (await inferredSignatureOf(view, id)).length > 0 ? individualOf(view, id) : null;
}

/** Its other names, sorted. */
export async function sameAs(view: View, id: string): Promise<IndividualEntity[]> {
  const [names] = await namesOfEach(view, [id]);
  return names!.filter((key) => key !== id).map((key) => individualOf(view, key));
}

export async function types(view: View, id: string, inferred: boolean): Promise<Types> {
  const { names } = view.snapshot;
  const theory = await view.theory();
  const { index } = theory;
  const signature = await signatureOf(view, id);
  const told = signature.flatMap((source) => theory.predicate(source.id).concept ?? []);
  const asserted = new Set(told.flatMap((concept) => (concept.kind === 'class' ? concept.iri : [])));
  const whole = inferred && index.same ? await inferredSignatureOf(view, id) : signature;
  const contexts: Context[] = inferred ? [index.top, ...whole.map(({ context }) => context!)] : [];
  const implied = contexts.flatMap((context) => namesIn(context, index.saturation.form));
  const all = [...new Set([...asserted, ...implied])].filter((iri) => theory.isClass(iri)).sort();
  const direct = new Set(await lowestOf(view, all));
  return {
    nodes: all.map((iri) => ({
      class: namedClassIn(names, iri),
      asserted: asserted.has(iri),
      direct: direct.has(iri),
    })),
    expressions: told.filter(({ kind }) => kind !== 'class').map((concept) => printConcept(concept, names)),
    ...completeness(names, inferred ? await incompletenessAbout(view, theory.vocabulary.names()) : []),
  };
}

/** As `readValues`, but in the order of the objects' keys, and with equal names. */
async function valuesByKey(
  view: View,
  subject: string,
  sources: readonly PropertySource[],
  { after, limit, inferred }: { after: readonly [number, string]; limit: number; inferred: boolean },
): Promise<[property: number, position: string, key: string, asserted: 0 | 1][]> {
  const along = new Set(sources.flatMap(([, id]) => (id === 'self' ? [] : id)));
  const [representative] = await representativesOf(view, [subject]);
  const edges = await (await factSourceOf(view)).edges([...new Set([subject, representative!])], [...along]);
  const facts = Map.groupBy(edges, ([id]) => id);
  const objects = [...new Set([subject, ...edges.map(([, , key]) => key!)])];
  const namesOf = new Map((inferred ? await namesOfEach(view, objects) : []).map((keys, at) => [objects[at]!, keys]));
  const rows = sources
    .flatMap(([property, id, asserted]) =>
      (id === 'self' ? [[0, subject, subject] as const] : (facts.get(id) ?? []))
        .filter(([, from]) => inferred || from === subject)
        .flatMap(([, from, object]) =>
          (namesOf.get(object!) ?? [object!]).map((key): [number, string, string, 0 | 1] => [
            property,
            key,
            key,
            from === subject && key === object ? asserted : 0,
          ]),
        ),
    )
    .filter(([property, key]) => property > after[0] || (property === after[0] && key > after[1]))
    .sort((a, b) => a[0] - b[0] || (a[1] === b[1] ? b[3] - a[3] : a[1] < b[1] ? -1 : 1));
  return rows
    .filter(([property, key], at) => rows[at - 1]?.[0] !== property || rows[at - 1]![1] !== key)
    .slice(0, limit);
}

export interface ValueRequest extends PageRequest {
  readonly property?: Iri | undefined;
  readonly inferred: boolean;
}

export async function values(
  view: View,
  id: string,
  request: ValueRequest,
): Promise<Page<PropertyValue> & Completeness> {
  const { header, names } = view.snapshot;
  const { property, inferred } = request;
  const theory = await view.theory();
  const { roles } = theory.index.saturation.form;
  const properties = theory.properties.filter((iri) => !theory.isAnnotation(iri) && iri === (property ?? iri));
  const numbers = new Map(properties.map((iri, number) => [roles.id({ iri, inverse: false }), number]));

  const sources: PropertySource[] = [];
  const add = (role: number, predicate: PropertySource[1], asserted: boolean): void => {
    if (numbers.has(role) && (asserted || inferred)) sources.push([numbers.get(role)!, predicate, asserted ? 1 : 0]);
  };
  const signature = await signatureOf(view, id);
  if (inferred && theory.index.same) signature.push(...(await inferredSignatureOf(view, id)));
  for (const {
    id: predicate,
    role,
    predicate: { derived },
  } of signature)
    for (const sup of role === undefined ? [] : roles.supers(role))
      add(sup, predicate, sup === role && predicate > 0 && !derived);
  for (const { context } of signature) for (const loop of context!.loops) add(loop, 'self', false);

  const cursors = new Cursors(`${header.id} ${id} ${property} ${inferred}`);
  // A mapped term has no id to order it by.
  const isByKey = header.hasMappings || theory.index.same !== undefined;
  const start = isByKey ? '' : 0;
  const [lastProperty = '', lastObject = start] =
    cursors.read<[Iri, number | string]>(request.after, ['string', isByKey ? 'string' : 'number']) ?? [];
  const next = properties.filter((iri) => iri < lastProperty).length;
  const object = properties[next] === lastProperty ? lastObject : start;
  const first = pageSize(request.first);
  const rows = await (typeof object === 'string'
    ? valuesByKey(view, id, sources, { after: [next, object], limit: first + 1, inferred })
    : view.fetch(readValues(header.id, id, sources, { after: [next, object], limit: first + 1 })));
  const page = rows.slice(0, first);
  const last = page.at(-1);
  return {
    nodes: page.map(([number, , key, asserted]) => ({
      property: new PropertyEntity(properties[number]!, theory, names),
      term: termFromKey(key),
      individual: isValue(key) ? null : individualOf(view, key),
      asserted: asserted === 1,
    })),
    pageInfo: cursors.pageInfo(last && [properties[last[0]]!, last[1]], rows.length > first),
    ...completeness(names, inferred ? await incompletenessAbout(view, properties) : []),
  };
}
