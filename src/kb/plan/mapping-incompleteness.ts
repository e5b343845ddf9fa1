import { leadingTo } from '../../abox/relevance.ts';
import { memo } from '../../logic/collections.ts';
import { incomplete, type Incompleteness } from '../../logic/incompleteness.ts';
import type { Mapping } from '../../logic/mappings.ts';
import type { Iri } from '../../logic/terms.ts';
import { valuesOf } from '../../reasoner/fragment/data-ranges.ts';
import { type Part, walk } from '../../reasoner/fragment/support.ts';
import { isLive } from '../../theory/mapped-predicates.ts';
import { SOME_VALUES, straddles } from '../../theory/mapped-ranges.ts';
import type { Theory } from '../../theory/theory.ts';
import { mappedConstraints, straddlingRanges } from './violations.ts';

const BEYOND_DL_LITE = incomplete('MAPPED_BEYOND_DL_LITE', 'connected');
const UNIDENTIFIED = incomplete('MAPPED_UNMERGED', 'everything');

export const UNCHECKED =
  'The mapped tables were not checked for consistency. The "consistency" field and "ontolite check" do that.';

const makesBlankNodes = ({ triples }: Mapping): boolean =>
  triples
    .flatMap(({ subject, object }) => [subject, object])
    .some((map) => (map.kind === 'constant' ? map.term.kind : map.type) === 'blank');

export const mapsBlankNodes = ({ tbox }: Theory): boolean =>
  tbox.mappings.filter(isLive).some(({ mapping }) => makesBlankNodes(mapping));

/** Whether two IRIs may be one individual. */
export const hasFreeNames = ({ ontology, index }: Theory): boolean =>
  !ontology.identities.uniqueNames || index.same !== undefined;

const mayIdentify = (theory: Theory): boolean =>
  mappedConstraints(theory).some(({ kind }) => kind === 'functional') ||
  theory.ontology.constraints.some(({ kind }) => kind === 'key');

const known = new WeakMap<Theory, { always: Incompleteness[]; parts: Part[] }>();

/** Why a result about the names, or about consistency, may miss something that the mappings give. */
export function mappingIncompleteness(theory: Theory, names?: Iterable<Iri>): Incompleteness[] {
  const { ontology, tbox, mapped } = theory;
  const { always, parts } = memo(known, theory, () => {
    const waiting = tbox.mappings.filter(
      ({ mapping, isMaterialized }) => !isMaterialized && mapping.database !== undefined,
    );
    const always = waiting
      .slice(0, 3)
      .map(({ mapping }): Incompleteness => ({ code: 'NOT_MATERIALIZED', scope: 'everything', detail: mapping.id }));

    const module = mapped.size > 0 ? ontology.module(theory.factNames) : [];
    if (mapsBlankNodes(theory) && mayIdentify(theory)) always.push(UNIDENTIFIED);
    const mayBeEqual = theory.index.same !== undefined || (!ontology.identities.uniqueNames && mayIdentify(theory));
    if (mapped.size > 0 && mayBeEqual) always.push(incomplete('MAPPED_EQUALITY', 'everything'));
    for (const { axiom } of module)
      walk(
        axiom,
        (concept, positive) =>
          concept.kind === 'dataSome' &&
          !positive &&
          straddles(theory, concept.property, valuesOf(concept.range)) &&
          always.push(SOME_VALUES),
      );
    return { always: [...new Set(always)], parts: ontology.isLite ? [] : module };
  });
  const slice = mapped.size > 0 && theory.slice;
  if (slice && (!names || [...names].some((name) => slice.isOpen(name)))) return [...always, BEYOND_DL_LITE];
  if (parts.length === 0) return always;
  const relevant = names
    ? leadingTo(
        { names: new Set(names), kindOf: theory.kindOf, isPositive: true, mayMerge: ontology.saturation.form.counts },
        parts,
      ).parts
    : parts;
  return relevant.every((part) => ontology.isLitePart(part)) ? always : [...always, BEYOND_DL_LITE];
}

/** Whether the tables could contradict the axioms without any write noticing. */
export const mayBeViolated = (theory: Theory): boolean =>
  theory.mapped.size > 0 &&
  (!!theory.slice ||
    theory.ontology.constraints.length > 0 ||
    mappedConstraints(theory).length > 0 ||
    straddlingRanges(theory).length > 0);
