import { limits } from '../../logic/limits.ts';
import type { Axiom, Statement } from '../../logic/statements.ts';
import { OWL, RDF_TYPE } from '../../logic/terms.ts';
import type { DocumentContent } from '../common/document.ts';
import { type Annotation, annotationTexts } from '../owl/annotations.ts';
import { abbreviations } from '../rdf/serialize.ts';
import { printTerm, type Triple, writtenTerm } from '../rdf/triples.ts';
import { declaredKinds, declaredVariables, keyOf, readBack } from '../rdf/write.ts';
import { FunctionalPrinter } from './print.ts';

type Metadata = Extract<Axiom, { kind: 'metadata' }>;

const BATCH_SIZE = 10_000;
const [SOURCE, PROPERTY, TARGET] = ['Source', 'Property', 'Target'].map((part) => `${OWL}annotated${part}`);
const STRUCTURE = /#(?:type|annotated\w+|members|sourceIndividual|assertionProperty|target\w+)$|swrl#(?:body|head)$/;

/** A guess at the annotations that the triples put on an axiom, which the caller checks. */
function annotationsIn(triples: readonly Triple[]): Annotation[] {
  const nodes = Map.groupBy(triples, ({ subject }) => printTerm(subject));
  const part = (node: readonly Triple[], predicate?: string): string => {
    const object = node.find((triple) => triple.predicate === predicate)?.object;
    return object ? printTerm(object) : '';
  };
  const reified = new Map(
    nodes.values().map((node) => [`${part(node, SOURCE)} ${part(node, PROPERTY)} ${part(node, TARGET)}`, node]),
  );
  const on = (node: readonly Triple[] | undefined, depth: number): Annotation[] =>
    (depth < limits.nesting && node ? node : [])
      .filter(({ predicate }) => !STRUCTURE.test(predicate))
      .map(({ subject, predicate, object }) => ({
        property: predicate,
        value: writtenTerm(object),
        annotations: on(reified.get(`${printTerm(subject)} <${predicate}> ${printTerm(object)}`), depth + 1),
      }));
  return on(
    nodes.values().find((node) => /#(?:Axiom|AllDi\w+|NegativePropertyAssertion|Imp)>$/.test(part(node, RDF_TYPE))),
    0,
  );
}

/** A blank node may have triples of its own. */
const areWhole = (all: readonly Annotation[]): boolean =>
  all.every(({ value, annotations }) => (value.kind === 'iri' || value.kind === 'literal') && areWhole(annotations));

export async function* writeFunctional(content: DocumentContent): AsyncGenerator<string> {
  const { prefixes, name } = abbreviations(content.names);
  const printer = new FunctionalPrinter(name, content.kindOf);
  const metadata = content.axioms.filter((axiom) => axiom.kind === 'metadata');
  const unwritten = new Set(metadata);

  // Metadata goes back on the statement that it annotates, where that reads as the same metadata.
  const [kindOf, variables] = [declaredKinds(content.axioms), declaredVariables(content)];
  const notes: { key: string; item: Metadata; text: string; annotations: Annotation[] }[] = [];
  for (const item of metadata) {
    const reading = readBack(item, kindOf, variables);
    const annotations = reading ? annotationsIn(reading.triples) : [];
    if (annotations.length > 0)
      notes.push(...reading!.asserts.map((key) => ({ key, item, text: reading!.text, annotations })));
  }
  const notesOn = Map.groupBy(notes, ({ key }) => key);
  function print(statement: Statement): string {
    let text = '';
    for (const { item, text: kept, annotations } of (notesOn.size > 0 && notesOn.get(keyOf(statement))) || []) {
      const [triples, more] = annotationTexts(statement, annotations, content.kindOf);
      // Editors name a rule's variables and type its lists in their own ways, which say nothing.
      const isSame = statement.kind === 'rule' ? areWhole(annotations) : triples === kept && !more;
      const line = isSame && printer.axiom(statement, annotations);
      if (line && unwritten.delete(item)) text += `${line}\n`;
    }
    return text || `${printer.axiom(statement) ?? printer.asText(statement)}\n`;
  }

  const header = content.axioms.find((axiom) => axiom.kind === 'ontology');
  const iris = [header?.iri, header?.version].flatMap((iri) => (iri === undefined ? [] : `<${iri}>`));
  yield `${prefixes.map(([prefix, iri]) => `Prefix(${prefix}:=<${iri}>)\n`).join('')}\nOntology(${iris.join(' ')}\n`;
  const rank = ({ kind }: Axiom): number => -['declaration', 'import'].indexOf(kind);
  const axioms = content.axioms
    .filter((axiom) => axiom !== header && axiom.kind !== 'metadata')
    .sort((a, b) => rank(a) - rank(b));
  for (let at = 0; at < axioms.length; at += BATCH_SIZE)
    yield axioms
      .slice(at, at + BATCH_SIZE)
      .map(print)
      .join('');
  for await (const facts of content.facts) yield facts.map(print).join('');
  for (const item of unwritten) yield print(item);
  yield ')\n';
}
