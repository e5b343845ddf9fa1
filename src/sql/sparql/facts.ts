import { append } from '../../logic/collections.ts';
import type { PredicateId } from '../../logic/facts.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import { type ConjunctiveQuery, type QueryTerm, variable } from '../../logic/queries.ts';
import { type Iri, RDF_TYPE } from '../../logic/terms.ts';
import { isTopProperty } from '../../reasoner/fragment/horn.ts';
import type { Context } from '../../reasoner/saturation/context.ts';
import { namesIn } from '../../reasoner/taxonomy/taxonomy.ts';
import { type Block, FALSE, scan } from '../../rewriting/algebra.ts';
import { checkRuleCount, flatten, individualsIn, slotOf } from '../../rewriting/flatten.ts';
import { rewritingIncompleteness } from '../../rewriting/incompleteness.ts';
import { rewrite } from '../../rewriting/rewrite.ts';
import { rangeIncompleteness } from '../../theory/mapped-ranges.ts';
import type { Theory } from '../../theory/theory.ts';
import type { Tables } from '../core/tables.ts';
import { listed } from './graphs.ts';
import { matches, type Seed } from './matches.ts';
import type { Domains } from './relations.ts';

/** What compiling a query finds out about it. */
export class Findings {
  /** Why its patterns may miss matches, whatever the facts are. */
  readonly incompleteness = new Set<Incompleteness>();
  /** The keys of the individuals that its atoms name. */
  readonly individuals = new Set<string>();
  /** Whether any class or property could change its result. */
  usesAllNames = false;
  usesSchema = false;
}

function seedFor(head: readonly QueryTerm[], domains: Domains): Seed | undefined {
  const keys = head.map((term) => (term.kind === 'variable' ? domains.get(term.name) : undefined));
  const column = keys.findIndex((one) => one !== undefined);
  return column < 0 ? undefined : { column, keys: keys[column]! };
}

const scanning = (predicates: readonly PredicateId[], term: QueryTerm): Block[] =>
  [{ head: [slotOf(term)], body: scan(predicates, slotOf(term)), individuals: [] }].filter(
    ({ body }) => body !== FALSE,
  );

/** Tables of what is certain about the individuals, in the columns c0, c1, …. */
export class Facts {
  readonly #tables: Tables;
  readonly #theory: Theory;
  readonly #findings: Findings;

  constructor(tables: Tables, theory: Theory, findings: Findings) {
    this.#tables = tables;
    this.#theory = theory;
    this.#findings = findings;
  }

  /** The answers to rules that have the same head. */
  answers(rules: readonly ConjunctiveQuery[], domains: Domains): string {
    const { head } = rules[0]!;
    return this.#select([this.#blocks(rules, true)], head, domains);
  }

  /** Each individual that a fact names, with each class that it is in. */
  types(subject: QueryTerm, domains: Domains): string {
    const theory = this.#theory;
    const { all, top, saturation } = theory.index;
    this.#findings.usesAllNames = true;
    const groups = new Map<Context, PredicateId[]>();
    for (const { id, context } of all) if (context?.satisfiable) append(groups, context, id);
    const classes = [...groups.keys()].map((context) =>
      [...new Set([top, context].flatMap((one) => namesIn(one, saturation.form)))].filter((iri) => theory.isClass(iri)),
    );
    const rows = this.#select(
      [...groups.values()].map((ids) => scanning(ids, subject)),
      [subject],
      domains,
    );
    return this.#labelled(rows, classes, 'r.c0 AS c0, s.c1 AS c1');
  }

  /**
   * Subject, predicate and object, for rdf:type and every property but those left out. Without an `end`, any object
   * will do, even an unnamed one.
   */
  triples(subject: QueryTerm, end: QueryTerm | undefined, leftOut: readonly Iri[], domains: Domains): string {
    const { properties, all } = this.#theory;
    this.#findings.usesAllNames = true;
    const stored = all.flatMap(({ name, holds }) => (holds === 'class' ? [] : name));
    const names = [...new Set([...properties, ...stored])].filter(
      (iri) => !leftOut.includes(iri) && !isTopProperty(iri),
    );
    const object = end ?? variable('#any');
    const head = end ? [subject, end] : [subject];
    const lists = names.map((property) =>
      this.#blocks([{ head, atoms: [{ kind: 'propertyAtom', property, subject, object }], comparisons: [] }], false),
    );
    const edges = this.#labelled(
      this.#select(lists, head, domains),
      names.map((iri) => [iri]),
      `r.c0 AS c0, s.c1 AS c1, ${end ? 'r.c1' : 'NULL'} AS c2`,
    );
    if (leftOut.includes(RDF_TYPE) || object.kind === 'literal') return edges;
    return this.#tables.store(
      `SELECT * FROM ${edges} UNION ALL SELECT c0, '${RDF_TYPE}', c1 FROM ${this.types(subject, domains)}`,
    );
  }

  /** The subjects and objects of all facts, or at least those in the domain. */
  terms(domain: string | undefined): string {
    const node = variable('#node');
    const ids = this.#theory.all.flatMap(({ id, holds }) => (holds === 'class' ? [id] : [id, -id]));
    return this.#select([scanning(ids, node)], [node], new Map(domain ? [[node.name, domain]] : []));
  }

  #blocks(rules: readonly ConjunctiveQuery[], namesIndividuals: boolean): Block[] {
    const { kindOf, ontology, index } = this.#theory;
    const flat = rules.flatMap((rule) => flatten(rule, new Map(), { kindOf, definitions: ontology.definitions }));
    checkRuleCount(flat.length);
    for (const cause of [...rewritingIncompleteness(flat, ontology), ...rangeIncompleteness(this.#theory, flat)])
      this.#findings.incompleteness.add(cause);
    if (namesIndividuals)
      for (const key of individualsIn(flat.flatMap(({ atoms }) => atoms))) this.#findings.individuals.add(key);
    return rewrite(flat, index);
  }

  #select(lists: readonly (readonly Block[])[], head: readonly QueryTerm[], domains: Domains): string {
    return this.#tables.stream(matches(this.#tables, lists, head.length, seedFor(head, domains)));
  }

  /** Joins each row `r` with each name `s` of its source. */
  #labelled(rows: string, names: readonly (readonly Iri[])[], columns: string): string {
    const labels = listed(
      this.#tables,
      names.flatMap((list, source) => list.map((iri) => [source, iri])),
      2,
    );
    return this.#tables.store(
      `SELECT DISTINCT ${columns} FROM ${this.#tables.indexedJoin(rows, 'CROSS', labels)} ON s.c0 = r.source`,
    );
  }
}
