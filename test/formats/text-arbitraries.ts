import * as fc from 'fast-check';
import { blank, named, OWL, RDF, RDFS, XSD } from '../../src/logic/terms.ts';
import { literal } from '../../src/logic/values/literals.ts';
import { BASE, EX } from './text-support.ts';

export const WORDS =
  `and or not o some only min max exactly value Self inverse datatype class id funct deny δ ρ Thing Nothing
  SubClassOf EquivalentTo DisjointWith DisjointUnionOf HasKey SubPropertyOf InverseOf Domain Range true false _ ASK
  Prefix Class length`.split(/\s+/);
const AWKWARD = ['', 'A', 'r', '42', '3M', '1e5', '1e-5', '4.5', 'a-1', '-a', 'a-', 'a.b', 'a.', '.a', 'a%20b', 'a/b'];
const FOREIGN = ['人', 'e\u0301', '𝔸', 'a⁻', 'a:b', 'a#b', "a'b", 'a(b)', 'a,b'];

const pick = (items) => fc.constantFrom(...items);
const record = (kinds, fields) => fc.record({ kind: pick(kinds.split(' ')), ...fields }, { noNullPrototype: true });
const plain = (fields) => fc.record(fields, { noNullPrototype: true });
const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });

export const iri = fc.oneof(
  { weight: 6, arbitrary: pick(WORDS).map((word) => BASE + word) },
  {
    weight: 3,
    arbitrary: fc
      .tuple(pick([BASE, EX, XSD, 'urn:x:']), pick([...AWKWARD, ...FOREIGN, ...WORDS]))
      .map((parts) => parts.join('')),
  },
  pick([`${OWL}Thing`, `${OWL}Nothing`, `${OWL}NamedIndividual`, `${RDFS}Literal`, `${RDFS}label`, `${RDF}first`]),
);

const text = fc.oneof(
  fc.string({ unit: pick(['"', "'", '\\', '\n', '\r', '#', 'u', ' ', '{', '}', '.', '\u2028', '\u0001']) }),
  fc.string({ unit: 'binary' }).filter((each) => !each.includes('\0')),
);

const value = fc.oneof(
  text.map((each) => literal(each)),
  text.map((each) => literal(each, undefined, 'fr-CA')),
  fc
    .tuple(text, iri)
    .filter(([, type]) => !type.startsWith('http://www.w3'))
    .map(([each, type]) => literal(each, type)),
  fc.bigInt().map((each) => literal(String(each), `${XSD}integer`)),
  fc.double().map((each) => literal(String(each).replace('Infinity', 'INF'), `${XSD}double`)),
  pick(
    ['-0.50 decimal', '1.5 float', 'true boolean', '0 boolean', '2024-02-29 date', 'P1Y duration'].map((each) =>
      literal(each.split(' ')[0], XSD + each.split(' ')[1]),
    ),
  ),
);

export const individual = fc.oneof(iri.map(named), pick(['b', '0', 'a.b-c', '_', 'é·']).map(blank));
const term = fc.oneof(individual, value);
export const role = plain({ iri, inverse: fc.boolean() });
const count = { bound: pick(['min', 'max', 'exactly']), count: fc.oneof(fc.nat(3), fc.maxSafeNat()) };

export const { concept, range } = fc.letrec((tie) => ({
  range: fc.oneof(
    { maxDepth: 3 },
    record('datatype', { iri }),
    record('dataAnd dataOr', { operands: few(tie('range')) }),
    record('dataNot', { operand: tie('range') }),
    record('dataOneOf', { values: few(value) }),
    record('facets', {
      datatype: iri,
      facets: few(plain({ facet: fc.oneof(iri, pick([`${XSD}maxExclusive`, `${XSD}minInclusive`])), value })),
    }),
  ),
  concept: fc.oneof(
    { maxDepth: 3 },
    { weight: 6, arbitrary: record('class', { iri }) },
    record('and or', { operands: few(tie('concept')) }),
    record('not', { operand: tie('concept') }),
    record('some only', { role, filler: tie('concept') }),
    record('cardinality', { ...count, role, filler: tie('concept') }),
    record('self', { role }),
    record('hasValue', { role, value: term }),
    record('oneOf', { individuals: few(individual) }),
    record('dataSome dataOnly', { property: iri, range: tie('range') }),
    record('dataCardinality', { ...count, property: iri, range: tie('range') }),
  ),
}));

const queryTerm = fc.oneof(record('variable', { name: pick(['x', 'not', '1', 'é-1']) }), term);
const atom = fc.oneof(
  record('classAtom', { concept, term: queryTerm }),
  record('propertyAtom', { property: iri, subject: queryTerm, object: queryTerm }),
);

export const rule = few(atom, 1).chain((atoms) => {
  const bound = atoms.flatMap((each) => ('term' in each ? [each.term] : [each.subject, each.object]));
  const safe = fc.oneof(pick(bound), term);
  const comparison = plain({ operator: pick(['=', '!=', '<', '<=', '>', '>=']), left: safe, right: safe });
  return plain({ head: few(safe), atoms: fc.constant(atoms), comparisons: few(comparison) });
});

const characteristic = pick(['functional', 'transitive', 'symmetric', 'asymmetric', 'reflexive', 'irreflexive']);
const entity = pick(['class', 'datatype', 'property', 'objectProperty', 'dataProperty', 'annotationProperty']);

export const statement = fc.oneof(
  { weight: 4, arbitrary: record('subClassOf', { sub: concept, sup: concept }) },
  record('equivalentClasses disjointClasses', { concepts: few(concept) }),
  record('disjointUnion', { iri, concepts: few(concept) }),
  record('subPropertyOf', { sub: role, sup: role }),
  record('propertyChain', { chain: few(role), sup: role }),
  record('equivalentProperties disjointProperties', { roles: few(role) }),
  record('characteristic', { characteristic, role }),
  record('dataRange', { property: iri, range }),
  record('datatypeDefinition', { iri, range }),
  record('key', { concept, paths: few(few(role)) }),
  record('denial', { body: rule.map(({ atoms, comparisons }) => ({ atoms, comparisons })) }),
  record('epistemicConstraint', {
    sparql: fc.tuple(pick(['', 'ASK {', 'ASK {}']), text, pick(['', '}'])).map((parts) => parts.join('')),
  }),
  record('sameIndividuals differentIndividuals', { individuals: few(individual) }),
  record('propertyFact negativeFact', { property: iri, subject: individual, object: term }),
  record('classFact', { concept, individual }),
  record('declaration', { entity, iri }),
  record('ontology import', { iri }),
  record('ontology', { iri, version: iri }),
  record('unrecognized', { triples: text, reason: text }),
  record('metadata', { triples: text }),
);
