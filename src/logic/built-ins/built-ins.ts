import { OntoliteError } from '../errors.ts';
import type { Operator } from '../queries.ts';
import { COMPARISONS, SWRLB } from '../rules.ts';
import { type Iri, type Literal, XSD } from '../terms.ts';
import { compareValues, literal } from '../values/literals.ts';
import { type BuiltIn, type BuiltIns, computing } from './built-in.ts';
import { DATES } from './dates.ts';
import { inexact, NUMBERS } from './numbers.ts';
import { STRINGS } from './strings.ts';

const SWRLM = 'http://swrl.stanford.edu/ontologies/built-ins/3.4/swrlm.owl#';

const BOOLEANS: BuiltIns = {
  booleanNot: computing(1, 1, (input) =>
    input.datatype === `${XSD}boolean` ? { ...input, value: String(input.value === 'false') } : undefined,
  ),
};

const comparing = (operator: Operator): BuiltIn => ({
  least: 2,
  most: 2,
  test: (left, right) => compareValues(operator, left, right),
  ...(operator === '=' && { compute: (value) => value, split: (value) => [value] }),
});

const named = (namespace: Iri, builtIns: BuiltIns): [Iri, BuiltIn][] =>
  Object.entries(builtIns).map(([name, builtIn]) => [namespace + name, builtIn]);

export const BUILT_INS: ReadonlyMap<Iri, BuiltIn> = new Map([
  ...Object.entries(COMPARISONS).map(([operator, iri]) => [iri, comparing(operator as Operator)] as const),
  ...named(SWRLB, { ...NUMBERS, ...BOOLEANS, ...STRINGS, ...DATES }),
  ...named(SWRLM, { sqrt: inexact(Math.sqrt), log: inexact(Math.log) }),
]);

/** How a built-in is used: with all its arguments known, with all but the first, or with the first. */
export type Mode = 'test' | 'compute' | 'split';

/** Undefined if too few are known. */
export function modeOf({ test, compute, split }: BuiltIn, isKnown: readonly boolean[]): Mode | undefined {
  if (test && isKnown.every(Boolean)) return 'test';
  if (compute && isKnown.slice(1).every(Boolean)) return 'compute';
  return split && isKnown[0] ? 'split' : undefined;
}

/** The arguments for which it holds. The caller compares them with those that it knows. */
export function solutionsOf(builtIn: BuiltIn, mode: Mode, known: readonly (Literal | undefined)[]): Literal[][] {
  const [first, ...rest] = known as Literal[];
  try {
    if (mode === 'test') return builtIn.test!(first!, ...rest) ? [[first!, ...rest]] : [];
    const parts = mode === 'split' && builtIn.split!(first!);
    if (mode === 'split') return parts ? [[first!, ...parts]] : [];
    // Reading a result again holds it to the limits on the size of a value.
    return [builtIn.compute!(...rest) ?? []]
      .flat()
      .map(({ value, datatype, language }) => [literal(value, datatype, language), ...rest]);
  } catch (error) {
    // As in XPath, a value that is no pattern matches nothing.
    if (error instanceof OntoliteError && error.code === 'INVALID_INPUT') return [];
    throw error;
  }
}
