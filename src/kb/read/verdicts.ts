import { containmentDoubts, isContained } from '../../abox/containment.ts';
import type { Status } from '../../abox/model.ts';
import type { Scope } from '../../formats/common/document.ts';
import { printTerm } from '../../formats/text/print.ts';
import { append } from '../../logic/collections.ts';
import { type Concept, role } from '../../logic/concepts.ts';
import { OntoliteError } from '../../logic/errors.ts';
import type { Atom } from '../../logic/queries.ts';
import { type Axiom, classFact, type EntityKind, type Statement, subClassOf } from '../../logic/statements.ts';
import { type Individual, type Iri, termKey } from '../../logic/terms.ts';
import { type KindOf, usesIn } from '../../logic/uses.ts';
import { HornPart } from '../../reasoner/fragment/horn.ts';
import { conjunctsOf } from '../../reasoner/fragment/support.ts';
import { Vocabulary } from '../../reasoner/fragment/vocabulary.ts';
import { TboxEntailment } from '../../reasoner/tbox-entailment.ts';
import { type QueryConstraint, violationOf } from '../../rewriting/integrity-constraints.ts';
import { readSubsumption } from '../../store/taxonomy.ts';
import { Messages } from '../../theory/messages.ts';
import type { Theory } from '../../theory/theory.ts';
import { doubtsAbout, UNMERGED } from '../explain/consistency.ts';
import { type Inquiry, jointJustifications, statementInquiry } from '../explain/explain.ts';
import { type Explanations, explanationsOf } from '../explain/explanation.ts';
import { checkNames, planQuery, remarksOn } from '../plan/queries.ts';
import { pageSize } from '../state/paging.ts';
import type { View } from '../state/session.ts';
import { realStatement } from '../state/stand-ins.ts';
import { completeness, type Completeness, runPlan } from './answers.ts';
import { outsiders, supposeEdge } from './neighbourhood.ts';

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

/** More axioms could only prove more, so what is proved is beyond doubt. */
export function verdict(
  { session }: View,
  holds: boolean,
  doubts: readonly string[],
  remarks: readonly string[],
  inquiries: readonly Inquiry[],
): Verdict {
  return {
    holds,
    ...completeness(holds ? [] : doubts, remarks),
    inquiries: holds ? inquiries : [],
    explain: async (first, seeksMore) =>
      holds ? session.run((view) => explain(view, inquiries, first, seeksMore)) : { nodes: [], truncated: false },
  };
}

/** A question, like an assertion, may show that a property holds values. */
export function kindsWith({ vocabulary }: Theory, statement: Statement): KindOf {
  let showsMore = false;
  usesIn(statement, (iri) => (showsMore ||= (vocabulary.kindOf(iri) ?? 'property') === 'property'));
  if (!showsMore) return vocabulary.kindOf;
  const extended = new Vocabulary(vocabulary);
  extended.add([statement]);
  return extended.kindOf;
}

/** Works out one verdict. */
class Entailment {
  readonly #view: View;
  readonly #theory: Theory;
  readonly #kindOf: KindOf;
  readonly #question: TboxEntailment;
  readonly #doubts: string[] = [];
  readonly #remarks: string[];

  constructor(view: View, theory: Theory, statement: Statement, remarks: string[]) {
    this.#view = view;
    this.#theory = theory;
    this.#kindOf = kindsWith(theory, statement);
    this.#question = new TboxEntailment(theory.ontology, this.#kindOf);
    this.#remarks = remarks;
    usesIn(statement, (iri) => this.#question.names.add(iri));
  }

  async decide(statement: Statement): Promise<Verdict> {
    const { ontology } = this.#theory;
    const { names, losses } = this.#question;
    const messages = new Messages(this.#view.snapshot.names);
    const isAboutIndividuals =
      'individual' in statement ||
      'individuals' in statement ||
      'subject' in statement ||
      (statement.kind === 'subClassOf' && statement.sub.kind === 'oneOf');
    const holds = await this.#holds(statement);
    const doubts = isAboutIndividuals
      ? await doubtsAbout(this.#view, names)
      : messages.gaps(ontology.gaps.affecting(names), ontology);
    const own = messages.ownDoubts(losses, ontology);
    const inquiry = statementInquiry(statement, this.#theory, this.#kindOf);
    return verdict(this.#view, holds, [...own, ...this.#doubts, ...doubts], this.#remarks, [inquiry]);
  }

  async #holds(statement: Statement): Promise<boolean> {
    switch (statement.kind) {
      case 'classFact':
        for (const conjunct of conjunctsOf(statement.concept))
          if (!(await this.#isInstance(statement.individual, conjunct))) return false;
        return true;
      case 'propertyFact':
        return this.#isInstance(statement.subject, {
          kind: 'hasValue',
          role: role(statement.property),
          value: statement.object,
        });
      case 'key':
      case 'denial':
        return this.#entailsRule(statement);
      case 'negativeFact':
        this.#question.noteConstraints([statement.property], () => true);
        return this.#isRefuted(await supposeEdge(this.#view, statement.property, statement.subject, statement.object));
      case 'sameIndividuals':
      case 'differentIndividuals':
        return this.#compares(statement);
      case 'subClassOf':
        if (statement.sub.kind !== 'oneOf') return this.#question.entails(statement);
        for (const individual of statement.sub.individuals)
          if (!(await this.#holds(classFact(statement.sup, individual)))) return false;
        return true;
      default:
        return this.#question.entails(statement);
    }
  }

  #entailsRule(rule: QueryConstraint): boolean {
    const { ontology } = this.#theory;
    const violation = violationOf(rule, ontology);
    if (rule.kind === 'denial') this.#doubts.push(...containmentDoubts(violation, [], ontology));
    return isContained(violation, [], ontology);
  }

  #compares(axiom: Extract<Axiom, { individuals: unknown }>): boolean {
    const unnamed = axiom.individuals.find(({ kind }) => kind === 'blank');
    if (unnamed) this.#doubts.push(`Unique names do not apply to ${printTerm(unnamed, this.#view.snapshot.names)}.`);
    return this.#question.entails(axiom) && (!unnamed || axiom.kind === 'sameIndividuals');
  }

  /** What a query can express is asked as one. The rest is shown by supposing the opposite. */
  async #isInstance(individual: Individual, concept: Concept): Promise<boolean> {
    const isQuery = new HornPart(this.#theory.ontology.definitions).exactLeft(concept);
    if (isQuery) {
      const { holds, doubts } = await this.#query({ kind: 'classAtom', concept, term: individual });
      if (holds || doubts.length === 0) return holds;
    }
    if (!isQuery) this.#question.noteConstraints(this.#question.names, () => true);
    const [status, unknown] = await Promise.all([
      outsiders(this.#view, this.#question, concept).then((suppose) => suppose(individual)),
      remarksOn(this.#view, [termKey(individual)]),
    ]);
    this.#remarks.push(...unknown);
    return this.#isRefuted(status);
  }

  #isRefuted(status: Status): boolean {
    if (status === 'unmerged') this.#doubts.push(UNMERGED);
    return status === 'inconsistent';
  }

  async #query(atom: Atom): Promise<{ holds: boolean; doubts: readonly string[] }> {
    const plan = await planQuery(this.#view, { variables: [], rules: [{ head: [], atoms: [atom], comparisons: [] }] });
    const { keys, remarks } = await runPlan(this.#view, plan, '', {});
    this.#remarks.push(...remarks);
    return { holds: keys.length > 0, doubts: plan.doubts };
  }
}

/** Refuses a question that uses a name as what it is not, and remarks on the names that are unknown. */
export async function checkQuestion(view: View, statement: Statement): Promise<string[]> {
  const theory = await view.theory();
  const conflict = theory.vocabulary.check(statement);
  if (conflict) {
    const cause = conflict.cause && (await realStatement(view, theory, conflict.cause));
    throw new OntoliteError(
      'INVALID_INPUT',
      new Messages(view.snapshot.names).misuse({ ...conflict, cause }, statement),
    );
  }
  const uses = new Map<Iri, EntityKind[]>();
  usesIn(statement, (iri, kind) => append(uses, iri, kind));
  return checkNames(view, uses);
}

export async function entails(view: View, statement: Statement): Promise<Verdict> {
  const remarks = await checkQuestion(view, statement);
  return new Entailment(view, await view.theory(), statement, remarks).decide(statement);
}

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
  if (holds === null || (holds === 0 && header.hasGaps)) return undefined;
  // Explaining takes the axioms, which the verdict itself did without.
  const explainLater: Verdict['explain'] = async (first, seeksMore) =>
    (await view.session.run((later) => entails(later, subClassOf(sub, sup)))).explain(first, seeksMore);
  return { ...verdict(view, holds === 1, [], [], []), ...(holds === 1 && { explain: explainLater }) };
}
