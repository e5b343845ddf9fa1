import type { Justification } from '../../abox/justifications.ts';
import type { Found } from '../../abox/minimal-sets.ts';
import { stepsOf } from '../../abox/steps.ts';
import type { Names } from '../../formats/common/document.ts';
import { NOTHING, THING } from '../../logic/concepts.ts';
import { toStored } from '../../logic/facts.ts';
import { isFact, type Statement, subClassOf } from '../../logic/statements.ts';
import { readAxiomOrigins, readFactOrigins } from '../../store/documents.ts';
import { Messages } from '../../theory/messages.ts';
import { type Document, documentOf } from '../state/documents.ts';
import { mappingsBehind } from '../state/mapped-facts.ts';
import type { Session, View } from '../state/session.ts';
import { sentenceFor, withLabels } from './sentences.ts';

export interface Step {
  readonly conclusion: string;
  readonly premises: readonly string[];
  readonly text: string;
}

export interface Citation {
  readonly statement: string;
  readonly documents: readonly Document[];
  readonly mappings: readonly string[];
}

export interface Explanations {
  readonly nodes: readonly Explanation[];
  /** Whether there may be more. */
  readonly truncated: boolean;
}

async function originsOf(view: View, statement: Statement): Promise<Document[]> {
  const { snapshot } = view;
  const { id } = snapshot.header;
  const known = isFact(statement) ? snapshot.predicateOf(statement) : (await view.theory()).tbox.find(statement);
  if (!known) return [];
  return (
    await view.fetch(
      isFact(statement) ? readFactOrigins(id, toStored(known.id, statement)) : readAxiomOrigins(id, known.id),
    )
  ).map((row) => documentOf(view.session, row));
}

/** A justification in words. Its steps and documents are worked out only when asked for. */
export class Explanation {
  readonly axioms: readonly string[];
  readonly facts: readonly string[];
  readonly #justification: Justification;
  readonly #messages: Messages;
  readonly #session: Session;

  constructor(justification: Justification, names: Names, session: Session) {
    this.#justification = justification;
    this.#messages = new Messages(names);
    this.#session = session;
    ({ axioms: this.axioms, facts: this.facts } = this.#messages.explanation(justification));
  }

  async steps(): Promise<Step[]> {
    const messages = this.#messages;
    const { goal, axioms, facts } = this.#justification;
    const about = [...axioms, ...facts, ...(typeof goal.conclusion === 'object' ? [goal.conclusion] : [])];
    const quoted = await withLabels(about, messages.names, this.#session);
    return stepsOf(this.#justification).map((step) => ({
      conclusion:
        typeof step.conclusion === 'string'
          ? step.conclusion
          : messages.statement(step.conclusion ?? subClassOf(THING, NOTHING)),
      premises: step.premises.map((premise) => messages.statement(premise)),
      text: sentenceFor(step, quoted, goal.isEpistemic),
    }));
  }

  citations(): Promise<Citation[]> {
    const { axioms, facts } = this.#justification;
    return this.#session.run((view) =>
      Promise.all(
        [...axioms, ...facts].map(async (one) => ({
          statement: this.#messages.statement(one),
          documents: await originsOf(view, one),
          mappings: isFact(one) && view.snapshot.header.hasMappings ? await mappingsBehind(view, one) : [],
        })),
      ),
    );
  }
}

export const explanationsOf = (view: View, { found, isCut }: Found<Justification>): Explanations => ({
  nodes: found.map((justification) => new Explanation(justification, view.snapshot.names, view.session)),
  truncated: isCut,
});
