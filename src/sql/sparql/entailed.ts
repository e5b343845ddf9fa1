// The default graph under inference: the certain answers about individuals, and the hierarchies.
import { append } from '../../logic/collections.ts';
import { role } from '../../logic/concepts.ts';
import type { PredicateId } from '../../logic/facts.ts';
import { type Atom, type Comparison, type QueryTerm, termsOf, variable, type Variable } from '../../logic/queries.ts';
import { linksIn, namesOf, type Path, SCHEMA_PREDICATES, type TriplePattern } from '../../logic/sparql.ts';
import { type Iri, named, RDF_TYPE } from '../../logic/terms.ts';
import { usesInAtom } from '../../logic/uses.ts';
import { isTopProperty } from '../../reasoner/fragment/horn.ts';
import type { Context as Subsumers } from '../../reasoner/saturation/context.ts';
import { namesIn } from '../../reasoner/taxonomy/taxonomy.ts';
import { type Block, partsOf } from '../../rewriting/algebra.ts';
import { differenceIncompleteness, namesNeedingFacts } from '../../rewriting/equality.ts';
import { checkRuleCount, flatten, individualsIn, isIdentityProperty } from '../../rewriting/flatten.ts';
import { rewrite } from '../../rewriting/rewrite.ts';
import { atomOf, isAboutFacts, type IsAtom, variablesCompared } from '../../rewriting/triple-patterns.ts';
import { gapsIn } from '../../theory/gaps.ts';
import { rangeIncompleteness } from '../../theory/mapped-ranges.ts';
import { distinct, type Plan, project, union, UNIT } from '../plan/plan.ts';
import { axiomTriples } from './axioms.ts';
import type { Conjunctive, Context, Graph, Triple } from './graph.ts';
import { blocksScanning, isUnique, labelled, linksAmong, scanOf, variablesAmong } from './matches.ts';
import { Schema } from './schema.ts';
import { anyOf, predicatesBelow, typesOfObjects, typesOfProperty, typesOfVariable } from './value-types.ts';

export class EntailedGraph implements Graph {
  readonly names = UNIT;
  readonly hasEqualNames: boolean;
  readonly #context: Context;
  readonly #schema: Schema;
  /** Whether every pattern matches the triples of axioms. Otherwise only one does that asks all about a given subject. */
  readonly #readsAxioms: boolean;

  constructor(context: Context, readsAxioms: boolean) {
    this.hasEqualNames = context.dataset.same !== undefined;
    this.#context = context;
    this.#schema = new Schema(context);
    this.#readsAxioms = readsAxioms;
  }

  readonly isAtom: IsAtom = (subject, predicate, object) =>
    isAboutFacts(subject, predicate, object) && !this.#axioms({ subject, predicate, object });

  conjunctive({ alternatives, comparisons, needed, isSet }: Conjunctive): Plan {
    const head = variablesAmong(alternatives.flat(), needed);
    const isSpelled = alternatives.some((atoms) => this.#spellings(atoms, head).length > 0);
    if (isSet && !isSpelled) return this.#answers(alternatives, comparisons, head);
    return union(alternatives.map((atoms) => this.#matches(atoms, comparisons, head, isSet)));
  }

  triples(triple: Triple): Plan {
    const axioms = this.#axioms(triple);
    const entailed = this.#entailed(triple);
    return axioms ? distinct(union([...entailed, axioms]), true) : union(entailed);
  }

  edges(link: Iri, subject: Variable, object: Variable): Plan | undefined {
    if (!SCHEMA_PREDICATES.includes(link)) return undefined;
    const axioms = this.#axioms({ subject, predicate: link, object });
    return union([this.#schema.edges(link, subject, object), ...(axioms ? [axioms] : [])]);
  }

  nodes(node: Variable, path: Path): Plan {
    const { theory, dataset } = this.#context;
    const spelled = [...(dataset.forms?.spelled ?? [])];
    const ids = theory.all.flatMap(({ id, holds }) => (holds === 'class' || spelled.includes(id) ? [id] : [id, -id]));
    const [predicate, other] = [this.#context.fresh(), this.#context.fresh()];
    const withSpellings = spelled.map((id): Plan => {
      const input = scanOf([blocksScanning([id], other, node)], [other.name, node.name], [[], undefined]);
      return { kind: 'spelling', input, subject: other, variable: node.name, predicates: [[id]] };
    });
    const inAxioms = [
      { subject: node, predicate, object: other },
      { subject: other, predicate, object: node },
    ].flatMap((triple) => this.#axioms(triple) ?? []);
    return union([
      scanOf([blocksScanning(ids, node)], [node.name], [undefined]),
      ...this.#schema.names(node, linksIn(path)),
      ...[...withSpellings, ...inAxioms].map((plan) => project(plan, new Set([node.name]))),
    ]);
  }

  links(from: Variable, to: Variable): Plan {
    return linksAmong(this.#context.theory.all, from, to);
  }

  mayBeUnnamed({ predicate, object }: TriplePattern): boolean {
    const isOfFacts = (iri: Iri): boolean =>
      iri === RDF_TYPE
        ? predicate.kind !== 'link' || object.kind === 'variable' || isAboutFacts(object, iri, object)
        : isAboutFacts(object, iri, object);
    const links = predicate.kind === 'variable' ? [] : linksIn(predicate);
    if (links.length > 0 && !links.some(isOfFacts)) return false;
    const { slice, index } = this.#context.theory;
    return !!slice || index.generators.some(({ isGenerated }) => isGenerated);
  }

  withAnyObject(subject: QueryTerm, predicate: Variable): Plan {
    const object = this.#context.fresh();
    const kept = new Set(namesOf([subject, predicate]));
    const axioms = this.#axioms({ subject, predicate, object });
    const parts = [
      this.#edges(subject, predicate, undefined, []),
      this.#types(subject, predicate, object),
      ...(axioms ? [axioms] : []),
    ];
    return distinct(union(parts.map((part) => project(part, kept))));
  }

  #axioms(triple: Triple): Plan | undefined {
    const { subject, predicate, object } = triple;
    // What these axioms state is among the answers already.
    if (typeof predicate === 'string' && isIdentityProperty(predicate)) return undefined;
    const asksAll = typeof predicate !== 'string' || (predicate === RDF_TYPE && object.kind === 'variable');
    const isWanted = this.#readsAxioms || (asksAll && subject.kind !== 'variable');
    return isWanted ? axiomTriples(this.#context, triple, 'any') : undefined;
  }

  /** They have no triple in common. */
  #entailed({ subject, predicate, object, leftOut = [] }: Triple): Plan[] {
    if (typeof predicate !== 'string') {
      const edges = this.#edges(subject, predicate, object, leftOut);
      return leftOut.includes(RDF_TYPE) || object.kind === 'literal'
        ? [edges]
        : [edges, this.#types(subject, predicate, object)];
    }
    if (predicate === RDF_TYPE && object.kind !== 'iri') return [this.#types(subject, named(RDF_TYPE), object)];
    const ofSchema = this.#schema.triples(subject, predicate, object);
    if (ofSchema) return [ofSchema];
    const name = predicate === RDF_TYPE && object.kind === 'iri' ? object.value : predicate;
    const { theory } = this.#context;
    if (!isAboutFacts(subject, predicate, object) && !theory.all.some((one) => one.name === name)) return [];
    const needed = new Set(namesOf([subject, object]));
    return [
      this.conjunctive({ alternatives: [[atomOf(subject, predicate, object)]], comparisons: [], needed, isSet: true }),
    ];
  }

  /** Each once, even if only unnamed individuals show it. */
  #answers(
    alternatives: Conjunctive['alternatives'],
    comparisons: readonly Comparison[],
    head: readonly string[],
  ): Plan {
    const { theory } = this.#context;
    const blocks = this.#blocks(alternatives, comparisons, head.map(variable), true);
    const types = head.map((name) =>
      anyOf(alternatives.map((atoms) => typesOfVariable(name, atoms, (property) => typesOfProperty(theory, property)))),
    );
    const isPlain = blocks.length === 1 && isUnique(theory, blocks[0]!.head, partsOf(blocks[0]!.body));
    return distinct({ ...scanOf([blocks], head, types), isUnique: isPlain });
  }

  /** Once for each way in which named terms match the atoms, and once if only unnamed individuals do. */
  #matches(atoms: readonly Atom[], comparisons: readonly Comparison[], head: readonly string[], isSet: boolean): Plan {
    const spellings = this.#spellings(atoms, head);
    const all = isSet
      ? [...new Set([...head, ...namesOf(spellings.map(({ subject }) => subject))])]
      : variablesAmong(atoms);
    const spelled = spellings.reduce<Plan>(
      (input, one) => ({ kind: 'spelling', input, ...one }),
      this.#answers([atoms], comparisons, all),
    );
    const input = project(spelled, new Set(head), isSet);
    const open = new Set(all).difference(
      new Set([...head, ...comparisons.flatMap((one) => [...variablesCompared(one)])]),
    );
    return this.#mayBeImplied(atoms, open)
      ? { kind: 'fillIn', input, right: this.#answers([atoms], comparisons, head) }
      : input;
  }

  /** For each variable that needs one, where to look for the spellings of its values. */
  #spellings(
    atoms: readonly Atom[],
    head: readonly string[],
  ): { subject: QueryTerm; variable: string; predicates: PredicateId[][] }[] {
    return head.flatMap((name) => {
      const atom = atoms.find((one) => one.kind === 'propertyAtom' && namesOf([one.object])[0] === name);
      const predicates = atom?.kind === 'propertyAtom' ? this.#spelledBelow(atom.property, name) : [];
      return predicates.length > 0 ? { subject: termsOf(atom!)[0]!, variable: name, predicates: [predicates] } : [];
    });
  }

  #spelledBelow(property: Iri, name: string): PredicateId[] {
    const { theory, dataset } = this.#context;
    const spelled = dataset.forms?.spelled;
    return spelled?.size && this.#context.isSpelled(name)
      ? predicatesBelow(theory, property).filter((id) => spelled.has(id))
      : [];
  }

  /** Whether one of the variables may stand for something that the axioms imply and no fact names. */
  #mayBeImplied(atoms: readonly Atom[], open: ReadonlySet<string>): boolean {
    if (open.size === 0) return false;
    const { slice } = this.#context.theory;
    let isByCases = false;
    for (const atom of slice ? atoms : []) usesInAtom(atom, (iri) => (isByCases ||= slice!.isOpen(iri)));
    if (isByCases) return true;
    const { generators, saturation } = this.#context.theory.index;
    const { roles, chains } = saturation.form;
    const generated = generators.filter(({ isGenerated }) => isGenerated);
    const isOpen = (term: QueryTerm): boolean => term.kind === 'variable' && open.has(term.name);
    if (generated.length === 0) return false;
    if (atoms.flatMap(termsOf).every(isOpen)) return true;
    const leadsAway = (property: Iri, isInverse: boolean): boolean => {
      const id = roles.id(role(property, isInverse));
      return (
        isTopProperty(property) || chains.isComposite(id) || generated.some((link) => roles.implies(link.role, id))
      );
    };
    return atoms.some(
      (atom) =>
        atom.kind === 'propertyAtom' &&
        ((isOpen(atom.object) && leadsAway(atom.property, false)) ||
          (isOpen(atom.subject) && leadsAway(atom.property, true))),
    );
  }

  /** Each individual that a fact names, with each class that it is in. */
  #types(subject: QueryTerm, predicate: QueryTerm, object: QueryTerm): Plan {
    const { theory, findings } = this.#context;
    const { all, top, saturation } = theory.index;
    findings.usesAllNames = true;
    const groups = new Map<Subsumers, PredicateId[]>();
    for (const { id, context } of all) if (context?.satisfiable) append(groups, context, id);
    const sources = [...groups].flatMap(([context, ids]) => {
      const classes = [...new Set([top, context].flatMap((one) => namesIn(one, saturation.form)))].filter(
        (iri) => theory.isClass(iri) && (object.kind === 'variable' || (object.kind === 'iri' && object.value === iri)),
      );
      return classes.length > 0 ? { ids, labels: classes.map((iri) => [RDF_TYPE, iri]) } : [];
    });
    const source = this.#context.fresh().name;
    const scan = distinct({
      ...scanOf(
        sources.map(({ ids }) => blocksScanning(ids, subject)),
        namesOf([subject]),
        [[]],
      ),
      source,
    });
    const labels = sources.flatMap((one, at) => one.labels.map((iris) => [at, iris] as const));
    return distinct(labelled(scan, source, labels, [predicate, object]));
  }

  /** The triples of every property but those left out. Without an `end`, any object will do, even an unnamed one. */
  #edges(subject: QueryTerm, predicate: Variable, end: QueryTerm | undefined, leftOut: readonly Iri[]): Plan {
    const { theory, findings } = this.#context;
    findings.usesAllNames = true;
    const stored = theory.all.flatMap(({ name, holds }) => (holds === 'class' ? [] : name));
    const names = [...new Set([...theory.properties, ...stored])].filter(
      (iri) => !leftOut.includes(iri) && !isTopProperty(iri),
    );
    const object = end ?? this.#context.fresh();
    const head = [...new Set(namesOf(end ? [subject, end] : [subject]))];
    const lists = names.map((property) =>
      this.#blocks([[{ kind: 'propertyAtom', property, subject, object }]], [], head.map(variable), false),
    );
    const source = this.#context.fresh().name;
    const types = head.map((name) => (namesOf([subject])[0] === name ? [] : typesOfObjects(theory.all)));
    let input = distinct({ ...scanOf(lists, head, types), source });
    if (end?.kind === 'variable') {
      const predicates = names.map((property) => this.#spelledBelow(property, end.name));
      if (predicates.flat().length > 0)
        input = { kind: 'spelling', input, subject, variable: end.name, predicates, source };
    }
    return labelled(
      input,
      source,
      names.map((iri, at) => [at, [iri]]),
      [predicate],
    );
  }

  #blocks(
    alternatives: Conjunctive['alternatives'],
    comparisons: readonly Comparison[],
    head: readonly Variable[],
    namesIndividuals: boolean,
  ): Block[] {
    const { theory, findings } = this.#context;
    const { kindOf, ontology, index } = theory;
    const around = { kindOf, definitions: ontology.definitions };
    const flat = alternatives.flatMap((atoms) => flatten({ head, atoms, comparisons }, new Map(), around));
    checkRuleCount(flat.length);
    for (const cause of [...rangeIncompleteness(theory, flat), ...differenceIncompleteness(flat, ontology, index)])
      findings.incompleteness.add(cause);
    if (namesIndividuals)
      for (const key of individualsIn(flat.flatMap(({ atoms }) => atoms))) findings.individuals.add(key);
    const further = gapsIn(flat, theory, true).flatMap((gap) => findings.fillings[findings.gaps.push(gap) - 1] ?? []);
    const blocks = rewrite(flat, index);
    for (const key of namesNeedingFacts(blocks, ontology.identities)) findings.needingFacts.add(key);
    return [...blocks, ...further];
  }
}
