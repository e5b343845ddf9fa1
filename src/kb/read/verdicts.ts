import { Entailment, membershipsIn } from '../../abox/entailment.ts';
import { run } from '../../abox/tasks.ts';
import type { Scope } from '../../formats/common/document.ts';
import { append } from '../../logic/collections.ts';
import { type Concept, conceptsWithin } from '../../logic/concepts.ts';
import { invalidInput } from '../../logic/errors.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import { type EntityKind, type Statement, subClassOf } from '../../logic/statements.ts';
import { type Iri, isValue, type Term, termKey } from '../../logic/terms.ts';
import { type KindOf, namesUsedIn, usesIn } from '../../logic/uses.ts';
import { Vocabulary } from '../../reasoner/fragment/vocabulary.ts';
import { readSubsumption } from '../../store/taxonomy.ts';
import { completeness, type Completeness } from '../../theory/completeness.ts';
import { Messages } from '../../theory/messages.ts';
import type { Theory } from '../../theory/theory.ts';
import { incompletenessAbout } from '../explain/consistency.ts';
import { type Inquiry, jointJustifications, statementInquiry } from '../explain/explain.ts';
import { type Explanations, explanationsOf } from '../explain/explanation.ts';
import { checkNames, warningsAbout } from '../plan/queries.ts';
import { realStatement } from '../state/fact-sources.ts';
import { pageSize } from '../state/paging.ts';
import type { View } from '../state/session.ts';
import { StoredAbox } from './stored-abox.ts';

export interface Verdict extends Completeness {
  readonly holds: boolean;
  /** What was proved, all of it together. Empty if nothing was. */
  readonly inquiries: readonly Inquiry[];
  /** Up to `first` justifications, which are looked for only now. Unless it `seeksMore`, it does not say if that is all. */
  explain(first: number, seeksMore?: boolean): Promise<Explanations>;
}

export const MAX_EXPLANATIONS = 100;

const explain = (
  view: View,
  inquiries: readonly Inquiry[],
  first: number,
  seeksMore?: boolean,
): Promise<Explanations> =>
  jointJustifications(view, inquiries, pageSize(first, MAX_EXPLANATIONS), seeksMore).then((found) =>
    explanationsOf(view, found),
  );

/** A verdict before it is put into words. */
export interface Decision {
  readonly holds: boolean;
  readonly incompleteness?: readonly Incompleteness[];
  readonly warnings?: readonly string[];
  readonly inquiries?: readonly Inquiry[];
}

/** More axioms could only prove more, so what is proved is certain. */
export function verdict(
  { session, snapshot }: View,
  { holds, incompleteness = [], warnings, inquiries = [] }: Decision,
): Verdict {
  return {
    holds,
    ...completeness(snapshot.names, holds ? [] : incompleteness, warnings),
    inquiries: holds ? inquiries : [],
    explain: async (first, seeksMore) =>
      holds ? session.run((view) => explain(view, inquiries, first, seeksMore)) : { nodes: [], truncated: false },
  };
}

/** A question, like an assertion, may show that a property holds values. */
export function kindsWith({ vocabulary }: Theory, statement: Statement): KindOf {
  const showsMore = namesUsedIn(statement).some((iri) => (vocabulary.kindOf(iri) ?? 'property') === 'property');
  if (!showsMore) return vocabulary.kindOf;
  const extended = new Vocabulary(vocabulary);
  extended.add([statement]);
  return extended.kindOf;
}

/** Refuses a question that uses a name as what it is not, and warns of the names that are unknown. */
export async function checkQuestion(view: View, statement: Statement): Promise<string[]> {
  const theory = await view.theory();
  const conflict = theory.vocabulary.check(statement);
  if (conflict) {
    const cause = conflict.cause && (await realStatement(view, theory, conflict.cause));
    throw invalidInput(new Messages(view.snapshot.names).misuse({ ...conflict, cause }, statement));
  }
  const uses = new Map<Iri, EntityKind[]>();
  usesIn(statement, (iri, kind) => append(uses, iri, kind));
  return checkNames(view, uses);
}

const termsIn = (part: Concept): readonly Term[] =>
  part.kind === 'hasValue' ? [part.value] : part.kind === 'oneOf' ? part.individuals : [];

export async function decide(view: View, statement: Statement): Promise<Decision> {
  const warnings = await checkQuestion(view, statement);
  const theory = await view.theory();
  const { ontology } = theory;
  const kindOf = kindsWith(theory, statement);
  const entailment = new Entailment(new StoredAbox(view, theory), kindOf);
  const terms = (membershipsIn(statement) ?? []).flatMap(({ individual, concept }) => [
    individual,
    ...conceptsWithin(concept).flatMap(termsIn),
  ]);
  const named = terms.map(termKey).filter((key) => !isValue(key));
  const [holds, unknown] = await Promise.all([
    run(entailment.holds(statement)),
    named.length > 0 ? warningsAbout(view, named) : [],
  ]);
  const { names } = entailment.tbox;
  const isAboutIndividuals = named.length > 0 || 'individuals' in statement || 'subject' in statement;
  const others = isAboutIndividuals ? await incompletenessAbout(view, names) : ontology.skipped.affecting(names);
  return {
    holds,
    incompleteness: [...entailment.incompleteness, ...others],
    warnings: [...warnings, ...unknown],
    inquiries: [statementInquiry(statement, theory, kindOf, entailment.isByCases)],
  };
}

export const entails = async (view: View, statement: Statement): Promise<Verdict> =>
  verdict(view, await decide(view, statement));

/** Subsumption between two names, from the stored taxonomy. Undefined where that does not settle it. */
export async function storedSubsumption(
  view: View,
  read: (scope: Scope) => [Concept, Concept],
): Promise<Verdict | undefined> {
  const { names, header } = view.snapshot;
  let sides: [Concept, Concept];
  try {
    sides = read({ names, kindOf: () => undefined });
  } catch {
    // It may parse once the datatypes are known. If not, the error comes again.
    return undefined;
  }
  const [sub, sup] = sides;
  if (sub.kind !== 'class' || sup.kind !== 'class') return undefined;
  const [holds] = await view.fetch(readSubsumption(header.id, sub.iri, sup.iri));
  if (holds === null || (holds === 0 && (header.hasSkipped || header.openClasses))) return undefined;
  // Explaining takes the axioms, which the verdict itself did without.
  const explainLater: Verdict['explain'] = async (first, seeksMore) =>
    (await view.session.run((later) => entails(later, subClassOf(sub, sup)))).explain(first, seeksMore);
  return { ...verdict(view, { holds: holds === 1 }), ...(holds === 1 && { explain: explainLater }) };
}
