import { isSparql, parseSparql } from '../../formats/sparql/parse.ts';
import { printTerm } from '../../formats/text/print.ts';
import { parseRules } from '../../formats/text/rules.ts';
import { append } from '../../logic/collections.ts';
import { invalidInput, OntoliteError, within } from '../../logic/errors.ts';
import { incomplete, type Incompleteness } from '../../logic/incompleteness.ts';
import { type ConjunctiveQuery, type Query, termsOf, withCertainDifference } from '../../logic/queries.ts';
import {
  bindable,
  hasGraphs,
  isMonotone,
  isWritten,
  namesOf,
  type Select,
  type SparqlQuery,
} from '../../logic/sparql.ts';
import type { EntityKind } from '../../logic/statements.ts';
import { type Iri, type Term, termFromKey, termKey } from '../../logic/terms.ts';
import { isPropertyKind, usesInAtom } from '../../logic/uses.ts';
import { differenceIncompleteness, namesNeedingFacts } from '../../rewriting/equality.ts';
import { withFiltersPushed } from '../../rewriting/filters.ts';
import {
  checkRuleCount,
  type ColumnNaming,
  type FlatQuery,
  flatten,
  individualsIn,
  isIdentityProperty,
  isVariable,
  type Slot,
  slotOf,
} from '../../rewriting/flatten.ts';
import { rewrite } from '../../rewriting/rewrite.ts';
import { asConjunctive, asSparql } from '../../rewriting/triple-patterns.ts';
import { compileBlocks } from '../../sql/answers.ts';
import { CompiledQuery } from '../../sql/core/compiled-query.ts';
import { needsAxioms } from '../../sql/sparql/axioms.ts';
import { compile, distinctnessFor, type QueryOptions } from '../../sql/sparql/compile.ts';
import type { RdfDataset } from '../../sql/sparql/graph.ts';
import { comparesNames } from '../../sql/sparql/individuals.ts';
import { futileComparisons, futileInRules, namesAffecting, usesOf } from '../../sql/sparql/names.ts';
import { isAsInRules } from '../../sql/sparql/patterns.ts';
import { variablesOfResult } from '../../sql/sparql/results.ts';
import { readUnknownTerms } from '../../store/facts.ts';
import { inRuns } from '../../store/orm.ts';
import { isInconsistent } from '../../store/state.ts';
import { type Gap, gapsIn } from '../../theory/gaps.ts';
import { rangeIncompleteness } from '../../theory/mapped-ranges.ts';
import { Messages } from '../../theory/messages.ts';
import type { Theory } from '../../theory/theory.ts';
import { datasetOf, type Semantics } from '../state/dataset.ts';
import { readTerm, type TermInput } from '../state/edit.ts';
import { realStatement } from '../state/fact-sources.ts';
import type { View } from '../state/session.ts';
import { fill, type Filling } from './gaps.ts';
import { mayBeViolated, UNCHECKED } from './mapping-incompleteness.ts';

export interface BindingInput {
  readonly variable: string;
  readonly term: TermInput;
}

/** All that can be known of a query before it runs. */
export interface QueryPlan {
  /** If it was written in SPARQL. */
  readonly form?: SparqlQuery['form'];
  readonly variables: readonly string[];
  readonly semantics: Semantics;
  /** If it is a union of conjunctive queries. */
  readonly flat?: readonly FlatQuery[];
  readonly compiled: CompiledQuery;
  /** Otherwise a missed match can make a row wrong. */
  readonly isMonotone: boolean;
  /** Then no axiom can change its result, and no contradiction keeps it from having one. */
  readonly isAsserted?: boolean;
  readonly names: ReadonlySet<Iri>;
  /** The keys of the individuals that it names. */
  readonly individuals: readonly string[];
  /** The keys of those that it misses if no fact names them. */
  readonly needingFacts: readonly string[];
  /** Why it may miss answers, whatever the facts are. */
  readonly incompleteness: readonly Incompleteness[];
  /** Where it may miss answers that reasoning by cases finds, and how to compile it with further blocks for each. */
  readonly gaps: readonly Gap[];
  readonly compileWith?: (fillings: readonly Filling[]) => CompiledQuery;
  /** Names that look like mistakes. */
  readonly warnings: readonly string[];
}

export type ConjunctivePlan = QueryPlan & { readonly flat: readonly FlatQuery[] };

/** Refuses names that are used as what they are not, and warns of those that are unknown. */
export async function checkNames(view: View, uses: ReadonlyMap<Iri, readonly EntityKind[]>): Promise<string[]> {
  const theory = await view.theory();
  const messages = new Messages(view.snapshot.names);
  const warnings: string[] = [];
  for (const [iri, kinds] of uses)
    for (const wanted of new Set(kinds.map((kind) => (isPropertyKind(kind) ? 'property' : kind)))) {
      if (wanted === 'property' && isIdentityProperty(iri)) continue;
      messages.refuseReservedName(iri, wanted);
      const known = theory.vocabulary.evidence(iri);
      if (!known) {
        if (wanted !== 'datatype')
          warnings.push(messages.unknownName(iri, wanted, wanted === 'class' ? theory.classes : theory.properties));
      } else if (known.kind !== wanted && !(wanted === 'property' && isPropertyKind(known.kind))) {
        const cause = known.cause && (await realStatement(view, theory, known.cause));
        throw invalidInput(messages.misuse({ iri, wanted, kind: known.kind, cause }));
      }
    }
  return warnings;
}

/** A variable of the head gives the names of its individual. A constant or a bound variable stays as it was given. */
function namingOf({ head }: ConjunctiveQuery, bindings: ReadonlyMap<Slot, Slot>, oneName: boolean): ColumnNaming[] {
  const slots = head.map(slotOf);
  return slots.map((slot, at) => {
    if (!isVariable(slot) || bindings.has(slot)) return 'asGiven';
    return slots.indexOf(slot) < at ? slots.indexOf(slot) : oneName ? 'one' : 'all';
  });
}

export async function planQuery(
  view: View,
  query: Query,
  bindings: ReadonlyMap<Slot, Slot> = new Map(),
  semantics: Semantics = 'CERTAIN',
  oneName = false,
  areSeparate = false,
): Promise<ConjunctivePlan> {
  const theory = await view.theory();
  const uses = new Map<Iri, EntityKind[]>();
  for (const atom of query.rules.flatMap(({ atoms }) => atoms))
    usesInAtom(atom, (iri, kind) => append(uses, iri, kind));
  const warnings = await checkNames(view, uses);
  checkRuleCount(query.rules.length);
  const around = { kindOf: theory.kindOf, definitions: theory.ontology.definitions };
  const flat = query.rules.flatMap((rule) => {
    const naming = namingOf(rule, bindings, oneName);
    return flatten(rule, bindings, around).map((one) => ({ ...one, naming }));
  });
  checkRuleCount(flat.length);
  const blocks = rewrite(flat, theory.index);
  const dataset = await datasetOf(view, semantics);
  const compileWith = (fillings: readonly Filling[]): CompiledQuery =>
    compileBlocks([...blocks, ...fillings.flatMap((filling) => filling.blocks)], query.variables.length, dataset);
  const gaps = gapsIn(flat, theory, areSeparate);
  const individuals = individualsIn(flat.flatMap(({ atoms }) => atoms));
  const incompleteness = [
    ...rangeIncompleteness(theory, flat),
    ...differenceIncompleteness(flat, theory.ontology, theory.index),
  ];
  return {
    variables: query.variables,
    semantics,
    flat,
    compiled: compileWith([]),
    gaps,
    compileWith,
    isMonotone: true,
    names: new Set(uses.keys()),
    individuals,
    needingFacts: [...new Set(namesNeedingFacts(blocks, theory.ontology.identities))],
    incompleteness,
    warnings: [...warnings, ...futileInRules(query, theory, bindings)],
  };
}

export function readBindings(
  variables: ReadonlySet<string>,
  inputs: readonly BindingInput[],
  view: View,
): Map<string, Term> {
  const bindings = new Map<string, Term>();
  inputs.forEach(({ variable, term }, at) =>
    within(`bindings[${at}]`, () => {
      const name = variable.replace(/^[?$]/, '');
      if (!variables.has(name) || !isWritten(name)) throw invalidInput(`The query has no variable ?${name} to bind.`);
      if (bindings.has(name)) throw invalidInput(`?${name} is bound twice.`);
      bindings.set(name, readTerm(term, view.snapshot.names));
    }),
  );
  return bindings;
}

/** Longer texts are not worth the memory. */
const MAX_CACHED_KEY = 20_000;

export async function cachedPlan<P extends object>(view: View, key: string, make: () => Promise<P>): Promise<P> {
  const { plans } = view.snapshot;
  const plan = (plans.get(key) as P | undefined) ?? (await make());
  if (key.length <= MAX_CACHED_KEY) plans.set(key, plan);
  return plan;
}

export const queryKey = (
  text: string,
  bindings: readonly BindingInput[],
  semantics: Semantics,
  { infer, duplicates, oneName, isStandard, defaultGraphs, namedGraphs }: QueryOptions = {},
): string => {
  const options = [infer === false, !!duplicates, !!oneName, !!isStandard, defaultGraphs, namedGraphs];
  return JSON.stringify([text, bindings, semantics, ...(options.some(Boolean) ? options : [])]);
};

async function planConjunctive(
  view: View,
  query: Query,
  inputs: readonly BindingInput[],
  semantics: Semantics,
  oneName: boolean,
  areSeparate = false,
): Promise<ConjunctivePlan> {
  const variables = new Set(namesOf(query.rules.flatMap(({ atoms }) => atoms.flatMap(termsOf))));
  const bindings = [...readBindings(variables, inputs, view)].map(
    ([name, term]) => [`?${name}`, termKey(term)] as const,
  );
  return planQuery(view, query, new Map(bindings), semantics, oneName, areSeparate);
}

/** With the graphs and spellings of the facts, and if the query may match them, the triples of axioms. */
export async function rdfDatasetOf(view: View, semantics: Semantics, withAxioms: boolean): Promise<RdfDataset> {
  const { spelled, inGraphs } = view.snapshot;
  const axioms = withAxioms ? await (await import('../state/schema-triples.ts')).schemaTriples(view) : undefined;
  return { ...(await datasetOf(view, semantics)), forms: { spelled, inGraphs }, axioms };
}

/** Whether a pattern gives each row once and in canonical form, as its rules do, which are quicker to run. */
function hasSameRows({ variables, rules }: Query, select: Select, { snapshot }: View, { index }: Theory): boolean {
  const matched = new Set(namesOf(rules.flatMap(({ atoms }) => atoms.flatMap(termsOf))));
  const isCanonical = snapshot.spelled.size === 0 && !snapshot.header.hasMappings && index.same === undefined;
  return isCanonical && rules.length === 1 && matched.isSubsetOf(new Set(variables)) && !needsAxioms(select, new Map());
}

export async function planSparql(
  view: View,
  parsed: SparqlQuery,
  bindings: readonly BindingInput[],
  semantics: Semantics,
  options: QueryOptions,
): Promise<QueryPlan> {
  const query = { ...parsed, select: withFiltersPushed(parsed.select) };
  const { form, select } = query;
  const theory = await view.theory();
  const isAsserted = options.infer === false || [options, query.dataset].some(hasGraphs);
  const isSet = !options.isStandard && (!options.duplicates || select.distinct);
  const asRules = isAsserted ? undefined : asConjunctive(query);
  const rules = asRules && (isSet || hasSameRows(asRules, select, view, theory)) ? asRules : undefined;
  const conjunctive = rules && {
    ...(await planConjunctive(view, rules, bindings, semantics, !!options.oneName, true)),
    form,
  };
  const comparisons = rules?.rules.flatMap((rule) => rule.comparisons) ?? [];
  // A filter tells equal names apart, which a rule does not.
  const isByName = !!theory.index.same && !options.oneName && comparesNames(select, theory);
  if (conjunctive && !isByName && comparisons.every((one) => isAsInRules(one, theory, distinctnessFor(options))))
    return conjunctive;

  const given = readBindings(bindable(query), bindings, view);
  const uses = isAsserted ? new Map<Iri, EntityKind[]>() : usesOf(query, given);
  const warnings = await checkNames(view, uses);
  const stored = await rdfDatasetOf(view, semantics, isAsserted || needsAxioms(select, given));
  const dataset = isAsserted ? { ...stored, same: undefined } : stored;
  const { compiled, findings } = compile(query, theory, dataset, given, options);
  return {
    ...conjunctive,
    form,
    variables: variablesOfResult(query),
    semantics,
    compiled,
    gaps: findings.gaps,
    compileWith: (fillings) =>
      compile(query, theory, dataset, given, { ...options, fillings: fillings.map(({ blocks }) => blocks) }).compiled,
    isMonotone: isMonotone(select),
    isAsserted,
    names: namesAffecting(uses, findings, theory),
    individuals: [...findings.individuals],
    needingFacts: [...findings.needingFacts],
    incompleteness: [...findings.incompleteness],
    warnings: [...warnings, ...futileComparisons(query, theory, given)],
  };
}

export async function planAnyText(
  view: View,
  text: string,
  bindings: readonly BindingInput[],
  semantics: Semantics,
  options: QueryOptions = {},
): Promise<QueryPlan> {
  const planRules = async (rules: Query): Promise<QueryPlan> => {
    const certain = { ...rules, rules: rules.rules.map(withCertainDifference) };
    if (options.infer !== false) return planConjunctive(view, certain, bindings, semantics, !!options.oneName);
    const plan = await planSparql(view, asSparql(rules), bindings, semantics, { infer: false });
    return { ...plan, variables: rules.variables };
  };
  // A label may move to another name while the snapshot stays, so such a plan is kept under what the text came to.
  if (text.includes("'") && !isSparql(text)) {
    const rules = await view.parse([text], (scope) => parseRules(text, scope));
    return cachedPlan(view, `rules ${queryKey(JSON.stringify(rules), bindings, semantics, options)}`, () =>
      planRules(rules),
    );
  }
  return cachedPlan(view, queryKey(text, bindings, semantics, options), async (): Promise<QueryPlan> => {
    if (!isSparql(text)) return planRules(parseRules(text, await view.scope()));
    const takesIllTyped = options.isStandard || options.infer === false;
    return planSparql(
      view,
      await parseSparql(text, view.snapshot.names, { takesIllTyped }),
      bindings,
      semantics,
      options,
    );
  });
}

export function conjunctiveOnly(plan: QueryPlan): ConjunctivePlan {
  if (plan.flat) return plan as ConjunctivePlan;
  throw new OntoliteError(
    'UNSUPPORTED',
    'This takes a union of conjunctive queries: in SPARQL, a SELECT or ASK of triple patterns, comparisons and an outer UNION.',
  );
}

/** For the services that take a union of conjunctive queries. */
export async function planText(
  view: View,
  text: string,
  bindings: readonly BindingInput[],
  semantics: Semantics = 'CERTAIN',
): Promise<ConjunctivePlan> {
  return conjunctiveOnly(await planAnyText(view, text, bindings, semantics));
}

/** What to say with any answer to a query that names these individuals. */
export async function warningsAbout(view: View, keys: readonly string[]): Promise<string[]> {
  if (view.snapshot.header.hasMappings) return mayBeViolated(await view.theory()) ? [UNCHECKED] : [];
  const unknown = keys.length > 0 ? await view.fetch(readUnknownTerms(view.snapshot.header.id, keys)) : [];
  return unknown.map((key) => `No fact names ${printTerm(termFromKey(key), view.snapshot.names)}.`);
}

export async function unlistedIn(view: View, { needingFacts }: QueryPlan): Promise<Incompleteness[]> {
  const { header, names } = view.snapshot;
  const unknown = await Promise.all(
    inRuns(needingFacts, ({ length }) => length).map((keys) => view.fetch(readUnknownTerms(header.id, keys))),
  );
  const [key] = unknown.flat();
  return key === undefined ? [] : [{ ...incomplete('UNLISTED_NAME'), detail: printTerm(termFromKey(key), names) }];
}

const completions = new WeakMap<QueryPlan, { revision: number; plan: QueryPlan }>();

/** The plan without gaps, for the present revision. */
export async function completed(view: View, plan: QueryPlan): Promise<QueryPlan> {
  const { gaps, semantics, compileWith } = plan;
  if (gaps.length === 0) return plan;
  const header = await view.pin();
  const { revision } = header;
  const known = completions.get(plan);
  if (known?.revision === revision) return known.plan;
  if (semantics === 'IAR' || isInconsistent(header))
    return { ...plan, gaps: [], incompleteness: [...plan.incompleteness, ...gaps.flatMap(({ causes }) => causes)] };
  const fillings: Filling[] = [];
  for (const gap of gaps) fillings.push(await fill(view, gap));
  const whole = {
    ...plan,
    gaps: [],
    compiled: fillings.some(({ blocks }) => blocks.length > 0) ? compileWith!(fillings) : plan.compiled,
    incompleteness: [...plan.incompleteness, ...fillings.flatMap(({ incompleteness }) => incompleteness)],
  };
  // The tables of a mapping change without a revision.
  if (!view.snapshot.header.hasMappings) completions.set(plan, { revision, plan: whole });
  return whole;
}
