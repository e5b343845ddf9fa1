// Graphs of exactly the asserted triples.
import { OntoliteError } from '../../logic/errors.ts';
import { limits } from '../../logic/limits.ts';
import { type Atom, type QueryTerm, termsOf, variable, type Variable } from '../../logic/queries.ts';
import { namesOf } from '../../logic/sparql.ts';
import { type Iri, named, RDF_TYPE, termFromKey } from '../../logic/terms.ts';
import { type Block, FALSE, type Formula, join as conjunction, partsOf, scan } from '../../rewriting/algebra.ts';
import { slotOf } from '../../rewriting/flatten.ts';
import type { IsAtom } from '../../rewriting/triple-patterns.ts';
import type { StoredPredicate } from '../../theory/predicates.ts';
import { GRAPHS } from '../core/statement.ts';
import { distinct, type NamedGraphs, type Plan, project, type Types, union, UNIT } from '../plan/plan.ts';
import { axiomTriples } from './axioms.ts';
import type { Conjunctive, Context, Graph, Triple } from './graph.ts';
import { blocksScanning, isUnique, labelled, linksAmong, scanOf, variablesAmong } from './matches.ts';
import { anyOf, typesOfObjects, typesOfVariable } from './value-types.ts';

/** The names of graphs, in a variable. Without `keys`, of all that have a triple. */
export function graphNames({ dataset }: Context, keys: readonly string[] | undefined, name: QueryTerm): Plan {
  return {
    kind: 'table',
    size: 'listed',
    terms: [name],
    select: (tables) =>
      `SELECT DISTINCT value AS c0 FROM ${tables.each(keys ?? [...(dataset.axioms?.graphs ?? [])])}` +
      (keys ? '' : ` UNION SELECT key FROM ${GRAPHS} WHERE kb = ${tables.kb}`),
  };
}

export class AssertedGraph implements Graph {
  readonly variable: string | undefined;
  readonly names: Plan;
  readonly #context: Context;
  /** Undefined for the triples outside any named graph. */
  readonly #graphs: NamedGraphs | undefined;
  readonly #predicates: readonly StoredPredicate[];

  constructor(context: Context, graphs?: NamedGraphs) {
    const { theory, dataset } = context;
    this.#context = context;
    this.#graphs = graphs;
    this.variable = graphs?.variable;
    this.names = this.variable ? graphNames(context, graphs!.keys, variable(this.variable)) : UNIT;
    this.#predicates = theory.asserted.filter(
      ({ id, shape }) => shape !== 'expression' && (!graphs || dataset.forms?.inGraphs.has(id)),
    );
  }

  /** Where the table of facts alone has the answer. */
  readonly isAtom: IsAtom = (subject, predicate, object) =>
    !this.#graphs &&
    (predicate === RDF_TYPE ? object.kind === 'iri' : object.kind !== 'literal' || !object.written) &&
    !this.#matching(predicate, object).some((one) => this.#hasForms(one)) &&
    !axiomTriples(this.#context, { subject, predicate, object }, 'default');

  conjunctive({ alternatives, comparisons, needed, isSet }: Conjunctive): Plan {
    const head = variablesAmong(alternatives.flat(), needed);
    const compared = comparisons.map(({ operator, left, right }): Formula => ({
      kind: 'compare',
      operator,
      left: slotOf(left),
      right: slotOf(right),
    }));
    const answers = (some: Conjunctive['alternatives'], names: readonly string[]): Plan => {
      const slots = names.map((name) => slotOf(variable(name)));
      const blocks = some
        .map((atoms): Block => ({
          head: slots,
          body: conjunction([...this.#scans(atoms), ...compared]),
          individuals: [],
        }))
        .filter(({ body }) => body !== FALSE);
      const ofProperty = (property: Iri): Types => typesOfObjects(this.#matching(property));
      const types = names.map((name) => anyOf(some.map((atoms) => typesOfVariable(name, atoms, ofProperty))));
      const isPlain = blocks.length === 1 && isUnique(this.#context.theory, slots, partsOf(blocks[0]!.body));
      return distinct({ ...scanOf([blocks], names, types), isUnique: isPlain });
    };
    if (isSet) return answers(alternatives, head);
    return union(alternatives.map((atoms) => project(answers([atoms], variablesAmong(atoms)), new Set(head))));
  }

  triples(triple: Triple): Plan {
    const { subject, predicate, object, leftOut = [] } = triple;
    const { theory, byTerm } = this.#context;
    const all = (typeof predicate === 'string' ? this.#matching(predicate, object) : this.#predicates).filter(
      (one) => !leftOut.includes(one.holds === 'class' ? RDF_TYPE : one.name),
    );
    const link = typeof predicate === 'string' ? named(predicate) : predicate;
    const groups = Map.groupBy(all, ({ id, holds }) => `${holds === 'class'} ${theory.mapped.has(id)}`);
    const parts = [...groups.values()].map((group) => {
      const [source, isClass, isMapped] = [
        this.#context.fresh().name,
        group[0]!.holds === 'class',
        theory.mapped.has(group[0]!.id),
      ];
      const end = isClass ? undefined : object;
      const labels = group.map(
        ({ id, name }, at) => [isMapped ? at : id, isClass ? [RDF_TYPE, name] : [name]] as const,
      );
      const facts = isMapped ? this.#mapped(group, source, subject, end) : this.#stored(group, source, subject, end);
      return labelled(distinct(facts, !byTerm), source, labels, isClass ? [link, object] : [link]);
    });
    const axioms = axiomTriples(this.#context, triple, this.#graphs ?? 'default');
    const united = union(axioms ? [...parts, axioms] : parts);
    // A fact may be both stored and mapped.
    return all.some(({ id }) => theory.mapped.has(id)) ? distinct(united) : united;
  }

  nodes(node: Variable): Plan {
    const [predicate, other] = [this.#context.fresh(), this.#context.fresh()];
    const kept = new Set([node.name, this.variable ?? node.name]);
    const triples = [
      { subject: node, predicate, object: other },
      { subject: other, predicate, object: node },
    ];
    return union(triples.map((triple) => project(this.triples(triple), kept)));
  }

  links(subject: Variable, object: Variable): Plan {
    if (!this.#graphs && !this.#predicates.some(({ id }) => this.#context.dataset.forms?.inGraphs.has(id)))
      return linksAmong(this.#predicates, subject, object);
    return project(
      this.triples({ subject, predicate: this.#context.fresh(), object }),
      new Set([subject.name, object.name]),
    );
  }

  #matching(predicate: Iri, object?: QueryTerm): StoredPredicate[] {
    if (predicate !== RDF_TYPE)
      return this.#predicates.filter(({ name, holds }) => holds !== 'class' && name === predicate);
    return this.#predicates.filter(
      ({ name, holds }) => holds === 'class' && (object?.kind === 'variable' || name === object?.value),
    );
  }

  #hasForms({ id }: StoredPredicate): boolean {
    const { forms } = this.#context.dataset;
    return !!forms && (forms.spelled.has(id) || forms.inGraphs.has(id));
  }

  #scans(atoms: readonly Atom[]): Formula[] {
    if (atoms.length > limits.queryAtoms)
      throw new OntoliteError('LIMIT_EXCEEDED', `A basic graph pattern may join at most ${limits.queryAtoms} triples.`);
    return atoms.map((atom) => {
      const [subject, object] = termsOf(atom).map(slotOf);
      const predicates =
        atom.kind === 'propertyAtom'
          ? this.#matching(atom.property)
          : atom.concept.kind === 'class'
            ? this.#matching(RDF_TYPE, termFromKey(atom.concept.iri))
            : [];
      return scan(
        predicates.map(({ id }) => id),
        subject!,
        object,
      );
    });
  }

  #stored(group: readonly StoredPredicate[], source: string, subject: QueryTerm, object: QueryTerm | undefined): Plan {
    return {
      kind: 'quads',
      predicates: group.map(({ id }) => id),
      hasForms: group.some((one) => this.#hasForms(one)),
      isSpelled: group.some(({ id }) => this.#context.dataset.forms?.spelled.has(id)),
      source,
      subject,
      object,
      types: typesOfObjects(group),
      graphs: this.#graphs,
    };
  }

  #mapped(group: readonly StoredPredicate[], source: string, subject: QueryTerm, object: QueryTerm | undefined): Plan {
    const names = [...new Set(namesOf([subject, object ?? subject]))];
    const lists = group.map(({ id }) => blocksScanning([id], subject, object));
    return { ...scanOf(lists, names, [undefined, undefined]), source };
  }
}
