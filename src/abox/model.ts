import { append, memo } from '../logic/collections.ts';
import { role } from '../logic/concepts.ts';
import { conceptKey } from '../logic/identity.ts';
import type { Fact } from '../logic/statements.ts';
import { type Term, termKey } from '../logic/terms.ts';
import { regionOf } from '../logic/values/datatypes.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import { TOP, VALUE } from '../reasoner/saturation/normal-form.ts';
import { inverse, type RoleId } from '../reasoner/saturation/roles.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import { impliedEdges } from './implied.ts';

/** `unmerged` is a clash that merging a blank node with another individual might resolve. */
export type Status = 'consistent' | 'unmerged' | 'inconsistent';

/** The datatype of a value that stands for any value. */
export const UNKNOWN_VALUE = '(unknown)';

export interface Node {
  readonly term: Term;
  readonly concepts: Set<ConceptId>;
  readonly edges: Map<Node, RoleId[]>;
  context: Context | undefined;
}

/** The canonical model of a few facts, in memory. It explains conflicts and tries out suppositions. */
export class Model {
  readonly #saturation: Saturation;
  readonly #nodes = new Map<string, Node>();
  readonly #changed = new Set<Node>();

  constructor(saturation: Saturation, facts: readonly Fact[] = []) {
    this.#saturation = saturation;
    const { form } = saturation;
    for (const nominal of form.nominals.values()) this.#node(form.entry(nominal).nominal!);
    for (const fact of facts) this.add(fact);
  }

  add(fact: Fact): void {
    const { form } = this.#saturation;
    if (fact.kind === 'classFact') this.assume(fact.individual, form.named(conceptKey(fact.concept)));
    else this.#relate(this.#node(fact.subject), form.roles.id(role(fact.property)), this.#node(fact.object));
  }

  assume(individual: Term, concept: ConceptId): void {
    const node = this.#node(individual);
    node.concepts.add(concept);
    this.#changed.add(node);
  }

  contextOf(individual: Term): Context {
    this.#propagate();
    return this.#nodes.get(termKey(individual))?.context ?? this.#saturation.context([]);
  }

  get nodes(): readonly Node[] {
    this.#propagate();
    return [...this.#nodes.values()];
  }

  get status(): Status {
    this.#propagate();
    const statuses = new Set([...this.#nodes.values()].map((node) => this.#statusOf(node)));
    if (statuses.has('inconsistent') || !this.#saturation.context([]).satisfiable) return 'inconsistent';
    return statuses.has('unmerged') ? 'unmerged' : 'consistent';
  }

  #node(term: Term): Node {
    return memo(this.#nodes, termKey(term), () => {
      const concepts = new Set(this.#saturation.form.ownConcepts(term));
      const node: Node = { term, concepts, edges: new Map(), context: undefined };
      this.#changed.add(node);
      return node;
    });
  }

  #relate(subject: Node, id: RoleId, object: Node): void {
    if (subject.edges.get(object)?.includes(id)) return;
    const { form } = this.#saturation;
    append(subject.edges, object, id);
    append(object.edges, subject, inverse(id));
    const { term } = object;
    if (term.kind === 'literal')
      this.assume(
        subject.term,
        form.exists(id, term.datatype === UNKNOWN_VALUE ? VALUE : form.range(new Set([regionOf(term)]))),
      );
    else {
      this.assume(subject.term, subject === object ? form.self(id) : form.exists(id, TOP));
      this.assume(term, form.exists(inverse(id), TOP));
    }
    this.#changed.add(object);
  }

  /** r(a, b)   A(b)   ∃r.A ⊑ C  ⟹  C(a) */
  #propagate(): void {
    const saturation = this.#saturation;
    for (const node of this.#changed) {
      this.#changed.delete(node);
      const context = (node.context = saturation.transient([...node.concepts]));
      for (const [along, to] of impliedEdges(context, saturation.form))
        this.#relate(node, along, to ? this.#node(to) : node);
      for (const [neighbour, roles] of node.edges) {
        // What an individual demands of its values is checked through their regions.
        if (neighbour.term.kind === 'literal') continue;
        for (const gain of roles.flatMap((id) => saturation.gains(inverse(id), context)))
          if (!neighbour.concepts.has(gain) && !neighbour.context?.subsumers.has(gain))
            this.assume(neighbour.term, gain);
      }
    }
  }

  #statusOf({ context, edges }: Node): Status {
    if (!context!.satisfiable) return 'inconsistent';
    const { roles } = this.#saturation.form;
    const fillers = new Map<RoleId, Set<Term>>();
    for (const [{ term }, ids] of edges) {
      if (roles.exclude(ids)) return 'inconsistent';
      for (const id of ids) {
        const functional = roles.functionalSuper(id);
        if (functional !== undefined) memo(fillers, functional, () => new Set()).add(term);
      }
    }
    const crowded = [...fillers.values()].filter(({ size }) => size > 1);
    if (crowded.some((terms) => [...terms].filter(({ kind }) => kind !== 'blank').length > 1)) return 'inconsistent';
    return crowded.length > 0 ? 'unmerged' : 'consistent';
  }
}
