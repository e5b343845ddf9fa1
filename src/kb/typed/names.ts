// Programs are written against these names, so nothing in this file may ever give an IRI another one.
import { invalidInput } from '../../logic/errors.ts';
import { type Iri, OWL, OWL_THING, RDF, RDFS } from '../../logic/terms.ts';

/** The namespace for each prefix. That of the empty prefix gives bare names. */
export type Prefixes = ReadonlyMap<string, Iri>;

const PREDEFINED: Prefixes = new Map(Object.entries({ rdf: RDF, rdfs: RDFS, owl: OWL }));
const PREFIX = /^[A-Za-z][A-Za-z0-9]*$/;

/** It has no `_` at an end and no `__`, which leaves all such names for the schema's own use. */
const PLAIN = /^[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*$/;

/** Every JavaScript object has these, so an input that leaves one out would seem to give it. */
const INHERITED = 'constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf'.split(
  ' ',
);

const RESERVED = {
  class: [
    'Query',
    'Mutation',
    'Subscription',
    'PageInfo',
    'Thing',
    'ID',
    'String',
    'Int',
    'Float',
    'Boolean',
    ...INHERITED,
  ],
  property: ['id', 'types', 'as', 'and', 'or', 'not', 'exists', ...INHERITED],
};

/** The top 50 bits of FNV-1a over UTF-8, as ten digits of base 32. */
function digest(iri: Iri): string {
  let hash = 0xcbf29ce484222325n;
  // The zeros carry the last bytes up into the bits that are kept.
  for (const byte of [...new TextEncoder().encode(iri), 0, 0, 0, 0])
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return (hash >> 14n).toString(32).padStart(10, '0');
}

function readablePart(iri: Iri): string {
  const local = iri.split(/[#/:]/).findLast((part) => part !== '')!;
  const words =
    local
      .normalize('NFD')
      .replace(/[\u0300-\u036f]/g, '')
      .match(/[A-Za-z0-9]+/g) ?? [];
  return words.join('_').replace(/^(?![A-Za-z])/, 'x');
}

export function checkPrefixes(prefixes: readonly (readonly [string, Iri])[]): Prefixes {
  const [checked, namespaces] = [new Map(PREDEFINED), new Set(PREDEFINED.values())];
  for (const [prefix, namespace] of prefixes) {
    const named = `The typed prefix ${JSON.stringify(prefix)}`;
    if (prefix !== '' && !PREFIX.test(prefix))
      throw invalidInput(`${named} must be an ASCII letter, then letters and digits.`);
    if (checked.has(prefix) || namespaces.has(namespace))
      throw invalidInput(`${named} or its namespace <${namespace}> is already taken.`);
    checked.set(prefix, namespace);
    namespaces.add(namespace);
  }
  return new Map(prefixes);
}

/** Gives GraphQL names. A name depends on its own IRI and never on which others there are. */
export class Naming {
  /** The longest namespace first. */
  readonly #namespaces: readonly (readonly [string, Iri])[];

  constructor(base: Iri, prefixes: Prefixes) {
    const bare: [string, Iri][] = prefixes.has('') ? [] : [['', base]];
    this.#namespaces = [...PREDEFINED, ...prefixes, ...bare].sort(([, a], [, b]) => b.length - a.length);
  }

  of(iri: Iri, kind: keyof typeof RESERVED): string {
    if (iri === OWL_THING) return 'Thing';
    const plain = this.#plain(iri);
    return plain !== undefined && !RESERVED[kind].includes(plain) ? plain : `${readablePart(iri)}__${digest(iri)}`;
  }

  #plain(iri: Iri): string | undefined {
    for (const [prefix, namespace] of this.#namespaces) {
      if (!iri.startsWith(namespace)) continue;
      const local = iri.slice(namespace.length);
      const name = prefix === '' ? local : `${prefix}_${local}`;
      const looksPrefixed = prefix === '' && this.#namespaces.some(([other]) => local.startsWith(`${other}_`));
      if (PLAIN.test(name) && !looksPrefixed) return name;
    }
    return undefined;
  }
}

/** `allDoctor`, but `all_doctor`, since case tells names apart. */
export const withVerb = (verb: string, name: string): string => (/^[A-Z]/.test(name) ? verb + name : `${verb}_${name}`);
