import { append } from '../../logic/collections.ts';
import { type Concept, isThing } from '../../logic/concepts.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import type { RuleAtom } from '../../logic/rules.ts';
import type { Axiom } from '../../logic/statements.ts';
import { type Iri, OWL_THING } from '../../logic/terms.ts';
import { namesUsedIn, usesIn, usesInConcept } from '../../logic/uses.ts';
import type { HornAxiom, Part } from './support.ts';

/** Whether the class can have instances while every name outside the signature has none. */
function isInhabited(concept: Concept, signature: ReadonlySet<Iri>): boolean {
  const inhabited = (part: Concept): boolean => isInhabited(part, signature);
  if (concept.kind === 'class') return isThing(concept) || signature.has(concept.iri);
  if ('operands' in concept)
    return concept.kind === 'and' ? concept.operands.every(inhabited) : concept.operands.some(inhabited);
  if (['oneOf', 'not', 'only', 'dataOnly'].includes(concept.kind)) return true;
  if ('bound' in concept && (concept.bound === 'max' || concept.count === 0)) return true;
  if ('property' in concept) return signature.has(concept.property);
  return 'role' in concept && signature.has(concept.role.iri) && (!('filler' in concept) || inhabited(concept.filler));
}

const namesIn = (body: readonly RuleAtom[]): Iri[] =>
  namesUsedIn({ kind: 'rule', body, head: [] }, (_, kind) => kind !== 'datatype');

function applies(axiom: HornAxiom, signature: ReadonlySet<Iri>): boolean {
  if (axiom.kind === 'subClassOf') return isInhabited(axiom.sub, signature);
  if (axiom.kind === 'disjointClasses') return axiom.concepts.filter((side) => isInhabited(side, signature)).length > 1;
  if (axiom.kind === 'propertyChain') return axiom.chain.every(({ iri }) => signature.has(iri));
  if (axiom.kind === 'rule') return namesIn(axiom.body).every((iri) => iri === OWL_THING || signature.has(iri));
  if (axiom.kind === 'denial' && triggersOf(axiom).includes(OWL_THING)) return true;
  return triggersOf(axiom).some((iri) => signature.has(iri));
}

/** As `applies`, for an axiom that may be beyond the reasoner. */
function mayApply(axiom: Axiom, signature: ReadonlySet<Iri>): boolean {
  if (axiom.kind === 'subClassOf') return isInhabited(axiom.sub, signature);
  let isUsed = false;
  usesIn(axiom, (iri) => (isUsed ||= signature.has(iri)));
  return isUsed || ('concepts' in axiom && axiom.concepts.some((concept) => isInhabited(concept, signature)));
}

function triggersOf(axiom: HornAxiom): Iri[] {
  const names: Iri[] = [];
  if (axiom.kind === 'subClassOf') usesInConcept(axiom.sub, (iri) => names.push(iri));
  else if (axiom.kind === 'subPropertyOf') names.push(axiom.sub.iri);
  else if (axiom.kind === 'functional') names.push(axiom.role.iri);
  else usesIn(axiom, (iri) => names.push(iri));
  return names;
}

/** Finds ⊥-locality modules: the few axioms that decide everything about individuals described by some names. */
export class Modules {
  readonly #byTrigger = new Map<Iri, Part[]>();
  readonly #always: Part[];

  constructor(parts: readonly Part[]) {
    const nothing = new Set<Iri>();
    this.#always = parts.filter(({ axiom }) => applies(axiom, nothing));
    for (const part of parts) for (const iri of triggersOf(part.axiom)) append(this.#byTrigger, iri, part);
  }

  of(names: Iterable<Iri>): Part[] {
    return this.#grow(new Set(names));
  }

  /** Those that may say something of every individual, given the axioms in use. */
  universal(others: readonly Incompleteness[]): Incompleteness[] {
    const signature = new Set<Iri>();
    this.#grow(signature);
    return others.filter(({ axiom }) => mayApply(axiom!, signature));
  }

  /** Adds the module's names to the signature. */
  #grow(signature: Set<Iri>): Part[] {
    const module = new Set<Part>();
    const take = (part: Part): void => {
      const { axiom } = part;
      module.add(part);
      if (axiom.kind === 'subClassOf') usesInConcept(axiom.sup, (iri) => signature.add(iri));
      else if (axiom.kind === 'subPropertyOf' || axiom.kind === 'propertyChain') signature.add(axiom.sup.iri);
      else if (axiom.kind === 'rule') for (const iri of namesIn(axiom.head)) signature.add(iri);
    };
    this.#always.forEach(take);
    for (const iri of signature)
      for (const part of this.#byTrigger.get(iri) ?? [])
        if (!module.has(part) && applies(part.axiom, signature)) take(part);
    return [...module];
  }
}
