import { role } from '../../logic/concepts.ts';
import { type QueryTerm, variable } from '../../logic/queries.ts';
import { propertyAtom, type Rule, type RuleAtom, withShortVariables } from '../../logic/rules.ts';
import { type Iri, named } from '../../logic/terms.ts';
import type { Node } from '../rdf/describe.ts';
import type { RdfTerm } from '../rdf/triples.ts';
import type { Items } from './elements.ts';
import type { Expressions } from './expressions.ts';

/** An ill-formed value gets a stand-in, so that its rule can be set aside with it. */
export function argument(term: RdfTerm, standIns: Map<Iri, Node>): QueryTerm {
  if (term.kind !== 'opaque') return term;
  const standIn = `urn:ontolite:value:${standIns.size}`;
  standIns.set(standIn, term);
  return named(standIn);
}

function readAtom(items: Items, read: Expressions): RuleAtom | undefined {
  const term = (): QueryTerm =>
    items.at('Variable')
      ? items.inside('a variable', (inner) => variable(inner.name('an IRI')))
      : argument(items.annotationValue(), read.standIns);
  switch (items.element.name) {
    case 'ClassAtom':
      return { kind: 'classAtom', concept: read.concept(items), term: term() };
    case 'DataRangeAtom':
      return { kind: 'rangeAtom', range: read.range(items), term: term() };
    case 'ObjectPropertyAtom':
      return propertyAtom(read.role(items), term(), term());
    case 'DataPropertyAtom':
      return propertyAtom(role(read.dataProperty(items)), term(), term());
    case 'BuiltInAtom':
      return { kind: 'builtIn', iri: items.name('a built-in'), terms: items.many(0, term) };
    case 'SameIndividualAtom':
      return { kind: 'same', terms: [term(), term()] };
    case 'DifferentIndividualsAtom':
      return { kind: 'different', terms: [term(), term()] };
    default:
      return undefined;
  }
}

/** Reads what follows the annotations of a `DLSafeRule`. */
export function readRule(items: Items, read: Expressions): Rule {
  const side = (name: string): RuleAtom[] =>
    items.inside(name, (list) =>
      list.element.name === name
        ? list.many(0, () => list.inside('an atom', (each) => readAtom(each, read)))
        : undefined,
    );
  return withShortVariables({ kind: 'rule', body: side('Body'), head: side('Head') });
}
