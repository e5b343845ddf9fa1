import { type Iri, type NamedIndividual, OWL, RDFS_COMMENT, RDFS_LABEL } from '../../logic/terms.ts';
import type { Terms } from '../owl/terms.ts';
import { detach } from '../rdf/triples.ts';
import { STANDARD_PREFIXES } from '../text/names.ts';

export const OBO = 'http://purl.obolibrary.org/obo/';
const OBO_IN_OWL = 'http://www.geneontology.org/formats/oboInOwl#';

const inNamespace = (namespace: Iri, names: Record<string, string>): [string, Iri][] =>
  Object.entries(names).map(([tag, name]) => [tag, namespace + name]);

/** Any other tag is its own name in `oboInOwl`. */
const TAG_PROPERTIES: ReadonlyMap<string, Iri> = new Map([
  ['name', RDFS_LABEL],
  ['comment', RDFS_COMMENT],
  ['remark', RDFS_COMMENT],
  ['is_obsolete', `${OWL}deprecated`],
  ...inNamespace(OBO, {
    def: 'IAO_0000115',
    expand_expression_to: 'IAO_0000424',
    expand_assertion_to: 'IAO_0000425',
    is_anti_symmetric: 'IAO_0000427',
    replaced_by: 'IAO_0100001',
  }),
  ...inNamespace(OBO_IN_OWL, {
    'format-version': 'hasOBOFormatVersion',
    'namespace-id-rule': 'NamespaceIdRule',
    namespace: 'hasOBONamespace',
    xref: 'hasDbXref',
    alt_id: 'hasAlternativeId',
    subset: 'inSubset',
    scope: 'hasScope',
    has_synonym_type: 'hasSynonymType',
    subsetdef: 'SubsetProperty',
    synonymtypedef: 'SynonymTypeProperty',
    BROAD: 'hasBroadSynonym',
    EXACT: 'hasExactSynonym',
    NARROW: 'hasNarrowSynonym',
    RELATED: 'hasRelatedSynonym',
  }),
]);

export const isUrl = (id: string): boolean => /^(?:[a-z][a-z\d+.-]*:\/\/|urn:|file:|mailto:)/.test(id);

export const encoded = (text: string): string => text.replaceAll(/[\s<>"{}|^`\\]/g, encodeURIComponent);

/** Expands ids to IRIs, as the OBO 1.4 specification does. */
export class Ids {
  /** Put before an id without a prefix. */
  unprefixed: Iri;
  /** The id spaces of the document's own terms, so that `GO:0008150` can be typed as it is known. */
  readonly prefixes = new Map<string, Iri>();
  readonly #terms: Terms;
  readonly #names = new Map<string, NamedIndividual>();
  readonly #shorthands = new Map<string, string>();
  readonly #tags = new Map(TAG_PROPERTIES);

  constructor(terms: Terms) {
    this.#terms = terms;
    this.unprefixed = terms.base;
  }

  #declared(prefix: string): Iri | undefined {
    const standard = prefix === 'oboInOwl' ? OBO_IN_OWL : STANDARD_PREFIXES.get(prefix);
    return this.#terms.prefixes.get(prefix) ?? standard;
  }

  #expand(id: string): Iri {
    const colon = id.indexOf(':');
    if (colon < 0) return this.unprefixed + id;
    if (isUrl(id)) return id;
    const [prefix, local] = [id.slice(0, colon), id.slice(colon + 1)];
    return (this.#declared(prefix) ?? `${OBO}${prefix}${local.includes('_') ? '#_' : '_'}`) + local;
  }

  name(id: string): NamedIndividual {
    let name = this.#names.get(id);
    if (!name) this.#names.set(detach(id), (name = this.#terms.iri(encoded(this.#expand(id)))));
    return name;
  }

  noteIdSpace(id: string): void {
    const prefix = id.slice(0, Math.max(id.indexOf(':'), 0));
    if (this.prefixes.has(prefix) || !/^[A-Za-z]\w*$/.test(prefix) || isUrl(id) || this.#declared(prefix)) return;
    this.prefixes.set(detach(prefix), `${OBO}${detach(prefix)}_`);
  }

  /** An id without a prefix is short for its Typedef's first xref, or for its last one in RO or BFO. */
  defineShorthand(id: string, xrefs: readonly string[]): boolean {
    const others = xrefs.filter((xref) => xref.includes(':'));
    const full = others.findLast((xref) => /^(?:RO|BFO):/.test(xref)) ?? others[0];
    if (full === undefined || id.includes(':')) return false;
    this.#shorthands.set(id, full);
    return true;
  }

  relation(id: string): Iri {
    return this.name(this.#shorthands.get(id) ?? id).value;
  }

  /** The annotation property of a tag or a qualifier. */
  tag(tag: string): Iri {
    let iri = this.#tags.get(tag);
    if (!iri) this.#tags.set(detach(tag), (iri = this.name(tag.includes(':') ? tag : encoded(OBO_IN_OWL + tag)).value));
    return iri;
  }
}
