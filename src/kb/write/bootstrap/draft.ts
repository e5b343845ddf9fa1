import { type Concept, namedClass, role, some } from '../../../logic/concepts.ts';
import type { Mapping, TermMap, TripleMap } from '../../../logic/mappings.ts';
import { type Axiom, subClassOf } from '../../../logic/statements.ts';
import { type Iri, named, RDF_TYPE, XSD } from '../../../logic/terms.ts';
import type { Table, TableColumn } from '../../../store/sources/schema.ts';
import { naturalType, type NaturalType } from '../../../theory/natural-types.ts';
import { camelCase, NamePool, pascalCase, wordsOf } from './names.ts';
import { exposed, Join, selectFrom } from './sources.ts';
import { columnOf, type Entity, type Link, type Reference } from './structure.ts';

/** SQLite tells apart keys of these types that give one IRI, such as 1 and '1', or two spellings of an instant. */
const LOOSE_TYPES: ReadonlySet<NaturalType> = new Set(['any', 'boolean', 'time', 'dateTime']);

const isRequired = (table: Table, name: string): boolean =>
  columnOf(table, name)!.isNotNull || table.primaryKey.includes(name);

/** A subclass has its key from the parent. */
const ownColumns = ({ table, inherits }: Entity): TableColumn[] =>
  table.columns.filter(({ name }) => !inherits?.columns.includes(name));

/** `manager_id` gives `manager`. Several columns, or just `id`, give the name of the parent. */
function referenceWords({ columns, parent, parentColumns }: Reference): string[] {
  const words = columns.length === 1 ? wordsOf(columns[0]!) : [];
  const endings = ['id', 'fk', wordsOf(parentColumns[0]!).at(-1)];
  const stem = endings.includes(words.at(-1)) ? words.slice(0, -1) : words;
  return stem.length > 0 ? stem : wordsOf(parent.name);
}

/** The child's column for each of the parent's. */
const through = ({ columns, parentColumns }: Reference, wanted: readonly string[]): string[] =>
  wanted.map((name) => columns[parentColumns.indexOf(name)]!);

export class Draft {
  readonly axioms: Axiom[] = [];
  readonly mappings: Mapping[] = [];
  readonly warnings: string[] = [];
  readonly #base: Iri;
  readonly #pool = new NamePool();
  readonly #entities: ReadonlyMap<Table, Entity>;
  readonly #classes = new Map<Table, string>();
  /** The tables that would each like a property of that name. */
  readonly #wanted: ReadonlyMap<string, readonly { readonly table: Table }[]>;

  constructor(base: Iri, entities: readonly Entity[], links: readonly Link[]) {
    this.#base = base;
    this.#entities = new Map(entities.map((entity) => [entity.table, entity]));
    const wishes = entities.flatMap((entity) =>
      [...entity.references.map(referenceWords), ...ownColumns(entity).map(({ name }) => wordsOf(name))].map(
        (words) => ({
          name: camelCase(words),
          table: entity.table,
        }),
      ),
    );
    this.#wanted = Map.groupBy(wishes, ({ name }) => name);
    for (const { table } of entities) {
      const name = pascalCase(wordsOf(table.name));
      this.#classes.set(table, this.#pool.take([name, `Table${name}`], 'Table'));
    }
    for (const entity of entities) this.#addEntity(entity);
    for (const link of links) this.#addLink(link);
  }

  #classOf(table: Table): Concept {
    return namedClass(this.#base + this.#classes.get(table)!);
  }

  /** A name that several tables want goes to none: each puts its own before it. */
  #property(table: Table, ...wishes: readonly (readonly string[])[]): string {
    const isShared = this.#wanted.get(camelCase(wishes[0]!))?.some((wish) => wish.table !== table);
    const owner = wordsOf(this.#classes.get(table)!);
    const qualified = wishes.map((words) => [...owner, ...words]);
    return this.#pool.take([...(isShared ? [] : wishes), ...qualified].map(camelCase), 'property');
  }

  /** The table whose IRIs this one shares, and the own columns that stand for its key. */
  #identity(table: Table): { root: Entity; key: readonly string[] } {
    const entity = this.#entities.get(table)!;
    if (!entity.inherits) return { root: entity, key: entity.key };
    const { root, key } = this.#identity(entity.inherits.parent);
    return { root, key: through(entity.inherits, key) };
  }

  /** A `/` in a value is escaped, so different keys stay different. */
  #template(table: Table, rename: (key: readonly string[]) => readonly string[]): TermMap {
    const { root, key } = this.#identity(table);
    const texts = [`${this.#base}${this.#classes.get(root.table)!}-`, ...key.slice(1).map(() => '/'), ''];
    return { kind: 'template', type: 'iri', texts, columns: rename(key) };
  }

  #parentIn(source: Join, reference: Reference): TermMap {
    return this.#template(reference.parent, (key) =>
      reference.isDirect ? source.pick(through(reference, key)) : source.pick(key, source.join(reference)),
    );
  }

  #directParent(table: Table, reference: Reference): TermMap {
    return this.#template(reference.parent, (key) => through(reference, key).map((column) => exposed(table, column)));
  }

  #map(id: string, source: string, triples: readonly TripleMap[]): void {
    this.mappings.push({ id, source, triples, base: this.#base });
  }

  #declare(name: string, entity: 'dataProperty' | 'objectProperty', domain: Table, range?: Table): Iri {
    const iri = this.#base + name;
    this.axioms.push({ kind: 'declaration', entity, iri }, subClassOf(some(role(iri)), this.#classOf(domain)));
    if (range) this.axioms.push(subClassOf(some(role(iri, true)), this.#classOf(range)));
    return iri;
  }

  #addEntity(entity: Entity): void {
    const { table, key, inherits, references } = entity;
    const name = this.#classes.get(table)!;
    const subject = this.#template(table, (columns) => columns.map((column) => exposed(table, column)));
    const triples: TripleMap[] = [
      { subject, predicate: RDF_TYPE, object: { kind: 'constant', term: named(this.#base + name) } },
    ];
    this.#map(name, selectFrom(table, [...key, ...table.columns.map((column) => column.name)]), triples);
    this.axioms.push({ kind: 'declaration', entity: 'class', iri: this.#base + name });
    if (inherits) this.axioms.push(subClassOf(this.#classOf(table), this.#classOf(inherits.parent)));

    const loose = table.primaryKey.find((column) => LOOSE_TYPES.has(naturalType(columnOf(table, column)!.type)));
    if (loose !== undefined) {
      const reason = `two values of its key column ${JSON.stringify(loose)} may give one IRI`;
      this.warnings.push(`The properties of ${JSON.stringify(table.name)} are not made functional: ${reason}.`);
    }
    const constrain = (property: Iri, columns: readonly string[]): void => {
      if (loose === undefined)
        this.axioms.push({ kind: 'characteristic', characteristic: 'functional', role: role(property) });
      if (columns.every((column) => isRequired(table, column)))
        this.axioms.push(subClassOf(this.#classOf(table), some(role(property))));
    };

    for (const reference of references) {
      const property = this.#property(table, referenceWords(reference));
      const predicate = this.#declare(property, 'objectProperty', table, reference.parent);
      constrain(predicate, reference.columns);
      if (reference.isDirect) triples.push({ subject, predicate, object: this.#directParent(table, reference) });
      else {
        const source = new Join(table);
        const child = this.#template(table, (columns) => source.pick(columns));
        const object = this.#parentIn(source, reference);
        this.#map(property, source.sql, [{ subject: child, predicate, object }]);
      }
    }
    for (const column of ownColumns(entity)) {
      const words = wordsOf(column.name);
      // The object property may have taken the name of its column.
      const reference = references.find(({ columns }) => columns.length === 1 && columns[0] === column.name);
      const spare = reference ? [[...words, ...wordsOf(reference.parentColumns[0]!)]] : [];
      const predicate = this.#declare(this.#property(table, words, ...spare), 'dataProperty', table);
      const type = naturalType(column.type);
      if (type !== 'any')
        this.axioms.push({ kind: 'dataRange', property: predicate, range: { kind: 'datatype', iri: XSD + type } });
      constrain(predicate, [column.name]);
      triples.push({
        subject,
        predicate,
        object: { kind: 'column', type: 'literal', column: exposed(table, column.name) },
      });
    }
  }

  #addLink({ table, from, to }: Link): void {
    const words = wordsOf(table.name);
    const name = this.#pool.take([words, ['link', ...words]].map(camelCase), 'link');
    const predicate = this.#declare(name, 'objectProperty', from.parent, to.parent);
    if (from.isDirect && to.isDirect) {
      const triple = { subject: this.#directParent(table, from), predicate, object: this.#directParent(table, to) };
      return this.#map(name, selectFrom(table, [...from.columns, ...to.columns]), [triple]);
    }
    const source = new Join(table);
    const triple = { subject: this.#parentIn(source, from), predicate, object: this.#parentIn(source, to) };
    this.#map(name, source.sql, [triple]);
  }
}
