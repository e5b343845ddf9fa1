import { pinBase } from '../../formats/text/sparql.ts';
import { type ExportFormat, writeDocument } from '../../formats/write.ts';
import { distinctBy, memo } from '../../logic/collections.ts';
import { namedClass } from '../../logic/concepts.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { PredicateId, StoredFact } from '../../logic/facts.ts';
import { type Form, NO_GRAPH } from '../../logic/forms.ts';
import { type Axiom, classFact, type Fact, propertyFact, type Statement } from '../../logic/statements.ts';
import { type Individual, type Iri, OWL_THING, termFromKey } from '../../logic/terms.ts';
import type { Context } from '../../reasoner/saturation/context.ts';
import { namesIn } from '../../reasoner/taxonomy/taxonomy.ts';
import type { DirectedPredicate } from '../../rewriting/predicate-index.ts';
import type { Read } from '../../sql/core/statement.ts';
import { PageSize } from '../../store/database.ts';
import { type Position, readFactsFrom, START } from '../../store/facts.ts';
import { warningsOf } from '../../theory/completeness.ts';
import type { Theory } from '../../theory/theory.ts';
import { incompletenessAbout } from '../explain/consistency.ts';
import { entailedFacts, factsOf, inferredEqualities } from '../state/all-facts.ts';
import { datasetOf } from '../state/dataset.ts';
import { formsOfAxioms, formsOfFacts, metadataOf } from '../state/forms.ts';
import type { Session } from '../state/session.ts';
import type { Snapshot } from '../state/snapshot.ts';

const PAGE = 16_000;

/** Reads page after page from one revision, each as large as the database will send. */
class Pages {
  readonly #session: Session;
  readonly #kb: number;
  readonly #revision: number;

  constructor(session: Session, kb: number, revision: number) {
    this.#session = session;
    this.#kb = kb;
    this.#revision = revision;
  }

  async fetch<T>(read: Read<T>): Promise<T> {
    const { header, rows } = await this.#session.send(read);
    if (header.id === this.#kb && header.revision === this.#revision) return read.decode(rows);
    throw new OntoliteError('CONFLICT', 'The knowledge base changed during the export. Try again.');
  }

  read<T>(make: (limit: number) => Read<T>): Promise<T> {
    return new PageSize(PAGE).fit((limit) => this.fetch(make(limit)));
  }

  async *facts(along: readonly PredicateId[]): AsyncGenerator<StoredFact[]> {
    for (let from: Position | undefined = START; from;) {
      const start: Position = from;
      const { facts, next } = await this.read((limit) => readFactsFrom(this.#kb, along, start, limit));
      yield facts;
      from = next;
    }
  }
}

/** Adds to each stored fact what it entails about its subject. The facts must come in the order of their subjects. */
function inference(snapshot: Snapshot, theory: Theory): (stored: StoredFact) => Fact[] {
  const { index } = theory;
  const { form } = index.saturation;
  const byId = new Map<PredicateId, DirectedPredicate>(index.all.map((source) => [source.id, source]));
  const classes = new Map<Context, Iri[]>();
  const given = new Set<string>();
  let current = '';
  return (stored) => {
    const [id, key, object] = stored;
    if (key !== current) given.clear();
    current = key;
    const { predicate, context, role } = byId.get(id)!;
    const subject = termFromKey(key) as Individual;
    const isNew = (name: string, other: string | null = null): boolean =>
      given.size < given.add(`${name} ${other}`).size;
    const facts = id > 0 && !predicate.derived && isNew(predicate.name, object) ? [snapshot.factOf(stored)] : [];
    const relate = (along: number, to: string): void => {
      const { iri, inverse } = form.roles.role(along);
      if (!inverse && isNew(iri, to)) facts.push(propertyFact(iri, subject, termFromKey(to)));
    };
    for (const sup of role === undefined ? [] : form.roles.supers(role)) relate(sup, object!);
    if (!context) return facts;
    for (const loop of context.loops) relate(loop, key);
    const names = memo(classes, context, () =>
      namesIn(context, form).filter((iri) => iri !== OWL_THING && theory.isClass(iri)),
    );
    for (const iri of names) if (isNew(iri)) facts.push(classFact(namedClass(iri), subject));
    return facts;
  };
}

/** Notes the forms of each in `forms`. */
function inEachSpelling(
  fact: Fact,
  own: readonly Form[] | undefined,
  forms: WeakMap<Statement, readonly Form[]>,
): Fact[] {
  if (!own) return [fact];
  // What is only implied is written out, unless it is also asserted.
  const asserted = own.filter(({ graph }) => graph !== NO_GRAPH);
  const distinct = distinctBy(asserted.length > 0 ? asserted : own, ({ graph, spelling }) => `${graph} ${spelling}`);
  return Array.from(
    Map.groupBy(distinct, ({ spelling }) => (fact.kind === 'propertyFact' ? spelling : '')),
    ([spelling, group]) => {
      const spelled = spelling ? { ...fact, object: termFromKey(spelling) } : fact;
      forms.set(spelled, group);
      return spelled;
    },
  );
}

/** Streams one revision of the knowledge base, and fails with CONFLICT if a write gets in between. */
export async function* exportDocument(
  session: Session,
  format: ExportFormat,
  inferred: boolean,
): AsyncGenerator<string> {
  const { snapshot, theory, dataset, revision, incompleteness } = await session.run(async (view) => ({
    snapshot: view.snapshot,
    theory: await view.theory(),
    dataset: await datasetOf(view, 'CERTAIN'),
    revision: (await view.header()).revision,
    incompleteness: inferred ? await incompletenessAbout(view, (await view.theory()).vocabulary.names()) : [],
  }));
  const pages = new Pages(session, snapshot.header.id, revision);
  const expand = inferred ? inference(snapshot, theory) : (stored: StoredFact): Fact[] => [snapshot.factOf(stored)];
  const along = inferred ? theory.index.all.map(({ id }) => id) : [...theory.standIns.values()].map(({ id }) => id);
  const fetch = <T>(read: Read<T>): Promise<T> => pages.fetch(read);
  async function* byValue(): AsyncGenerator<Fact[]> {
    if (dataset.mapped || (inferred && dataset.same))
      yield* inferred ? entailedFacts(theory, dataset, fetch) : factsOf(theory.asserted, dataset, fetch);
    else for await (const page of pages.facts(along)) yield page.flatMap(expand);
  }
  const forms = new WeakMap<Statement, readonly Form[]>(await formsOfAxioms(fetch, snapshot.header.id, theory.tbox));
  async function* facts(): AsyncGenerator<Fact[]> {
    for await (const page of byValue()) {
      const found = await formsOfFacts(fetch, snapshot, page);
      yield found.size === 0 ? page : page.flatMap((fact) => inEachSpelling(fact, found.get(fact), forms));
    }
  }
  const portable = (axiom: Axiom): Axiom =>
    axiom.kind === 'epistemicConstraint'
      ? { ...axiom, sparql: pinBase(axiom.sparql, snapshot.names.base, format === 'TEXT') }
      : axiom;
  const axioms = [...theory.tbox.axioms.map(portable), ...(await metadataOf(fetch, snapshot.header.id))];
  if (inferred) for (const axiom of await inferredEqualities(theory, dataset, fetch)) axioms.push(axiom);
  const warnings = warningsOf(incompleteness, snapshot.names).map(
    (warning) => `Inferred facts may be missing. ${warning}`,
  );
  yield* writeDocument(
    format,
    {
      names: snapshot.names,
      kindOf: theory.kindOf,
      axioms,
      facts: facts(),
      formsOf: (statement) => forms.get(statement),
      mappings: theory.tbox.mappings.map(({ mapping }) => mapping),
    },
    warnings,
  );
}
