import { memo } from '../../logic/collections.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import type { Mapping, TermMap, TripleMap } from '../../logic/mappings.ts';
import { type Individual, type Iri, RDF_TYPE } from '../../logic/terms.ts';
import type { DocumentPart, ReadOptions } from '../common/document.ts';
import { hash } from '../rdf/kept.ts';
import { tripleParser } from '../rdf/parse.ts';
import { printTerm, printTriple, type Triple } from '../rdf/triples.ts';
import { quote } from '../text/cursor.ts';
import { BASE_IRI, DATABASE, MappingGraph, RR } from './r2rml-graph.ts';
import { join, type JoinCondition, type Side } from './r2rml-joins.ts';
import { columnName, constantMap, type Position, readTermMap } from './r2rml-terms.ts';
import { delimit, DELIMITED, predicateOf, tripleMap, undelimit } from './term-maps.ts';

export { writeR2rml } from './r2rml-write.ts';

/** A triples map without its predicate-object maps: all that a child needs of its parent. */
interface Head extends Side {
  readonly classes: readonly TripleMap[];
  readonly origin: Pick<Mapping, 'base' | 'database'>;
}

const IDENTIFIER = String.raw`${DELIMITED}|[\p{L}_][\p{L}\p{N}\p{M}_$]*`;
const TABLE_NAME = new RegExp(String.raw`^(?:(${IDENTIFIER})\.)?(${IDENTIFIER})$`, 'u');

function localName(iri: Iri): string {
  const name = /(?<![^#/])[^#/]+$/.exec(iri)?.[0] ?? iri;
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

function exactlyOne<T>(items: readonly T[], what: string): T {
  if (items.length === 1) return items[0]!;
  throw invalidInput(`It must have exactly one ${what}, and has ${items.length}.`);
}

class Reader {
  readonly warnings = new Set<string>();
  readonly #graph: MappingGraph;
  readonly #base: Iri;
  readonly #heads = new Map<string, Head>();
  readonly #parents = new Set<Head>();

  constructor(graph: MappingGraph, base: Iri) {
    this.#graph = graph;
    this.#base = base;
  }

  read(): Mapping[] {
    const nodes = this.#graph.triplesMaps();
    for (const node of nodes)
      this.#heads.set(
        printTerm(node),
        this.#naming(node, () => this.#head(node)),
      );
    const namesakes = Map.groupBy(nodes, ({ kind, value }) => kind === 'iri' && localName(value));
    const read = nodes.map((node) => {
      const head = this.#heads.get(printTerm(node))!;
      const [own, joined] = this.#naming(node, () => this.#body(node, head));
      let id = localName(node.value);
      if (node.kind === 'blank') id = `${undelimit(head.table ?? 'query')}-${hash(JSON.stringify([own, joined]))}`;
      else if (namesakes.get(id)!.length > 1) id = node.value;
      return { id, head, own, joined };
    });
    const mappings = new Map<string, Mapping>();
    function add(wanted: string, mapping: Omit<Mapping, 'id'>): void {
      let id = wanted;
      for (let count = 2; mappings.has(id); count++) id = `${wanted}-${count}`;
      mappings.set(id, { id, ...mapping });
    }
    for (const { id, own } of read) if (own.triples.length > 0) add(id, own);
    for (const { id, head, own, joined } of read) {
      for (const mapping of joined) add(`${id}/${localName(mapping.triples[0]!.predicate)}`, mapping);
      if (own.triples.length + joined.length === 0 && !this.#parents.has(head))
        this.warnings.add(`The triples map ${JSON.stringify(id)} gives no triples, and was left out.`);
    }
    return [...mappings.values()];
  }

  #naming<T>(node: Individual, read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof OntoliteError)) throw error;
      const [table] = this.#graph.all(node, 'logicalTable');
      const [text] =
        table && table.kind !== 'literal'
          ? ['tableName', 'sqlQuery'].flatMap((name) => this.#graph.all(table, name))
          : [];
      const unnamed = text ? `without a name that reads ${quote(text.value.trim())}` : 'without a name';
      const name = node.kind === 'iri' ? printTerm(node) : unnamed;
      throw new OntoliteError(error.code, `In the triples map ${name}: ${error.message}`, error.details);
    }
  }

  #head(node: Individual): Head {
    const graph = this.#graph;
    const base = graph.iri(node, BASE_IRI) ?? this.#base;
    const database = graph.string(node, DATABASE);
    const table = this.#logicalTable(exactlyOne(graph.nodes(node, 'logicalTable'), 'rr:logicalTable'));
    const classes = graph.nodes(node, 'subjectMap').flatMap((map) => {
      this.#graphs(map, base);
      return graph.all(map, 'class');
    });
    const subject = exactlyOne(this.#termMaps(node, 'subject', base), 'subject map');
    return {
      ...table,
      subject,
      classes: classes.map((term) => tripleMap(subject, RDF_TYPE, { kind: 'constant', term })),
      origin: { base, ...(database !== undefined && { database }) },
    };
  }

  #logicalTable(node: Individual): Pick<Side, 'table' | 'source'> {
    const [name, query] = ['tableName', 'sqlQuery'].map((property) => this.#graph.string(node, property));
    this.#graph.all(node, 'sqlVersion');
    this.#graph.finish(node, 'a logical table');
    if ((name === undefined) === (query === undefined))
      throw invalidInput('Exactly one of rr:tableName and rr:sqlQuery must stand in a logical table.');
    if (name === undefined) return { source: query!.trim() };
    const parts = TABLE_NAME.exec(name.trim())?.slice(1);
    if (!parts) throw invalidInput(`${quote(name)} is not the name of a table. Put it in double quotes if it is one.`);
    const table = parts.flatMap((part: string | undefined) => (part ? delimit(undelimit(part)) : [])).join('.');
    return { table, source: `SELECT * FROM ${table}` };
  }

  #termMaps(
    node: Individual,
    position: Position,
    base: Iri,
    maps = this.#graph.nodes(node, `${position}Map`),
  ): TermMap[] {
    return [
      ...this.#graph.all(node, position).map((term) => constantMap(term, position)),
      ...maps.map((map) => readTermMap(this.#graph, map, position, base)),
    ];
  }

  #graphs(node: Individual, base: Iri): void {
    const isNamed = (map: TermMap): boolean => map.kind !== 'constant' || map.term.value !== `${RR}defaultGraph`;
    if (this.#termMaps(node, 'graph', base).some(isNamed))
      this.warnings.add('The graphs of the mappings were merged into one, and their names are not kept.');
  }

  #body(node: Individual, head: Head): [own: Omit<Mapping, 'id'>, joined: Omit<Mapping, 'id'>[]] {
    const graph = this.#graph;
    const { base } = head.origin;
    const triples = [...head.classes];
    const joined = new Map<string, Omit<Mapping, 'id'>>();
    const pairs = graph.nodes(node, 'predicateObjectMap');
    graph.finish(node, 'a triples map');
    for (const pair of pairs) {
      this.#graphs(pair, base);
      const predicates = this.#termMaps(pair, 'predicate', base).map(predicateOf);
      const { references = [], plain = [] } = Object.groupBy(graph.nodes(pair, 'objectMap'), (map) =>
        graph.all(map, 'parentTriplesMap').length > 0 ? 'references' : 'plain',
      );
      const objects = this.#termMaps(pair, 'object', base, plain);
      graph.finish(pair, 'a predicate-object map');
      if (predicates.length === 0 || objects.length + references.length === 0)
        throw invalidInput('A predicate-object map needs a predicate and an object.');
      for (const predicate of predicates)
        triples.push(...objects.map((object) => tripleMap(head.subject, predicate, object)));
      for (const reference of references) {
        const { source, subject, object } = this.#join(reference, head);
        const links = predicates.map((predicate) => tripleMap(subject, predicate, object));
        memo(joined, JSON.stringify([source, links]), () => ({ source, triples: links, ...head.origin }));
      }
    }
    return [{ source: head.source, triples, ...head.origin }, [...joined.values()]];
  }

  #join(reference: Individual, child: Head): ReturnType<typeof join> {
    const graph = this.#graph;
    const name = printTerm(graph.optional(reference, 'parentTriplesMap')!);
    const parent = this.#heads.get(name);
    if (!parent) throw invalidInput(`Its parent ${name} is not a triples map.`);
    const isRebased = parent.subject.kind === 'column' && parent.origin.base !== child.origin.base;
    if (isRebased || parent.origin.database !== child.origin.database)
      throw new OntoliteError('UNSUPPORTED', `Its parent ${name} has another database or base IRI.`);
    this.#parents.add(parent);
    const conditions = graph.nodes(reference, 'joinCondition').map((condition): JoinCondition => {
      const [own, other] = ['child', 'parent'].map((side) => graph.string(condition, side));
      graph.finish(condition, 'a join condition');
      if (own === undefined || other === undefined)
        throw invalidInput('A join condition needs rr:child and rr:parent.');
      return { child: columnName(own), parent: columnName(other) };
    });
    graph.finish(reference, 'a referencing object map');
    return join(child, parent, conditions);
  }
}

export async function* readR2rml(chunks: AsyncIterable<string>, options: ReadOptions): AsyncGenerator<DocumentPart> {
  const base = options.base ?? options.names.base;
  const triples: Triple[] = [];
  const prefixes = new Map<string, Iri>();
  const parser = await tripleParser('Turtle', {
    base,
    blankPrefix: '',
    onTriple: (triple) => triples.push(triple),
    onPrefix: (prefix, namespace) => namespace !== RR && prefixes.set(prefix, namespace),
  });
  for await (const chunk of chunks) parser.write(chunk);
  await parser.end();
  const graph = new MappingGraph(triples);
  if (triples.length > 0 && graph.triplesMaps().length === 0)
    throw invalidInput(`The document has no triples map. R2RML's namespace is <${RR}>.`);
  const reader = new Reader(graph, base);
  const mappings = reader.read();
  const warnings = [...reader.warnings];
  const unused = graph.unused();
  if (unused[0]) {
    const count = unused.length === 1 ? '1 triple is' : `${unused.length} triples are`;
    warnings.push(`${count} no part of a mapping, and not kept. The first is ${printTriple(unused[0]).slice(0, 300)}`);
  }
  yield { facts: [], axioms: [], mappings, prefixes, warnings };
}
