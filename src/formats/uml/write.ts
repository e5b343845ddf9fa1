import { type Iri, isReserved, OWL_THING } from '../../logic/terms.ts';
import type { DocumentContent, Names } from '../common/document.ts';
import { printName } from '../text/names.ts';
import { THING_BOX } from './diagram.ts';
import { printMultiplicity } from './multiplicity.ts';
import { type Drawn, Outline } from './outline.ts';
import { typeNameOf } from './types.ts';

/** Words that Mermaid, or the reader of members, takes for something else. */
const KEYWORDS =
  /^(?:class|classDef|classDiagram|cssClass|namespace|note|direction|style|click|call|callback|link|href|o|accTitle|accDescr|_self|_blank|_parent|_top|PK|FK|static|final|const|readonly|public|private|protected)$/;

function safeName(iri: Iri, names: Names): string {
  const printed = printName(iri, names);
  const short = printed.startsWith('<') ? (iri.split(/[#/:]/).findLast(Boolean) ?? '') : printed.replace(/^:/, '');
  const word = short.normalize('NFC').replaceAll(/(?:%[\dA-F]{2}|[^\p{L}\d_]|[\u{10000}-\u{10ffff}])+/giu, '_');
  return KEYWORDS.test(word) || word === '' ? `${word}_` : word.replace(/^\d/, '_$&');
}

/** Different IRIs get different names. One that needs no change keeps its own. */
function safeNames(iris: readonly Iri[], names: Names): Map<Iri, string> {
  const given = new Map([[OWL_THING, THING_BOX]]);
  const taken = new Set(given.values());
  const wanted = [...new Set(iris)].sort().map((iri) => ({ iri, name: safeName(iri, names) }));
  const isChanged = ({ iri, name }: (typeof wanted)[number]): number => Number(iri !== names.base + name);
  for (const { iri, name } of wanted.sort((a, b) => isChanged(a) - isChanged(b))) {
    let free = name;
    for (let number = 2; taken.has(free); number++) free = `${name}_${number}`;
    taken.add(free);
    given.set(iri, free);
  }
  return given;
}

const counted = (count: number, what: string): string => `${count} ${what}${count === 1 ? '' : 's'}`;

/** Writes a Mermaid class diagram of the asserted axioms. */
export async function* writeMermaid({ axioms, facts, names, kindOf }: DocumentContent): AsyncGenerator<string> {
  const { classes, parents, drawn, omitted } = new Outline(axioms, kindOf);
  let factCount = 0;
  for await (const part of facts) {
    factCount += part.length;
    for (const fact of part)
      if (fact.kind === 'classFact' && fact.concept.kind === 'class' && !isReserved(fact.concept.iri))
        classes.add(fact.concept.iri);
  }
  const safe = safeNames([...classes, ...drawn.map(({ property }) => property)], names);
  const name = (iri: Iri): string => safe.get(iri)!;
  const boxes = new Set([...classes].map(name));

  const attribute = ({ property, type, multiplicity }: Drawn): string => {
    const bounds = printMultiplicity(multiplicity);
    const typeName = type && typeNameOf(type, (word) => boxes.has(word));
    return `    +${typeName ? `${typeName} ` : ''}${name(property)}${bounds === '1' ? '' : ` [${bounds}]`}\n`;
  };
  const byName = (a: Drawn, b: Drawn): number => (name(a.property) < name(b.property) ? -1 : 1);
  const attributes = Map.groupBy(drawn.filter(({ inverse }) => !inverse).sort(byName), ({ owner }) => name(owner));
  const declarations = [...new Set([...boxes, ...attributes.keys()])].sort().map((box) => {
    const members = attributes.get(box)?.map(attribute).join('');
    return members ? `  class ${box} {\n${members}  }\n` : `  class ${box}\n`;
  });
  const generalisations = [...parents].flatMap(([child, above]) =>
    [...above].map((parent) => `  ${name(parent)} <|-- ${name(child)}\n`),
  );
  const associations = drawn.flatMap(({ owner, inverse, multiplicity, type, property }) =>
    inverse
      ? `  ${name(owner)} "${printMultiplicity(inverse)}" --> "${printMultiplicity(multiplicity)}" ${name(type!)} : ${name(property)}\n`
      : [],
  );
  yield 'classDiagram\n';
  if (omitted.size + factCount > 0)
    yield `  %% Not shown, or only in part: ${counted(omitted.size, 'axiom')} and ${counted(factCount, 'fact')}.\n`;
  // Mermaid refuses a diagram without any statement.
  yield [...declarations, ...generalisations.sort(), ...associations.sort()].join('') || '  direction TB\n';
}
