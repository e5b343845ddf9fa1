// Generators that each aim at one part of the reasoner, with so few names that nearly every axiom fires.
import * as fc from 'fast-check';
import { several, t, weighted } from './arbitraries.ts';

const oneOf = fc.constantFrom<string[]>;

const name = oneOf('A', 'A', 'B', 'C');
const property = oneOf('r', 'r', 's');
const role = weighted([2, property], [1, t`${property}⁻`]);
const attribute = oneOf('u', 'u', 'v');
const value = oneOf('1', '1.0', '2', '"x"');
const few = oneOf('a', 'b', 'c');

export const INDIVIDUALS = ['a', 'b', 'c', 'd', 'e', 'f'];
const individual = oneOf(...INDIVIDUALS);

const factOver = (term: fc.Arbitrary<string>, along = property) =>
  weighted([2, t`${name}(${term})`], [5, t`${along}(${term}, ${term})`]);

const recursiveAxiom = weighted(
  [5, t`∃${role}.${name} ⊑ ${name}`],
  [3, t`${name} ⊑ ∀${role}.${name}`],
  [2, t`${name} ⊓ ${name} ⊑ ${name}`],
  [2, t`${name} ⊓ ∃${role}.${name} ⊑ ${name}`],
  [1, t`∃${role}.∃${role}.${name} ⊑ ${name}`],
  [1, t`${name} ⊓ ${name} ⊑ ∀${role}.${name}`],
  [2, t`${name} ⊑ ∃${role}.${name}`],
  [1, t`${name} ⊓ ${name} ⊑ ∃${role}.D`],
  [1, t`∃${role} ⊑ ${name}`],
  [1, t`${role} ⊑ ${role}`],
  [2, weighted([1, t`Transitive: ${property}`], [1, t`${role} ∘ ${role} ⊑ ${oneOf('t', 'r')}`])],
  [1, weighted([1, t`${name} ⊑ ∃${property}.Self`], [1, t`∃${property}.Self ⊑ ${name}`])],
);

/** What a walk draws from. */
export interface World {
  readonly axiom: fc.Arbitrary<string>;
  readonly fact: fc.Arbitrary<string>;
}

export const recursion: World = { axiom: recursiveAxiom, fact: factOver(individual) };

const hasValue = t`(${attribute} value ${value})`;

export const values: World = {
  axiom: weighted(
    [4, t`${name} ⊑ ${hasValue}`],
    [4, t`${hasValue} ⊑ ${name}`],
    [1, t`${hasValue} ⊑ ${hasValue}`],
    [1, t`${weighted([3, name], [1, oneOf('⊤')])} ⊑ ∃${property}.${hasValue}`],
    [1, t`∃${role}.${hasValue} ⊑ ${name}`],
    [1, t`(${attribute} some ${oneOf('xsd:integer', 'xsd:string')}) ⊑ ${name}`],
    [1, t`${name} ⊑ (${attribute} only ${oneOf('xsd:integer', 'xsd:string')})`],
    [2, oneOf('u ⊑ v', 'funct u', 'funct u', 'DisjointProperties: u, v', '⊤ ⊑ (v value 2)')],
    [2, weighted([1, t`not ${attribute}(${few}, ${value})`], [1, t`not ${property}(${few}, ${few})`])],
    [3, recursiveAxiom],
  ),
  fact: weighted([3, factOver(few)], [2, t`${attribute}(${few}, ${value})`]),
};

const nominal = weighted([3, t`(${role} value ${few})`], [1, t`{${few}}`]);

export const nominals: World = {
  axiom: weighted(
    [4, t`${name} ⊑ (${role} value ${few})`],
    [3, t`${nominal} ⊑ ${name}`],
    [1, t`${name} ⊑ ${weighted([2, t`∃${role}.(${name} ⊓ ${nominal})`], [1, t`∀${role}.${nominal}`], [1, nominal])}`],
    [1, t`not ${property}(${few}, ${few})`],
    [1, weighted([1, t`funct ${role}`], [1, t`${name} ⊑ ¬${name}`], [1, t`⊤ ⊑ ${name}`])],
    [6, recursiveAxiom],
  ),
  fact: factOver(oneOf('a', 'b', 'c', 'd')),
};

export const blankNodes: World = {
  axiom: weighted([4, recursiveAxiom], [1, t`funct ${role}`], [1, t`${name} ⊑ ¬${name}`]),
  fact: factOver(oneOf('a', 'b', 'c', '_:x', '_:y')),
};

const someone = oneOf('a', 'b', 'c', 'd', 'e', '_:x', '_:y');

const identity = weighted(
  [3, t`SameIndividual: ${someone}, ${someone}`],
  [1, t`DifferentIndividuals: ${few}, ${oneOf('d', 'e')}`],
);

const identifying = weighted(
  [4, t`funct ${role}`],
  [2, t`id ${name} ${weighted([2, attribute], [2, role], [1, t`${attribute}, ${role}`])}`],
);

const equalFact = weighted([8, factOver(someone)], [2, t`${attribute}(${someone}, ${value})`]);

/** Within DL-Lite, where nothing but equal names is stored. */
export const equalNames: World = {
  axiom: weighted(
    [5, identity],
    [5, identifying],
    [3, t`${weighted([1, name], [1, t`∃${role}`])} ⊑ ${name}`],
    [1, oneOf('B ⊑ ¬C', 'funct u', 'Irreflexive: s', 'DisjointProperties: r, s', 's ⊑ r')],
  ),
  fact: equalFact,
};

export const equalTypes: World = {
  axiom: weighted([4, identity], [4, identifying], [7, recursiveAxiom], [2, nominals.axiom]),
  fact: equalFact,
};

const anyRole = weighted([3, oneOf('r', 's', 't')], [2, t`${oneOf('r', 's', 't')}⁻`]);
const filler = weighted([2, name], [1, oneOf('⊤')]);

/** Horn-SHIQ, with few named individuals, so that unnamed ones are merged with them and with each other. */
export const counting: World = {
  axiom: weighted(
    [6, t`${name} ⊑ ∃${anyRole}.${weighted([4, name], [1, oneOf('D')], [1, t`∃${anyRole}.${name}`])}`],
    [4, t`${oneOf('s', 't', 's⁻')} ⊑ r`],
    [3, t`funct ${role}`],
    [4, t`${name} ⊑ (${role} max 1 ${filler})`],
    [1, t`${oneOf('B', 'C', 'D')} ⊑ (${anyRole} min 2 ${filler})`],
    [
      1,
      weighted(
        [2, t`${name} ⊑ (${attribute} max 1)`],
        [1, oneOf('u ⊑ v', 'funct v')],
        [2, t`${name} ⊑ (${attribute} some xsd:integer)`],
      ),
    ],
    [4, recursiveAxiom],
    [1, identity],
  ),
  fact: weighted(
    [8, factOver(oneOf('a', 'b', 'c', 'd', '_:x'), oneOf('r', 'r', 's', 't'))],
    [1, t`${attribute}(${few}, ${value})`],
  ),
};

export const identityQuestion = weighted(
  [2, t`SameIndividual: ${few}, ${oneOf('b', 'd', 'e')}`],
  [2, t`DifferentIndividuals: ${few}, ${oneOf('b', 'd', 'e')}`],
  [2, t`(${role} ${oneOf('max 1', 'min 2')} ${filler})(${few})`],
);

export const comparingQuery = weighted(
  [2, t`q(?x, ?y) :- ${name}(?x), ${property}(?z, ?y), ?x ${oneOf('!=', '!=', '=')} ?y`],
  [1, t`q(?x) :- ${name}(?x), ?x ${oneOf('!=', '=')} ${few}`],
  [1, t`q(?y) :- ${property}(${few}, ?y)`],
  [1, t`q() :- ${property}(${few}, ${few})`],
);

const number = oneOf('0', '1', '2', '3', '4', '2.5');
const bounded = t`xsd:${oneOf('integer', 'integer', 'decimal')}[${oneOf('>=', '>', '<=', '<')} ${oneOf('1', '2', '3')}]`;
const range = weighted(
  [6, bounded],
  [1, t`(${bounded} ${oneOf('and', 'or')} ${bounded})`],
  [1, t`(not ${bounded})`],
  [1, t`{${number}, ${oneOf('1', '"x"')}}`],
  [1, oneOf('xsd:string[pattern "x+"]', 'xsd:string[minLength 2]', '(xsd:string or xsd:integer)')],
);
const valueFact = t`${attribute}(${few}, ${weighted([6, number], [1, oneOf('"x"', '"xy"')])})`;

export const ranges: World = {
  axiom: weighted(
    [6, t`(${attribute} some ${range}) ⊑ ${name}`],
    [2, t`${oneOf('B', 'C')} ≡ A ⊓ (${attribute} some ${range})`],
    [2, t`${name} ⊑ (${attribute} some ${range})`],
    [1, t`${oneOf('B', 'C')} ⊑ (${attribute} only ${range})`],
    [1, oneOf('u ⊑ v', 'funct v', 'v Range xsd:decimal[< 4] or xsd:string')],
    [3, recursiveAxiom],
  ),
  fact: weighted([2, factOver(few)], [3, valueFact]),
};

const edgeAtom = (from: string, to: string) =>
  t`${oneOf('r', 'r', 's', 't')}(${oneOf(`${from}, ${to}`, `${from}, ${to}`, `${to}, ${from}`)})`;
const classAtom = (term: string) =>
  t`${weighted([6, name], [1, t`(∃${role}.${name})`], [1, oneOf('Thing')])}(${oneOf(term)})`;
const conclusion = weighted(
  [3, t`${name}(${oneOf('?x', '?y')})`],
  [1, t`(∃${role}.${name})(?x)`],
  [5, edgeAtom('?x', '?y')],
);

const rule = weighted(
  [4, t`${conclusion} :- ${edgeAtom('?x', '?z')}, ${edgeAtom('?z', '?y')}`],
  [4, t`${conclusion} :- ${classAtom('?x')}, ${edgeAtom('?x', '?y')}`],
  [1, t`${conclusion} :- ${classAtom('?x')}, ${classAtom('?y')}`],
  [1, t`${conclusion} :- ${edgeAtom('?x', 'a')}, ${edgeAtom('?y', '?z')}`],
  [1, t`${conclusion} :- ${edgeAtom('?x', '?z')}, ${edgeAtom('?y', '?z')}, ?x ${oneOf('!=', '!=', '=')} ?y`],
  [1, t`${conclusion} :- u(?x, ?m), ${attribute}(?y, ${oneOf('?m)', '?n), ?m < ?n')}`],
  [
    1,
    t`${name}(?x) :- ${attribute}(?x, ?m), ${weighted([1, t`?m ${oneOf('>', '<=', '!=')} 2`], [1, t`(${range})(?m)`])}`,
  ],
  [2, t`${attribute}(?y, ?n) :- ${edgeAtom('?x', '?y')}, u(?x, ?m), ?m < 4, swrlb:add(?n, ?m, 1)`],
);

export const rules: World = {
  axiom: weighted(
    [7, rule],
    [4, recursiveAxiom],
    [2, ranges.axiom],
    [1, oneOf('Reflexive: s', 'B ⊑ (r value a)', 'B ⊑ (u value 1)')],
  ),
  fact: weighted([4, factOver(oneOf('a', 'b', 'c', 'd'))], [1, valueFact]),
};

export const equalRules: World = {
  axiom: weighted(
    [6, rule],
    [2, t`?x = ?y :- ${classAtom('?x')}, ${weighted([2, edgeAtom('?x', '?y')], [1, oneOf('u(?x, ?m), u(?y, ?m)')])}`],
    [3, identity],
    [2, identifying],
    [2, recursiveAxiom],
    [1, ranges.axiom],
  ),
  fact: weighted([4, factOver(someone)], [1, valueFact]),
};

export const rangeQuery = t`q(?x) :- ${oneOf('', 'A(?x), ')}(${attribute} some ${range})(?x)`;

export const rangeQuestion = t`(${oneOf('', 'not ')}(${attribute} some ${range}))(${few})`;

/** Nearly all DL-Lite, so that single axioms switch the stored types on and off. */
export const borderline: World = {
  axiom: weighted(
    [3, t`${name} ⊑ ${weighted([2, name], [1, t`∃${role}.${name}`])}`],
    [2, t`∃${role} ⊑ ${name}`],
    [1, weighted([2, t`${role} ⊑ ${role}`], [1, t`Reflexive: ${property}`], [1, t`${name} ⊑ ¬${name}`])],
    [2, recursiveAxiom],
  ),
  fact: weighted([6, factOver(oneOf('a', 'b', 'c', 'd'))], [1, t`(${oneOf('∀', '∃')}${role}.${name})(${few})`]),
};

/** An RBox that is regular by the order r < s < t, in each of the shapes that OWL 2 allows. */
function regularAxiom(inverses: boolean) {
  const turned = (of: fc.Arbitrary<string>) => (inverses ? weighted([3, of], [1, t`${of}⁻`]) : of);
  const shapes = (head: string, ...names: string[]) => {
    const [own, lower] = [oneOf(head), turned(oneOf(...names))];
    return weighted(
      [2, t`${lower} ∘ ${lower} ⊑ ${own}`],
      [1, t`${lower} ∘ ${lower} ∘ ${lower} ⊑ ${own}`],
      [2, t`${own} ∘ ${lower} ⊑ ${own}`],
      [2, t`${lower} ∘ ${own} ⊑ ${own}`],
      [1, weighted([1, t`${own} ∘ ${lower} ∘ ${lower} ⊑ ${own}`], [1, t`${lower} ∘ ${lower} ∘ ${own} ⊑ ${own}`])],
      [3, t`${lower} ⊑ ${own}`],
    );
  };
  const any = oneOf('r', 's', 't');
  const characteristic = inverses ? oneOf('Transitive', 'Transitive', 'Symmetric') : oneOf('Transitive');
  return weighted([2, shapes('s', 'r')], [3, shapes('t', 'r', 's')], [2, t`${characteristic}: ${any}`]);
}

export function chains(inverses: boolean): World & { readonly knowledge: fc.Arbitrary<string[]> } {
  const any = oneOf('r', 'r', 's', 't');
  const along = inverses ? weighted([3, any], [1, t`${any}⁻`]) : any;
  const general = weighted(
    [6, t`${name} ⊑ ∃${along}.${name}`],
    [2, t`∃${along}.${name} ⊑ ${oneOf('B', 'C', 'D')}`],
    [1, t`∃${any}⁻ ⊑ ${oneOf('C', 'D')}`],
    [1, weighted([3, t`${name} ⊑ ∃${any}.Self`], [1, t`Reflexive: ${any}`])],
  );
  return {
    axiom: weighted([1, regularAxiom(inverses)], [1, general]),
    fact: factOver(oneOf('a', 'b', 'c', 'd'), any),
    knowledge: fc.tuple(several(regularAxiom(inverses), 3, 1), several(general, 3, 1)).map((parts) => parts.flat()),
  };
}

const edge = oneOf('r', 's', 't', 't');

/** A tree of edges below ?v0. With `forks`, some of them point up. */
const treeAtoms = (forks: boolean) =>
  fc
    .array(fc.tuple(fc.nat(1), edge, fc.nat(2), fc.option(name, { freq: 2 })), { minLength: 1, maxLength: 3 })
    .map((edges) =>
      edges.flatMap(([back, along, turn, label], at) => {
        const ends = [`?v${Math.max(0, at - back)}`, `?v${at + 1}`];
        const atom = `${along}(${(forks && turn === 0 ? ends.toReversed() : ends).join(', ')})`;
        return label ? [atom, `${label}(${ends[1]})`] : [atom];
      }),
    )
    .map((atoms) => atoms.join(', '));

/** What an EL class expression can ask, from a selected root, a named one or any. */
export const treeQuery = weighted(
  [4, t`q(?v0) :- ${treeAtoms(false)}`],
  [1, t`q() :- ${treeAtoms(false)}`],
  [1, t`q(?v0, ?v1) :- ${treeAtoms(false)}`],
  [1, t`q() :- ${treeAtoms(false).map((atoms) => atoms.replaceAll('?v0', 'a'))}`],
);

export const forkedQuery = weighted(
  [3, t`q(${oneOf('?v0', '?v1', '')}) :- ${treeAtoms(true)}`],
  [1, t`q(?x, ?y) :- ${edge}(?x, ?z), ${edge}(?y, ?z)`],
  [1, t`q(?x) :- ${edge}(?x, ?y), ${edge}(?y, ?z), ${edge}(${oneOf('?x, ?z', '?z, ?x', '?z, ?z', '?z, ?y')})`],
  [1, t`q(?x, ?y) :- ${edge}(?x, ?y)`],
);

export const valueQuery = weighted(
  [2, t`q(?x) :- ${property}(?x, ?y), ${attribute}(?y, ${weighted([2, value], [1, oneOf('?m')])})`],
  [1, t`q(?x, ?m) :- ${property}(?x, ?y), ${attribute}(?y, ?m)`],
  [1, t`q(?x, ?y) :- ${attribute}(?x, ?m), ${attribute}(?y, ?m)`],
  [1, t`q(?x) :- ${attribute}(?x, ?m), ?m ${oneOf('<', '>=', '!=')} 2`],
);

const positive = weighted(
  [4, name],
  [4, t`∃${role}.${name}`],
  [1, t`∃${role}.∃${role}.${name}`],
  [2, t`(${name} ⊓ ∃${role}.${name})`],
  [1, hasValue],
  [1, t`(${name} ⊔ ${name})`],
);

/** For DL Query. */
export const expression = weighted(
  [5, positive],
  [3, t`¬${positive}`],
  [1, t`${name} ⊓ ¬${positive}`],
  [2, t`∀${role}.${weighted([2, name], [1, t`¬${name}`], [1, t`∃${role}.${name}`])}`],
);

export const question = weighted(
  [6, t`(${expression})(${few})`],
  [1, t`(¬${nominal})(${few})`],
  [2, t`not ${property}(${few}, ${few})`],
  [1, t`not ${attribute}(${few}, ${value})`],
);
