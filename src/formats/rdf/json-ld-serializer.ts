import { type Individual, type Iri, RDF_TYPE, XSD_STRING } from '../../logic/terms.ts';
import type { Names } from '../common/document.ts';
import { abbreviations, labelOf, type Serializer } from './serialize.ts';
import { type Branch, shallowTrees, type Tree } from './shallow.ts';

type Name = (iri: Iri) => string;

const id = ({ kind, value }: Individual, name: Name): string => (kind === 'iri' ? name(value) : `_:${labelOf(value)}`);

function node({ subject, pairs }: Branch, name: Name): object {
  const groups = Map.groupBy(pairs, ([predicate, { kind }]) =>
    predicate === RDF_TYPE && kind === 'iri' ? '@type' : name(predicate),
  );
  const members = Array.from(groups, ([key, group]) => {
    const values = group.map(([, object]) => (key === '@type' ? id(object as Individual, name) : value(object, name)));
    return [key, values.length === 1 ? values[0] : values] as const;
  });
  return { ...(subject && { '@id': id(subject, name) }), ...Object.fromEntries(members) };
}

function value(tree: Tree, name: Name): unknown {
  if (tree.kind === 'description') return node(tree, name);
  if (tree.kind === 'list') return { '@list': tree.items.map((item) => value(item, name)) };
  if (tree.kind !== 'literal') return { '@id': id(tree, name) };
  if (tree.language !== undefined) return { '@value': tree.value, '@language': tree.language };
  return tree.datatype === XSD_STRING ? tree.value : { '@value': tree.value, '@type': name(tree.datatype) };
}

export function jsonLdSerializer(names: Names): Serializer {
  // JSON-LD has no empty prefix, and takes a term for a prefix only if its IRI ends in a delimiter.
  const usable = new Map([...names.prefixes].filter(([, iri]) => /^[^:]+:\/\/.*[/#]$/.test(iri)));
  const { prefixes, name: abbreviate } = abbreviations({ base: '', prefixes: usable });
  const context = new Map(prefixes.filter(([prefix]) => prefix !== ''));
  const shallow = shallowTrees();
  let separator = '';

  function root(branch: Branch, members?: readonly Branch[]): object {
    let isAmbiguous = false;
    const written = node(branch, (iri) => {
      const short = abbreviate(iri);
      if (short[0] !== '<') return short;
      // An IRI whose scheme is also a prefix would be expanded.
      isAmbiguous ||= context.has(iri.slice(0, iri.indexOf(':')));
      return iri;
    });
    const full = (one: Branch): object => node(one, (iri) => iri);
    const graph = members && { '@graph': members.map((member) => (isAmbiguous ? full(member) : root(member))) };
    return isAmbiguous ? { '@context': null, ...full(branch), ...graph } : { ...written, ...graph };
  }

  const terms = JSON.stringify(Object.fromEntries(context), undefined, 2).replaceAll('\n', '\n  ');
  return {
    header: `{\n  "@context": ${terms},\n  "@graph": [`,
    footer: '\n  ]\n}\n',
    takesGraphs: true,
    write(descriptions, graph) {
      const branches = shallow(descriptions);
      const nodes = graph
        ? [root({ kind: 'description', subject: graph, pairs: [] }, branches)]
        : branches.map((branch) => root(branch));
      return nodes
        .map((one) => {
          const line = `${separator}\n    ${JSON.stringify(one)}`;
          separator = ',';
          return line;
        })
        .join('');
    },
  };
}
