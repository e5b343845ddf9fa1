import { type Individual, type Iri, RDF, RDF_TYPE, XSD, XSD_STRING } from '../../logic/terms.ts';
import type { Names } from '../common/document.ts';
import { STANDARD_PREFIXES } from '../text/names.ts';
import type { Description, Node, Pair } from './describe.ts';
import { escapeLabel, printTerm, quote, type RdfTerm } from './triples.ts';

export interface Serializer {
  readonly header: string;
  readonly footer?: string;
  /** Whether it can write any ill-formed value, and the terms of RDF 1.2. */
  readonly takesOpaque?: true;
  /** Otherwise it is given the union of the graphs. */
  readonly takesGraphs?: true;
  write(descriptions: readonly Description[], graph?: Individual): string;
}

/** Labels that a writer makes up have a `-`, which sets them apart from those of individuals. */
export function labelOf(label: string): string {
  if (/^\w+$/.test(label)) return label;
  return label.startsWith('\0') ? label.slice(1) : `x-${escapeLabel(label)}`;
}

const printNode = (term: RdfTerm): string => (term.kind === 'blank' ? `_:${labelOf(term.value)}` : printTerm(term));

/** Marks a label as made up by the writer. No label of an individual holds NUL. */
export const madeUp = (label: string): string => `\0${label}`;

export function nTriplesSerializer(labelPrefix: string): Serializer {
  let [count, end] = [0, ' .\n'];
  const fresh = (): string => `_:${labelPrefix}-${count++}`;
  function write(node: Node, lines: string[]): string {
    if (node.kind === 'list') {
      let rest = `<${RDF}nil>`;
      for (const item of node.items.toReversed()) {
        const cell = fresh();
        lines.push(`${cell} <${RDF}first> ${write(item, lines)}${end}${cell} <${RDF}rest> ${rest}${end}`);
        rest = cell;
      }
      return rest;
    }
    if (node.kind !== 'description') return printNode(node);
    const subject = node.subject ? printNode(node.subject) : fresh();
    for (const [predicate, object] of node.pairs) lines.push(`${subject} <${predicate}> ${write(object, lines)}${end}`);
    return subject;
  }
  return {
    header: '',
    takesOpaque: true,
    write(descriptions, graph) {
      end = graph ? ` ${printNode(graph)} .\n` : ' .\n';
      const lines: string[] = [];
      for (const description of descriptions) write(description, lines);
      return lines.join('');
    },
  };
}

// Narrower than Turtle's grammar, so that every parser takes them.
const LETTER = String.raw`A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u167f\u3001-\ud7ff`;
const PREFIX = new RegExp(String.raw`^[${LETTER}][${LETTER}\w-]*$`);
const LOCAL_NAME = new RegExp(String.raw`^[${LETTER}\w][${LETTER}\w-]*$`);
const BARE_LITERALS = new Map([
  [`${XSD}integer`, /^-?\d+$/],
  [`${XSD}decimal`, /^-?\d+\.\d+$/],
  [`${XSD}boolean`, /^(?:true|false)$/],
]);
const LINE_WIDTH = 100;

/** The prefixes that every parser takes, and the shortest way to write an IRI with them. */
export function abbreviations(names: Names): { prefixes: (readonly [string, Iri])[]; name: (iri: Iri) => string } {
  const own = [...names.prefixes].filter(([prefix]) => PREFIX.test(prefix) && !STANDARD_PREFIXES.has(prefix));
  const prefixes: (readonly [string, Iri])[] = [['', names.base], ...STANDARD_PREFIXES, ...own];
  const longestFirst = prefixes.toSorted(([, a], [, b]) => b.length - a.length);

  function name(iri: Iri): string {
    for (const [prefix, namespace] of longestFirst) {
      if (!iri.startsWith(namespace)) continue;
      const local = iri.slice(namespace.length);
      if (LOCAL_NAME.test(local)) return `${prefix}:${local}`;
    }
    return `<${iri}>`;
  }
  return { prefixes, name };
}

export function turtleSerializer(names: Names): Serializer {
  const { prefixes, name } = abbreviations(names);

  function enclose(open: string, parts: readonly string[], separator: string, close: string, indent: string): string {
    const line = `${open} ${parts.join(`${separator} `)} ${close}`;
    if (indent.length + line.length <= LINE_WIDTH && !line.includes('\n')) return line;
    return `${open}\n${indent}  ${parts.join(`${separator}\n${indent}  `)}\n${indent}${close}`;
  }

  function predicates(pairs: readonly Pair[], indent: string): string[] {
    return Array.from(
      Map.groupBy(pairs, ([predicate]) => predicate),
      ([predicate, group]) => {
        const objects = [...new Set(group.map(([, object]) => print(object, indent)))];
        const isLong = objects.reduce((length, object) => length + object.length, 0) > LINE_WIDTH;
        return `${predicate === RDF_TYPE ? 'a' : name(predicate)} ${objects.join(isLong ? `,\n${indent}` : ', ')}`;
      },
    );
  }

  function print(node: Node, indent: string): string {
    if (node.kind === 'description') return enclose('[', predicates(node.pairs, `${indent}  `), ' ;', ']', indent);
    if (node.kind === 'list')
      return enclose(
        '(',
        node.items.map((item) => print(item, `${indent}  `)),
        '',
        ')',
        indent,
      );
    if (node.kind === 'iri') return name(node.value);
    if (node.kind !== 'literal' || node.language !== undefined || node.datatype === XSD_STRING) return printNode(node);
    return BARE_LITERALS.get(node.datatype)?.test(node.value)
      ? node.value
      : `${quote(node.value)}^^${name(node.datatype)}`;
  }

  return {
    takesOpaque: true,
    header: prefixes.map(([prefix, namespace]) => `@prefix ${prefix}: <${namespace}> .\n`).join(''),
    write(descriptions, graph) {
      const groups = Map.groupBy(descriptions, (description) =>
        description.subject ? print(description.subject, '') : description,
      );
      const text = Array.from(groups, ([subject, group]) => {
        const body = predicates(
          group.flatMap(({ pairs }) => pairs),
          '  ',
        ).join(' ;\n  ');
        return `\n${typeof subject === 'string' ? subject : '[]'} ${body} .\n`;
      }).join('');
      return graph ? `\n${print(graph, '')} {${text.replaceAll(/^(?=[^\n])/gm, '  ')}}\n` : text;
    },
  };
}
