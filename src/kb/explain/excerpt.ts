import { InMemoryKb } from '../../abox/in-memory-kb.ts';
import type { PredicateId } from '../../logic/facts.ts';
import type { SparqlQuery } from '../../logic/sparql.ts';
import type { Statement } from '../../logic/statements.ts';
import { type Term, termFromKey } from '../../logic/terms.ts';
import { orderOf } from '../../logic/values/literals.ts';
import type { Ontology } from '../../reasoner/ontology.ts';
import type { PredicateIndex } from '../../rewriting/predicate-index.ts';
import { keysIn } from '../../sql/core/compiled-query.ts';
import { FACTS, FORMS, type Read, TERMS } from '../../sql/core/statement.ts';
import { compile } from '../../sql/sparql/compile.ts';
import type { RdfDataset } from '../../sql/sparql/graph.ts';
import type { StoredPredicate } from '../../theory/predicates.ts';
import { Theory } from '../../theory/theory.ts';

/** The whole theory's vocabulary, with the axioms and predicates of a knowledge base in memory. */
class Excerpt extends Theory {
  override readonly predicates: ReadonlyMap<PredicateId, StoredPredicate>;
  readonly #kb: InMemoryKb;

  constructor(whole: Theory, kb: InMemoryKb) {
    super(whole.tbox, [...whole.predicates.values()]);
    this.#kb = kb;
    this.predicates = new Map(
      this.index.all.map(({ predicate }) => [predicate.id, { ...predicate, text: '', shape: '', concept: undefined }]),
    );
  }

  override get mapped(): Theory['mapped'] {
    return new Map();
  }

  override get ontology(): Ontology {
    return this.#kb.ontology;
  }

  override get index(): PredicateIndex {
    return this.#kb.index;
  }
}

/** The facts and terms in memory, in place of the stored ones. Their values keep the stored spellings. */
function standIn(
  id: number,
  kb: InMemoryKb,
  { predicates }: Theory,
  whole: Theory,
  forms: RdfDataset['forms'],
): RdfDataset {
  const rows = [...kb.table];
  const keys = [...new Set(['', ...rows.flatMap(([, subject, object]) => [subject, object])])];
  const ids = new Map(keys.map((key, id) => [key, id]));
  const facts = rows.map(([predicate, subject, object]) => [predicate, ids.get(subject), ids.get(object)]);
  const terms = keys.map((key) => {
    const term = termFromKey(key);
    const order = term.kind === 'literal' ? orderOf(term) : undefined;
    return [key, order?.family, order?.rank];
  });
  const stored = Map.groupBy(forms?.spelled ?? [], (predicate) => whole.predicate(predicate).name);
  const spelled = rows.flatMap(([predicate, subject, object], at) =>
    (stored.get(predicates.get(predicate)?.name ?? '') ?? []).map((own) => [...facts[at]!, own, subject, object]),
  );
  const idOf = (at: number): string => `(SELECT id FROM main.${TERMS} WHERE kb = ${id} AND key = value ->> ${at})`;
  const columns = 'value ->> 0, value ->> 1, value ->> 2';
  return {
    kb: id,
    forms: forms && { spelled: new Set(spelled.map(([predicate]) => predicate as PredicateId)), inGraphs: new Set() },
    same: kb.index.same,
    statistics: (id) => ({ facts: 1, subjects: 1, objects: Number(predicates.get(Math.abs(id))?.holds !== 'class') }),
    shadow: ({ parameters }) => [
      `${TERMS}(id, kb, key, family, rank) AS MATERIALIZED (
        SELECT key, ${id}, ${columns} FROM json_each(${parameters.json(terms)}) WHERE key > 0)`,
      `${FACTS}(p, s, o) AS MATERIALIZED (SELECT ${columns} FROM json_each(${parameters.json(facts)}))`,
      `${FORMS}(p, s, o, spelling, since) AS MATERIALIZED (SELECT ${columns}, spelling, since FROM json_each(${parameters.json(spelled)})
        CROSS JOIN main.${FORMS} ON p = value ->> 3 AND s = ${idOf(4)} AND o = ${idOf(5)})`,
    ],
  };
}

export type Solution = readonly (string | null)[];

export function readSolutions(
  query: SparqlQuery,
  theory: Theory,
  dataset: RdfDataset,
  bindings: ReadonlyMap<string, Term>,
  limit: number,
): Read<readonly Solution[]> {
  const { statement, decode } = compile(query, theory, dataset, bindings).compiled.page(limit);
  return { statement, decode: (rows) => keysIn(decode(rows)) };
}

/** The solutions that the query would have if there were no statements but these. Undefined if those clash. */
export function readSolutionsAmong(
  statements: readonly Statement[],
  query: SparqlQuery,
  whole: Theory,
  id: number,
  bindings: ReadonlyMap<string, Term>,
  forms?: RdfDataset['forms'],
): Read<readonly Solution[]> | undefined {
  const kb = InMemoryKb.of(statements, whole.setting).exact;
  if (kb.modelStatus === 'inconsistent') return undefined;
  const theory = new Excerpt(whole, kb);
  return readSolutions(query, theory, standIn(id, kb, theory, whole, forms), bindings, Infinity);
}
