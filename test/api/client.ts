// A small client, such as an application would have.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { inject } from 'vitest';
import { LIBRARY } from '../cli/bin.ts';

declare module 'vitest' {
  interface ProvidedContext {
    endpoint: { url: string; token: string; database: string; other: string };
  }
}

export const { url, token } = inject('endpoint');
export const authorization = `Bearer ${token}`;
export const BASE = 'http://example.org/kb#';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';

export const call = (init: RequestInit = {}, to: string | URL = url) =>
  fetch(to, { method: 'POST', ...init, headers: { authorization, ...(init.headers as object) } });

async function dataOf(response: Response) {
  const { data, errors } = (await response.json()) as any;
  if (errors) throw Object.assign(new Error(errors[0].message), errors[0].extensions);
  return data;
}

/** Throws the first error, with its extensions as properties. */
export async function send(query: string, variables = {}) {
  const body = JSON.stringify({ query, variables });
  return dataOf(await call({ headers: { 'content-type': 'application/json' }, body }));
}

export const failure = (attempt: Promise<unknown>) =>
  attempt.then(
    (result) => Promise.reject(new Error(`It should have failed, and gave ${JSON.stringify(result)}`)),
    (error) => error,
  );

export const names = (nodes: { name: string }[]) => nodes.map(({ name }) => name).sort();

export const uniqueName = () => `kb-${randomUUID()}`;

const CHANGE = '{ revision added removed skipped { statement reason } warnings }';

const ARGUMENT_TYPES = {
  axioms: '[String!]!',
  facts: '[String!]!',
  triples: '[TripleInput!]!',
  retract: 'StatementsInput',
  assert: 'StatementsInput',
  expectedRevision: 'Int',
  dryRun: 'Boolean!',
  text: 'String',
  file: 'File',
  format: 'Format',
  base: 'String',
  encoding: 'String',
  csv: 'CsvOptions',
  jsonLd: 'JsonLdOptions',
  mappings: '[MappingInput!]!',
  ids: '[String!]!',
  id: 'ID!',
  tables: '[String!]',
  database: 'String',
  onUnsupported: 'UnsupportedPolicy!',
};

type Arguments = Partial<Record<keyof typeof ARGUMENT_TYPES, unknown>>;

export class Kb {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  static async create({ axioms = [] as string[], facts = [] as string[], policy = 'REJECT' } = {}) {
    const kb = new Kb(uniqueName());
    await send(`mutation { createKb(name: "${kb.name}", onInconsistency: ${policy}) { name } }`);
    if (axioms.length + facts.length > 0) await kb.update({ assert: { axioms, facts } });
    return kb;
  }

  static async library(policy = 'REJECT') {
    const kb = await Kb.create({ policy });
    await kb.import({ text: readFileSync(LIBRARY, 'utf8') });
    return kb;
  }

  #mutation(field: string, args: Arguments) {
    const keys = Object.keys(args) as (keyof Arguments)[];
    const declared = keys.map((key) => `$${key}: ${ARGUMENT_TYPES[key]}`).join(' ');
    const passed = keys.map((key) => `${key}: $${key}`).join(' ');
    return `mutation ${declared && `(${declared})`} { it: ${field}(kb: "${this.name}" ${passed}) ${CHANGE} }`;
  }

  async write(field: string, args: Arguments) {
    return (await send(this.#mutation(field, args), args)).it;
  }

  assertAxioms = (...axioms: string[]) => this.write('assertAxioms', { axioms });
  retractAxioms = (...axioms: string[]) => this.write('retractAxioms', { axioms });
  assertFacts = (...facts: string[]) => this.write('assertFacts', { facts });
  retractFacts = (...facts: string[]) => this.write('retractFacts', { facts });
  update = (args: Arguments) => this.write('update', args);
  import = (args: Arguments) => this.write('importDocument', args);

  async upload(bytes: Uint8Array | string, args: Arguments = {}) {
    const [body, variables] = [new FormData(), { ...args, file: null }];
    body.set('operations', JSON.stringify({ query: this.#mutation('importDocument', variables), variables }));
    body.set('map', JSON.stringify({ 0: ['variables.file'] }));
    body.set('0', new File([bytes], 'document'));
    return (await dataOf(await call({ body }))).it;
  }

  /** The value of one field of the knowledge base. */
  async read(field: string) {
    return (await send(`{ kb(name: "${this.name}") { it: ${field} } }`)).kb.it;
  }

  async answers(query: string, args = {}) {
    const { kb } = await send(
      `query ($query: String!, $bindings: [BindingInput!]! = [], $first: Int! = 1000, $after: String) {
        kb(name: "${this.name}") {
          answers(query: $query, bindings: $bindings, semantics: CERTAIN, first: $first, after: $after) {
            variables rows terms { kind value datatype language } complete warnings pageInfo { hasNextPage endCursor }
          }
        }
      }`,
      { query, ...args },
    );
    return kb.answers;
  }

  /** The answers as sorted lines. */
  async rows(query: string, args = {}): Promise<string[]> {
    return (await this.answers(query, args)).rows.map((row: string[]) => row.join(' ')).sort();
  }

  /** All that a failed write must leave as it was. */
  async state() {
    const fields = 'revision counts { axioms facts classes properties individuals } export(format: TEXT)';
    return send(`{ kb(name: "${this.name}") { ${fields} } }`);
  }
}
