import { BUILT_INS, modeOf, solutionsOf } from '../../logic/built-ins/built-ins.ts';
import { memo } from '../../logic/collections.ts';
import { role as roleOf } from '../../logic/concepts.ts';
import type { QueryTerm } from '../../logic/queries.ts';
import { argumentsOf, COMPARISONS, type RuleAtom } from '../../logic/rules.ts';
import { type Literal, termKey } from '../../logic/terms.ts';
import { compareValues } from '../../logic/values/literals.ts';
import type { RoleId } from '../saturation/roles.ts';
import { complement } from './concepts.ts';
import { type Because, union } from './dependencies.ts';
import { type Graph, isIndividual } from './graph.ts';
import { ends, type Exits, exitsOf, turns } from './loops.ts';
import { Node } from './node.ts';

/** A named individual's node, or a known value. */
type Element = Node | Literal;

/** Elements for an atom's arguments, and why the atom holds of them. */
type Instance = readonly [elements: readonly Element[], because: Because];

type Binding = ReadonlyMap<string, Element>;

const isSame = (a: Element, b: Element): boolean =>
  a === b || (!(a instanceof Node) && !(b instanceof Node) && termKey(a) === termKey(b));

/** Holds the rules against a graph to which no other rule applies, and adds the conclusions that it lacks. */
class Round {
  readonly #graph: Graph;
  /** Each with why it is a name's. */
  readonly #named: Map<Node, Because>;
  readonly #neighbours = new Map<string, Instance[]>();
  readonly #changes: (() => void)[] = [];
  #exits: Exits | undefined;

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#named = new Map([...graph.roots.keys()].filter(isIndividual).map((key) => graph.root(key)));
  }

  /** Whether it has changed anything. */
  run(): boolean {
    const graph = this.#graph;
    const count = graph.roots.size;
    for (const { body, head } of graph.terminology.rules) {
      const binding = new Map<string, Element>();
      let because: Because = null;
      for (const term of [...body, ...head].flatMap(argumentsOf)) {
        if (term.kind === 'variable') continue;
        const [element, own] = term.kind === 'literal' ? [term, null] : graph.root(termKey(term));
        binding.set(termKey(term), element);
        because = union(because, own);
      }
      this.#match(body, binding, because, (found, reason) => {
        if (head.length === 0) this.#changes.push(() => graph.fail(reason));
        for (const atom of head) this.#conclude(atom, this.#known(atom, found) as Element[], reason);
      });
    }
    // A merge ends the round, as it leaves the others with nodes that are gone.
    const mergers = graph.mergers;
    for (const change of this.#changes) if (graph.mergers === mergers) change();
    return this.#changes.length > 0 || graph.roots.size > count;
  }

  #known(atom: RuleAtom, binding: Binding): (Element | undefined)[] {
    return argumentsOf(atom).map((term) => binding.get(nameOf(term)));
  }

  #match(
    atoms: readonly RuleAtom[],
    binding: Binding,
    because: Because,
    visit: (binding: Binding, because: Because) => void,
  ): void {
    if (atoms.length === 0) return visit(binding, because);
    const costOf = (atom: RuleAtom): number => {
      const isKnown = this.#known(atom, binding).map(Boolean);
      if (isKnown.every(Boolean)) return 0;
      if (atom.kind === 'builtIn') return modeOf(BUILT_INS.get(atom.iri)!, isKnown) ? 4 : Infinity;
      if (atom.kind === 'propertyAtom') return isKnown[0] || isKnown[1] ? 1 : 3;
      return atom.kind === 'classAtom' ? 2 : atom.kind === 'rangeAtom' ? Infinity : 5;
    };
    const next = atoms.reduce((best, atom) => (costOf(atom) < costOf(best) ? atom : best));
    const rest = atoms.filter((atom) => atom !== next);
    const names = argumentsOf(next).map(nameOf);
    for (const [elements, own] of this.#instances(next, this.#known(next, binding))) {
      this.#graph.budget.spend(2);
      const more = new Map(binding);
      if (
        elements.every((element, at) =>
          isSame(
            memo(more, names[at]!, () => element),
            element,
          ),
        )
      )
        this.#match(rest, more, union(because, own), visit);
    }
  }

  #instances(atom: RuleAtom, known: readonly (Element | undefined)[]): Instance[] {
    const graph = this.#graph;
    const { concepts, roles } = graph.terminology;
    const [first, second] = known;
    const nodes = (element: Element | undefined): Node[] =>
      element === undefined ? [...this.#named.keys()] : element instanceof Node ? [element] : [];
    switch (atom.kind) {
      case 'classAtom':
        return nodes(first).flatMap((node): Instance[] => {
          const because = graph.holds(node, graph.terminology.signOf(atom.concept));
          return because === undefined ? [] : [[[node], union(because, this.#named.get(node) ?? null)]];
        });
      case 'propertyAtom': {
        const along = roles.id(roleOf(atom.property));
        if (first || !(second instanceof Node)) return nodes(first).flatMap((node) => this.#along(node, along));
        return this.#along(second, along ^ 1).map(([pair, because]) => [pair.toReversed(), because]);
      }
      case 'rangeAtom':
        return !(first instanceof Node) && concepts.valuesIn(atom.range).has(first!) ? [[[first!], null]] : [];
      case 'same':
        return ((first ?? second) ? [(first ?? second)!] : nodes(undefined)).map((element) => [
          [element, element],
          null,
        ]);
      case 'different':
        return nodes(first).flatMap((a) => nodes(second).flatMap((b) => this.#differing(a, b)));
      case 'builtIn':
        return this.#computed(atom.iri, known);
    }
  }

  #along(node: Node, role: RoleId): Instance[] {
    return memo(this.#neighbours, `${node.id} ${role}`, () => {
      const graph = this.#graph;
      // The copies of a blocker are not in the graph to walk through.
      if (graph.terminology.chains.isComposite(role) && turns(graph, [role], (this.#exits ??= exitsOf(graph))))
        if (graph.nodes.some(({ blocker, isGone }) => blocker && !isGone)) graph.doubt('NOT_BY_CASES');
      return [...ends(graph, node, [role])].flatMap(([end, because]): Instance[] => {
        if (!end.range) return this.#named.has(end) ? [[[node, end], union(because, this.#named.get(end)!)]] : [];
        const [value] = end.literal ? [end.literal] : (end.range.values.members(1) ?? []);
        return value ? [[[node, value], union(because, end.range.because)]] : [];
      });
    });
  }

  /** Two nodes that are not known to differ are first made to take sides. */
  #differing(a: Node, b: Node): Instance[] {
    const graph = this.#graph;
    const { concepts } = graph.terminology;
    const nominal = concepts.nominal(b.key!);
    const apart = a === b ? undefined : graph.apart(a, b);
    const because = apart === undefined ? a.label.get(complement(nominal)) : apart;
    if (because !== undefined) return [[[a, b], because]];
    if (a !== b) this.#changes.push(() => graph.add(a, concepts.cases(nominal), null));
    return [];
  }

  #computed(iri: string, known: readonly (Element | undefined)[]): Instance[] {
    const [first, second] = known;
    if (known.some((element) => element instanceof Node)) {
      if (iri === COMPARISONS['=']) return [[[(first ?? second)!, (first ?? second)!], null]];
      if (iri !== COMPARISONS['!=']) return [];
      return first instanceof Node && second instanceof Node
        ? this.#differing(first, second)
        : [[[first!, second!], null]];
    }
    const values = known as (Literal | undefined)[];
    const builtIn = BUILT_INS.get(iri)!;
    return solutionsOf(builtIn, modeOf(builtIn, values.map(Boolean))!, values)
      .filter((solution) =>
        values.every((value, at) => !value || value === solution[at] || compareValues('=', value, solution[at]!)),
      )
      .map((solution) => {
        this.#graph.budget.spend(solution[0]!.value.length);
        return [solution.map((value, at) => values[at] ?? value), null];
      });
  }

  #conclude(atom: RuleAtom, [subject, object]: readonly Element[], because: Because): void {
    const graph = this.#graph;
    const { concepts, roles } = graph.terminology;
    if (atom.kind === 'rangeAtom' && (subject instanceof Node || !concepts.valuesIn(atom.range).has(subject!)))
      return void this.#changes.push(() => graph.fail(because));
    if (!(subject instanceof Node)) return;
    const target = (): number => (object instanceof Node ? concepts.nominal(object.key!) : concepts.singleton(object!));
    if (atom.kind === 'same') {
      if (object instanceof Node && object !== subject) this.#changes.push(() => graph.merge(subject, object, because));
      return;
    }
    if (atom.kind === 'propertyAtom' && object instanceof Node) {
      const role = roles.id(roleOf(atom.property));
      if (!subject.edgesTo(object).some((edge) => edge.role === role))
        this.#changes.push(() => graph.link(subject, role, object, because));
      return;
    }
    const concept =
      atom.kind === 'classAtom'
        ? concepts.of(atom.concept)
        : atom.kind === 'propertyAtom'
          ? concepts.atLeast(1, roles.id(roleOf(atom.property)), target())
          : complement(target());
    if (graph.holds(subject, concept) === undefined) this.#changes.push(() => graph.add(subject, concept, because));
  }
}

const nameOf = (term: QueryTerm): string => (term.kind === 'variable' ? `?${term.name}` : termKey(term));

/** B₁ … Bₙ → H   each Bᵢ holds of named individuals and known values  ⟹  H holds of them (Motik, Sattler and Studer, 2005) */
export const applyRules = (graph: Graph): boolean => graph.terminology.rules.length > 0 && new Round(graph).run();
