import { append, concatenated, memo, Partition, reachable } from '../../logic/collections.ts';
import { type Concept, conceptsWithin } from '../../logic/concepts.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import type { Axiom } from '../../logic/statements.ts';
import { type Iri, isReserved } from '../../logic/terms.ts';
import { builtInKind, namesUsedIn, usesInConcept } from '../../logic/uses.ts';
import { isPlain } from './horn.ts';
import { type Reach, reachOf } from './unrecognized.ts';

const reachIn = (axiom: Axiom): Reach | undefined => (axiom.kind === 'unrecognized' ? reachOf(axiom) : undefined);

const ownNames = (axiom: Axiom): readonly Iri[] =>
  reachIn(axiom)?.names ?? namesUsedIn(axiom, (iri) => !builtInKind(iri));

/** The names whose instances can make the axiom give instances to others, and those others. Undefined if any can to any. */
function flowOf(axiom: Axiom): [from: Iri[], to: Iri[]] | undefined {
  if (axiom.kind === 'subPropertyOf') return [[axiom.sub.iri], [axiom.sup.iri]];
  if (axiom.kind !== 'subClassOf') return undefined;
  const { sub, sup } = axiom;
  const isDomainOrRange = (sub.kind === 'some' || sub.kind === 'dataSome') && sup.kind === 'class';
  if (!isDomainOrRange && !(isPlain(sub) && isPlain(sup))) return undefined;
  const sides: [Iri[], Iri[]] = [[], []];
  [sub, sup].forEach((concept, at) => usesInConcept(concept, (iri) => builtInKind(iri) ?? sides[at]!.push(iri)));
  return sides;
}

function needsCases(axiom: Axiom): boolean {
  const isOpen = (concept: Concept): boolean => ['or', 'not', 'only', 'cardinality', 'oneOf'].includes(concept.kind);
  const concepts = axiom.kind === 'subClassOf' ? [axiom.sub, axiom.sup] : 'concepts' in axiom ? axiom.concepts : [];
  return axiom.kind === 'disjointUnion' || concepts.some((concept) => conceptsWithin(concept).some(isOpen));
}

/**
 * The axioms that are left out, whole or in part, and which of them could change a result. Sets of axioms that share no
 * name, name no individual and merge none have independent models, so one set says nothing about the names of another.
 */
export class SkippedAxioms {
  readonly byAxiom: ReadonlyMap<Axiom, readonly Incompleteness[]>;
  readonly #axioms: readonly Axiom[];
  #partition: Partition<Iri> | undefined;
  #flow: { next: Map<Iri, Iri[][]>; below: Map<Iri, Iri[]>; reserved: Set<Iri> } | undefined;
  readonly #downstream = new Map<string, ReadonlySet<Iri>>();

  /** Each cause names one of the `axioms`. */
  constructor(causes: readonly Incompleteness[], axioms: readonly Axiom[]) {
    this.byAxiom = Map.groupBy(causes, ({ axiom }) => axiom!);
    this.#axioms = causes.length > 0 ? axioms : [];
  }

  /** Those that could change what the axioms say about any name that is not reserved. */
  get all(): Incompleteness[] {
    return this.#where(
      (reach) =>
        reach.says === 'anything' ||
        (reach.says === 'inclusion' &&
          this.#reached(reach)
            .values()
            .some((iri) => !isReserved(iri))),
    );
  }

  /** Those that could only be facts, such as one with an ill-typed value. */
  get ofFacts(): Incompleteness[] {
    return concatenated(
      [...this.byAxiom].filter(([axiom]) => reachIn(axiom)?.says === 'facts').map(([, causes]) => causes),
    );
  }

  /** `blankNodes` is given if the result is about facts, and says whether some of them have blank nodes. */
  affecting(names: Iterable<Iri>, blankNodes?: boolean): Incompleteness[] {
    const wanted = new Set(names);
    const components = new Set([...wanted].map((iri) => this.#connected.find(iri)));
    return [...this.byAxiom].flatMap(([axiom, causes]) => {
      if (causes.some(({ scope }) => scope === 'everything' || (scope === 'merging' && blankNodes))) return causes;
      const reach = reachIn(axiom);
      if (reach?.says === 'facts' && blankNodes === undefined) return [];
      if (reach && reach.says !== 'anything') return this.#reached(reach).isDisjointFrom(wanted) ? [] : causes;
      const [name] = ownNames(axiom);
      return (name === undefined ? !reach : components.has(this.#connected.find(name))) ? causes : [];
    });
  }

  #where(test: (reach: Reach) => boolean): Incompleteness[] {
    const matters = ([axiom, causes]: [Axiom, readonly Incompleteness[]]): boolean => {
      const reach = reachIn(axiom);
      return !reach || causes.some(({ scope }) => scope !== 'connected') || (reach.names.length > 0 && test(reach));
    };
    return concatenated([...this.byAxiom].filter(matters).map(([, causes]) => causes));
  }

  get #connected(): Partition<Iri> {
    if (this.#partition) return this.#partition;
    const partition = new Partition<Iri>();
    for (const axiom of this.#axioms) {
      const names = ownNames(axiom);
      for (const iri of names) partition.join(names[0]!, iri);
    }
    return (this.#partition = partition);
  }

  /** The names that could gain instances, or superclasses, by triples that only give some to their own. */
  #reached({ names, below }: Reach): ReadonlySet<Iri> {
    const flow = (this.#flow ??= this.#findFlow());
    // X ⊑ rdfs:Class and rdfs:Class ⊑ Y put X and all below it under Y.
    const lifted = below !== undefined && flow.reserved.has(names[0]!) ? below : undefined;
    return memo(this.#downstream, [lifted, ...names].join(' '), () => {
      const seen = new Set<Iri[]>();
      const next = (iri: Iri): Iri[] =>
        concatenated((flow.next.get(iri) ?? []).filter((group) => seen.size < seen.add(group).size));
      return reachable(names, next).union(reachable(lifted ? [lifted] : [], (iri) => flow.below.get(iri)));
    });
  }

  #findFlow(): { next: Map<Iri, Iri[][]>; below: Map<Iri, Iri[]>; reserved: Set<Iri> } {
    const [next, below, reserved] = [new Map<Iri, Iri[][]>(), new Map<Iri, Iri[]>(), new Set<Iri>()];
    // Under cases, a new instance of a class can rule one out, so a consequence may also run against an inclusion.
    const withCases = new Set<Iri>();
    for (const axiom of this.#axioms) {
      const [names, reach] = [[...ownNames(axiom)], reachIn(axiom)];
      if (reach?.reserved) reserved.add(reach.reserved);
      const [from, to] = flowOf(axiom) ?? [names, names];
      for (const iri of from) append(next, iri, to);
      if (axiom.kind === 'subClassOf' && axiom.sub.kind === 'class')
        for (const iri of to) append(below, iri, axiom.sub.iri);
      if (names[0] && needsCases(axiom)) withCases.add(this.#connected.find(names[0]));
    }
    for (const [root, members] of Map.groupBy(new Set(this.#axioms.flatMap(ownNames)), (iri) =>
      this.#connected.find(iri),
    ))
      if (withCases.has(root)) for (const iri of members) append(next, iri, members);
    return { next, below, reserved };
  }
}
