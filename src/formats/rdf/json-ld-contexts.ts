import { invalidInput, within } from '../../logic/errors.ts';
import { type Iri, isAbsoluteIri } from '../../logic/terms.ts';
import type { JsonLdOptions } from '../common/document.ts';
import { isObject, type Json, parseJson } from './json.ts';

const SCHEMA_ORG = /^https?:\/\/(?:www\.)?schema\.org(?:\/(?:docs\/jsonldcontext\.json(?:ld)?)?)?#?$/i;

/** The contexts that a document may refer to: those that came with it, and schema.org's. */
export class Contexts {
  /** Those that apply to the whole document. */
  readonly initial: unknown[] = [];
  readonly #byUrl = new Map<Iri, unknown>();
  readonly #documents: Json[];

  constructor(document: Json, options: JsonLdOptions | undefined) {
    this.#documents = [document];
    for (const [at, { url, text }] of (options?.contexts ?? []).entries())
      within(`jsonLd.contexts[${at}]`, () => this.#add(url ?? undefined, text));
  }

  #add(url: string | undefined, text: string): void {
    const json = parseJson(text.replace(/^\uFEFF/, '').replaceAll(/\r\n?/g, '\n'));
    if (!isObject(json.value)) throw invalidInput('A context is a JSON object, with or without the key "@context".');
    const context = '@context' in json.value ? json.value['@context'] : json.value;
    this.#documents.push(json);
    if (url === undefined) return void this.initial.push(...[context].flat());
    if (!isAbsoluteIri(url)) throw invalidInput(`The URL ${JSON.stringify(url)} is not absolute.`);
    if (this.#byUrl.has(url)) throw invalidInput(`There is already a context for <${url}>.`);
    this.#byUrl.set(url, context);
  }

  async documentAt(url: Iri): Promise<object | undefined> {
    if (this.#byUrl.has(url)) return { '@context': this.#byUrl.get(url) };
    if (!SCHEMA_ORG.test(url)) return undefined;
    const { schemaOrgContext } = await import('./json-ld-schema-org.ts');
    return { '@context': schemaOrgContext((term) => this.#documents.some(({ places }) => places.has(term))) };
  }
}
