import { type Concept, type DataRange, inverseOf, role, type Role } from '../../src/logic/concepts.ts';
import type { Iri, Literal, Term } from '../../src/logic/terms.ts';
import { outOfScope, OWL } from './rules.ts';
import { isIn, keyOf, SAMPLES } from './values.ts';

export interface Element {
  /** None for a null, which a blank node is too. */
  readonly names: Term[];
  /** Otherwise only an existential has made it. */
  isAsserted: boolean;
  /** A variable of a rule may stand for it, which is not so for one that a question makes up. */
  isStated?: boolean;
  /** It is none of these, nor what they are merged into. */
  readonly others: Set<Element>;
  /** The minimums that it has been given its neighbours for. */
  readonly counted: Set<Concept>;
  /** What a value may be. Undefined for an individual. */
  values: readonly Literal[] | undefined;
  depth: number;
  readonly classes: Set<Iri>;
  /** The class expressions that must be made true of it. */
  readonly required: Set<Concept>;
  readonly successors: Map<Iri, Set<Element>>;
  readonly predecessors: Map<Iri, Set<Element>>;
  mergedInto?: Element;
}

const NONE: ReadonlySet<Element> = new Set();

const edgesOf = (element: Element, { inverse }: Role): Map<Iri, Set<Element>> =>
  inverse ? element.predecessors : element.successors;

export const neighbours = (element: Element, r: Role): ReadonlySet<Element> => edgesOf(element, r).get(r.iri) ?? NONE;

export const liesIn = ({ values }: Element, range: DataRange): boolean => !!values?.every((one) => isIn(range, one));

const current = (element: Element): Element => (element.mergedInto ? current(element.mergedInto) : element);

const halves = new WeakMap<Concept, Concept[]>();

/** Requirements are told apart by identity. */
function halvesOf(concept: Extract<Concept, { bound: string }>) {
  if (!halves.has(concept))
    halves.set(concept, [
      { ...concept, bound: 'min' },
      { ...concept, bound: 'max' },
    ]);
  return halves.get(concept)!;
}

export function someOf<T>(items: Iterable<T>, test: (item: T) => boolean): boolean {
  for (const item of items) if (test(item)) return true;
  return false;
}

/** A finite interpretation that only ever learns more. */
export class Model {
  readonly elements = new Set<Element>();
  private readonly byTerm = new Map<string, Element>();
  /** Counts what was learnt, so that a caller can tell a fixpoint. */
  changes = 0;
  clash = false;
  uniqueNames = true;

  create(depth: number, values?: readonly Literal[], name?: Term): Element {
    const element: Element = {
      names: name ? [name] : [],
      isAsserted: false,
      others: new Set(),
      counted: new Set(),
      values,
      depth,
      classes: new Set(),
      required: new Set(),
      successors: new Map(),
      predecessors: new Map(),
    };
    this.elements.add(element);
    this.changes++;
    return element;
  }

  find(term: Term): Element | undefined {
    const element = this.byTerm.get(keyOf(term));
    return element && current(element);
  }

  /** `isValue` tells what a blank node stands for. */
  intern(term: Term, isValue = false): Element {
    const known = this.find(term);
    if (known) return known;
    const element =
      term.kind === 'blank'
        ? this.create(0, isValue ? SAMPLES : undefined)
        : this.create(0, term.kind === 'literal' ? [term] : undefined, term);
    element.isAsserted = true;
    element.isStated = !term.value.startsWith('frozen ');
    this.byTerm.set(keyOf(term), element);
    return element;
  }

  private add<T>(set: Set<T>, item: T): void {
    if (!set.has(item)) this.changes++;
    set.add(item);
  }

  link(from: Element, r: Role, to: Element): void {
    for (const [a, direction, b] of [
      [from, r, to],
      [to, inverseOf(r), from],
    ] as const) {
      const edges = edgesOf(a, direction);
      const targets = edges.get(r.iri) ?? new Set();
      edges.set(r.iri, targets);
      this.add(targets, b);
    }
  }

  require(element: Element, concept: Concept): void {
    if (concept.kind === 'and') for (const operand of concept.operands) this.require(element, operand);
    else if ('bound' in concept && concept.bound === 'exactly')
      for (const half of halvesOf(concept)) this.add(element.required, half);
    else if (concept.kind !== 'class') this.add(element.required, concept);
    else if (concept.iri === `${OWL}Nothing`) this.clash = true;
    else this.add(element.classes, concept.iri);
  }

  restrict(value: Element, isAllowed: (one: Literal) => boolean): void {
    const left = value.values?.filter(isAllowed) ?? [];
    this.clash ||= left.length === 0;
    if (left.length !== value.values?.length) this.changes++;
    value.values = left;
  }

  readonly current = current;

  separate(elements: readonly Element[]): void {
    for (const [at, a] of elements.entries())
      for (const b of elements.toSpliced(at, 1)) {
        a.others.add(b);
        this.clash ||= a === b;
      }
  }

  /** Two values always differ, and two names do if they are unique, unless it `isStated` that they are one. */
  merge(first: Element, second: Element, isStated = false): void {
    const [a, b] = [current(first), current(second)];
    if (a === b) return;
    const [kept, gone] = b.names.length > 0 ? [b, a] : [a, b];
    const areUnique = gone.values !== undefined || (this.uniqueNames && !isStated);
    if ((gone.names.length > 0 && areUnique) || someOf(gone.others, (other) => current(other) === kept)) {
      this.clash = true;
      return;
    }
    kept.names.push(...gone.names);
    kept.isAsserted ||= gone.isAsserted;
    kept.isStated ||= gone.isStated;
    for (const other of gone.others) kept.others.add(other);
    for (const concept of gone.counted) kept.counted.add(concept);
    gone.mergedInto = kept;
    this.elements.delete(gone);
    this.changes++;
    kept.depth = Math.min(kept.depth, gone.depth);
    if (gone.values) this.restrict(kept, (one) => gone.values!.some((other) => keyOf(other) === keyOf(one)));
    for (const iri of gone.classes) kept.classes.add(iri);
    for (const concept of gone.required) kept.required.add(concept);
    for (const inverse of [false, true]) {
      for (const [iri, others] of inverse ? gone.predecessors : gone.successors) {
        for (const other of others) {
          edgesOf(other, role(iri, !inverse)).get(iri)?.delete(gone);
          this.link(kept, role(iri, inverse), current(other));
        }
      }
    }
  }

  /** Whether the concept is known to hold. `not` and `only` are known only where they were required. */
  holds(concept: Concept, element: Element): boolean {
    if (element.values !== undefined) return false;
    switch (concept.kind) {
      case 'class':
        return concept.iri === `${OWL}Thing` || element.classes.has(concept.iri);
      case 'and':
        return concept.operands.every((operand) => this.holds(operand, element));
      case 'or':
        return concept.operands.some((operand) => this.holds(operand, element));
      case 'some': {
        // `∃u.⊤` is also how "has a value" is written.
        const anything = concept.filler.kind === 'class' && concept.filler.iri === `${OWL}Thing`;
        return someOf(neighbours(element, concept.role), (next) => anything || this.meets(concept.filler, next));
      }
      case 'dataSome':
        return someOf(neighbours(element, role(concept.property)), (value) => liesIn(value, concept.range));
      case 'self':
        return neighbours(element, concept.role).has(element);
      case 'hasValue': {
        if (concept.value.kind === 'literal')
          return someOf(neighbours(element, concept.role), (next) =>
            liesIn(next, { kind: 'dataOneOf', values: [concept.value as Literal] }),
          );
        const value = this.find(concept.value);
        return value !== undefined && neighbours(element, concept.role).has(value);
      }
      case 'not':
      case 'only':
      case 'dataOnly':
        return element.required.has(concept);
      default:
        throw outOfScope(concept);
    }
  }

  /** Holds, or will once what is required of the element has been made true. */
  private meets(concept: Concept, element: Element): boolean {
    if (concept.kind === 'and') return concept.operands.every((operand) => this.meets(operand, element));
    return element.required.has(concept) || this.holds(concept, element);
  }
}
