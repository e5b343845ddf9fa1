// Random graphs, and random queries over every operator.
import * as fc from 'fast-check';

const INDIVIDUALS = [':a', ':b', ':c', ':d'];
// They are written as Oxigraph gives them back.
const NUMBERS = ['1', '2', '-3', '2.5', '"70"^^xsd:decimal'];
const MOMENTS = ['"2024-01-31T00:30:00+01:00"^^xsd:dateTime', '"2023-12-01T20:00:00.5-08:00"^^xsd:dateTime'];
const LENGTHS = ['"PT13H"^^xsd:dayTimeDuration', '"P1M"^^xsd:yearMonthDuration'];
const VALUES = [...NUMBERS, '"x"', '"xy"', '"x"@en', 'true', '"x"^^:T'];
const NAMES = ['?x', '?y', '?z'];

const pick = fc.constantFrom;
const individual = pick(...INDIVIDUALS);
const variable = pick(...NAMES);
const constant = pick(...INDIVIDUALS, ...VALUES);
const mostly = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 4 }, { arbitrary: rare, weight: 1 });

/** A tagged template whose holes are arbitraries. */
const text = (parts: TemplateStringsArray, ...holes: fc.Arbitrary<unknown>[]): fc.Arbitrary<string> =>
  fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));

const several = (item, max: number, separator = ' ') =>
  fc.array(item, { minLength: 1, maxLength: max }).map((items) => items.join(separator));

const fact = fc.oneof(
  text`${individual} ${pick(':p', ':q')} ${individual} .`,
  text`${individual} :u ${pick(...VALUES)} .`,
  text`${individual} :n ${pick(...NUMBERS)} .`,
  text`${individual} :t ${pick(...MOMENTS)} .`,
  text`${individual} a ${pick(':A', ':B')} .`,
);

/** Each individual is in each, since Oxigraph has no path of length zero from one that is not. */
const graph = (minLength: number) =>
  fc
    .array(fact, { minLength, maxLength: 2 * minLength })
    .map((triples) => [...triples, ':a :p :b . :c :q :d . :a :u 1 ; :n 2 ; a :A . :b a :B .'].join('\n'));

/** In TriG, the default graph and two named ones. */
export const graphs = fc.tuple(graph(12), graph(3), graph(3));

const node = mostly(variable, individual);

/** Oxigraph drops the duplicates of an alternative, so here one stands only where they do not count. */
const path = (depth: number, isSet = false): fc.Arbitrary<string> => {
  const link = pick(':p', ':q', ':p', ':q', '^:p', '!:p', isSet ? '!(:q|^:p)' : '!^:q');
  if (depth === 0) return link;
  const inner = path(depth - 1, isSet);
  return fc.oneof(
    link,
    text`(${inner}${isSet ? pick('/', '|') : pick('/')}${inner})`,
    text`((${path(depth - 1, true)})${pick('*', '+', '?')})`,
    text`(^(${inner}))`,
  );
};

/** `«ours¦theirs»` gives Oxigraph the union that the standard puts for an alternative. */
const alternative = fc
  .tuple(node, path(1), path(1), node)
  .map(([from, a, b, to]: any[]) => `«${from} ${a}|${b} ${to} .¦{ ${from} ${a} ${to} } UNION { ${from} ${b} ${to} }»`);

export const forUs = (query: string) => query.replace(/«|¦[^»]*»/g, '');
export const forOxigraph = (query: string) => query.replace(/«[^¦]*¦|»/g, '');

const triple = mostly(
  fc.oneof(
    text`${node} ${pick(':p', ':q')} ${mostly(node, pick('[]'))} .`,
    text`${variable} ${pick(':u', ':n')} ${mostly(variable, pick(...VALUES))} .`,
    text`${variable} a ${pick(':A', ':B')} .`,
    text`${node} :t ${variable} .`,
  ),
  fc.oneof(
    text`${node} ${path(2)} ${node} .`,
    alternative,
    text`${node} ${variable} ${node} .`,
    text`${node} a ${variable} .`,
  ),
);

const operand = mostly(variable, constant);
const term = mostly(
  operand,
  fc.oneof(
    text`(${operand} ${pick('+', '-', '*')} ${operand})`,
    text`${pick('STR', 'ABS', 'FLOOR', 'STRLEN', 'UCASE', 'LANG', 'DATATYPE', 'MD5', 'SHA256')}(${operand})`,
    text`${pick('YEAR', 'DAY', 'HOURS', 'SECONDS', 'TZ', 'TIMEZONE')}(${mostly(variable, pick(...MOMENTS))})`,
    text`(${variable} ${pick('+', '-')} ${pick(...LENGTHS, ...MOMENTS)})`,
    text`(${operand} / ${pick('2', '0', '0.5')})`,
    text`xsd:${pick('integer', 'decimal', 'string', 'boolean', 'date')}(${operand})`,
    text`REPLACE(STR(${operand}), ${pick('"^.*#"', '"(.)y"', '"[0-9]+"')}, ${pick('""', '"<$1>"')})`,
    text`COALESCE(${variable}, ${operand})`,
    text`IF(isIRI(${variable}), ${operand}, ${operand})`,
  ),
);

const anyTest = fc.oneof(
  text`${term} ${pick('=', '!=')} ${term}`,
  text`${variable} ${pick('<', '>=')} ${pick('2', '"x"', '?y + 0')}`,
  text`${pick('BOUND', '!BOUND', 'isIRI', 'isLiteral', 'isNumeric')}(${variable})`,
  text`${variable} ${pick('IN', 'NOT IN')} (${several(operand, 3, ', ')})`,
  text`sameTerm(${variable}, ${operand})`,
  text`REGEX(STR(${variable}), ${pick('"^x"', '"[ab]$"', '"X+Y", "i"', '"^-?[0-9]+$"')})`,
);
// Oxigraph takes a variable to equal itself even where it is unbound.
const test = anyTest.filter((one) => !/(\?\w)\b.*\1\b/.test(one));
const condition = mostly(test, fc.oneof(text`(${test}) ${pick('&&', '||')} (${test})`, text`!(${test})`));

const cell = mostly(constant, pick('UNDEF'));
const values = fc.oneof(
  text`VALUES ${variable} { ${several(cell, 4)} }`,
  text`VALUES (?x ?y) { ${several(text`(${cell} ${cell})`, 3)} }`,
);

const aggregate = fc.oneof(
  pick('COUNT(*)'),
  text`COUNT(${pick('', 'DISTINCT ')}${variable})`,
  text`SUM(${pick('', 'DISTINCT ')}${variable})`,
  text`${pick('MIN', 'MAX')}(IF(isNumeric(${pick('?y')}), ?y, 0))`,
);

/** Keeps Oxigraph from moving a filter into a subquery, where it would see the variables that are not selected. */
const FENCE = fc.constant('«¦LIMIT 1000000»');

function group(depth: number, withGraphs: boolean, isInExists = false): fc.Arbitrary<string> {
  const triples = several(triple, 2);
  if (depth === 0) return mostly(triples, text`${triples} FILTER(${condition})`);
  const inner = group(depth - 1, withGraphs, isInExists);
  const common = [
    triples,
    text`OPTIONAL { ${inner} }`,
    text`OPTIONAL { ${inner} FILTER(${condition}) }`,
    text`{ ${inner} } UNION { ${inner} }`,
    text`FILTER(${condition})`,
    text`FILTER ${pick('', 'NOT')} EXISTS { ${group(depth - 1, withGraphs, true)} }`,
    text`{ ${inner} }`,
    ...(withGraphs ? [text`GRAPH ${pick('?g', '?g', ':g', ':none')} { ${group(depth - 1, false, true)} }`] : []),
  ];
  // The standard leaves open what these mean under EXISTS.
  const outside = [
    text`MINUS { ${inner} }`,
    values,
    text`{ { SELECT ?x ?y { ${inner} } ${FENCE} } BIND(${term} AS ?z) }`,
    text`{ SELECT ${pick('', 'DISTINCT')} ${variable} { ${inner} } ${FENCE} }`,
    text`{ SELECT ?x (${mostly(aggregate, pick('COUNT(DISTINCT *)'))} AS ?z) { { SELECT ?x ?y { ${inner} } } } GROUP BY ?x }`,
    text`{ SELECT ${pick('', 'DISTINCT')} ?x { ${inner} FILTER(isIRI(?x)) } ORDER BY ${pick('?x', 'DESC(?x)')} LIMIT 2 OFFSET ${pick(0, 1)} }`,
  ];
  return text`${mostly(triple, pick(''))} ${several(fc.oneof(...common, ...(isInExists ? [] : outside)), 2)}`;
}

export function queries(withGraphs: boolean) {
  const from = withGraphs ? mostly(pick(''), pick('FROM :g', 'FROM :h FROM NAMED :h', 'FROM NAMED :g')) : pick('');
  // Oxigraph drops the one group of an aggregate if it can tell that there is no solution.
  const where = text`${from} { «¦{» ${fc.oneof(group(1, withGraphs), group(2, withGraphs))} «¦} UNION { :no :no :no }» }`;
  return mostly(
    text`SELECT ${mostly(pick(''), pick('DISTINCT'))} ${mostly(pick('?x ?y ?z ?g', '?x ?y', '?x', '?y ?z'), text`?x ?y (${term} AS ?w)`)} ${where}`,
    fc.oneof(
      text`ASK ${where}`,
      text`CONSTRUCT { ?x :r ?y . ?z ?x 1 } ${where}`,
      text`SELECT (${aggregate} AS ?n) ${where}`,
      text`SELECT ?x (${aggregate} AS ?n) ${where} GROUP BY ?x HAVING (COUNT(*) IN (1, 2, 3))`,
    ),
  );
}
