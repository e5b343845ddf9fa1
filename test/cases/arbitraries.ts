// Random SROIQ(D) statements in the text syntax. Only t follows from chains, so the restrictions of OWL 2 DL hold.
import * as fc from 'fast-check';
import { parseStatements } from '../../src/formats/text/parse.ts';
import { BASE } from '../kb/support.ts';
import { individual, name, t, weighted } from '../properties/arbitraries.ts';

export const DECLARATIONS = [
  'ObjectProperty: r',
  'ObjectProperty: s',
  'ObjectProperty: t',
  'DataProperty: u',
  'DataProperty: v',
];

const scope = { names: { base: BASE, prefixes: new Map() }, kindOf: () => undefined };

export const parse = (texts: readonly string[]) =>
  parseStatements([...DECLARATIONS, ...texts], scope, String)
    .statements.slice(DECLARATIONS.length)
    .flat();

const of = fc.constantFrom<string>;
const simple = of('r', 'r', 'r', 's', '(inverse r)', '(inverse r)', '(inverse s)');
const role = weighted([4, simple], [1, of('t', 't', '(inverse t)')]);
const attribute = of('u', 'u', 'v');
const value = of('0', '1', '2');
const range = weighted(
  [2, t`xsd:integer[>= ${value}]`],
  [1, t`xsd:integer[<= ${value}]`],
  [2, of('xsd:integer[>= 0, <= 1]', '{1, 2}', 'xsd:integer', '(not {1})')],
);
const count = of('1', '1', '2');

export interface Features {
  readonly nominals: number;
  readonly values: number;
}

export function conceptsWith({ nominals, values }: Features) {
  const leaf = weighted(
    [10, name],
    [3, t`(not ${name})`],
    [1, of('Thing')],
    [
      nominals,
      weighted([2, t`{${individual}}`], [1, t`{${individual}, ${individual}}`], [2, t`(${role} value ${individual})`]),
    ],
    [1, t`(${simple} Self)`],
    [
      values,
      weighted(
        [3, t`(${attribute} ${of('some', 'some', 'only')} ${range})`],
        [1, t`(${attribute} value ${value})`],
        [2, t`(${attribute} ${of('min 2', 'max 1')} ${range})`],
      ),
    ],
  );
  const above = (part: fc.Arbitrary<string>) =>
    weighted(
      [4, leaf],
      [2, t`(${part} and ${part})`],
      [3, t`(${part} or ${part})`],
      [4, t`(${role} some ${part})`],
      [3, t`(${role} only ${part})`],
      [1, t`(${simple} min 2 ${part})`],
      [3, t`(${simple} max ${count} ${part})`],
    );
  return { leaf, concept: weighted([3, above(leaf)], [1, above(above(leaf))]) };
}

export function statementsWith(features: Features) {
  const { leaf, concept } = conceptsWith(features);
  const axiom = weighted(
    [12, t`${name} SubClassOf ${concept}`],
    [5, t`${concept} SubClassOf ${leaf}`],
    [2, t`Thing SubClassOf ${concept}`],
    [3, t`${name} EquivalentTo ${concept}`],
    [1, t`${name} DisjointWith ${concept}`],
    [2, t`Functional: ${simple}`],
    [2, of('s SubPropertyOf r', 's SubPropertyOf inverse r', 'r SubPropertyOf t', 'Symmetric: r', 'Reflexive: s')],
    [2, of('Transitive: t', 'r o s SubPropertyOf t', 'r o inverse r SubPropertyOf t', 't o s SubPropertyOf t')],
    [1, of('DisjointProperties: r, s', 'Asymmetric: r', 'Irreflexive: r')],
    [features.values, of('Functional: u', 'v SubPropertyOf u', 'DisjointProperties: u, v', 'A HasKey u')],
    [Math.min(1, features.nominals), t`${name} SubClassOf owl:topObjectProperty ${of('some', 'only')} ${leaf}`],
  );
  const fact = weighted(
    [4, t`${name}(${individual})`],
    [1, t`(${concept})(${individual})`],
    [5, t`${of('r', 'r', 's', 't')}(${individual}, ${individual})`],
    [features.values, t`${attribute}(${individual}, ${value})`],
  );
  return { axiom, fact, concept };
}

export const FEATURES = {
  SRIQ: { nominals: 0, values: 0 },
  SROIQ: { nominals: 4, values: 0 },
  'SROIQ(D)': { nominals: 1, values: 6 },
};
