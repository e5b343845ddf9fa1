import type { Names } from '../formats/common/document.ts';
import { distinctBy } from '../logic/collections.ts';
import { type Incompleteness, sentenceOf } from '../logic/incompleteness.ts';
import { ABOUT_STATEMENTS } from '../logic/sentences.ts';
import { classFact } from '../logic/statements.ts';
import { blank } from '../logic/terms.ts';
import { expressionOf } from '../reasoner/ontology.ts';
import { listSome, Messages } from './messages.ts';

const SCOPES = {
  question: 'QUESTION',
  connected: 'CONNECTED_NAMES',
  merging: 'CONNECTED_NAMES_AND_BLANK_NODES',
  everything: 'KNOWLEDGE_BASE',
} as const;

/** An `Incompleteness` as a client gets it. */
export interface ReportedIncompleteness {
  readonly code: string;
  readonly scope: (typeof SCOPES)[keyof typeof SCOPES];
  /** The statement that is not used in full, in the text syntax. */
  readonly axiom: string | null;
  readonly message: string;
}

/** Whether a result may lack something, and why. */
export interface Completeness {
  readonly complete: boolean;
  readonly incompleteness: readonly ReportedIncompleteness[];
  readonly warnings: readonly string[];
}

const isOfQuestion = (cause: Incompleteness): boolean => !cause.axiom && cause.code in ABOUT_STATEMENTS;

/** An ontology may have thousands, so each is worded only if it is read. */
const reported = (cause: Incompleteness, messages: Messages): ReportedIncompleteness => ({
  code: cause.code,
  scope: SCOPES[isOfQuestion(cause) ? 'question' : cause.scope],
  get axiom(): string | null {
    const concept = cause.axiom && expressionOf(cause.axiom);
    return cause.axiom ? messages.statement(concept ? classFact(concept, blank('x')) : cause.axiom) : null;
  },
  get message(): string {
    return messages.reason([cause]);
  },
});

/** The skipped axioms share a short list, and what the question itself has that is unsupported shares a sentence. */
export function warningsOf(causes: readonly Incompleteness[], names: Names): string[] {
  const messages = new Messages(names);
  const groups = Map.groupBy(causes, (cause) =>
    cause.axiom ? 'skipped' : isOfQuestion(cause) ? 'question' : sentenceOf(cause),
  );
  return [...groups].flatMap(([kind, group]) => {
    if (kind === 'question') return `The question is not fully supported. ${messages.reason(group)}`;
    if (kind !== 'skipped') return kind;
    const byAxiom = [...Map.groupBy(group, ({ axiom }) => axiom).values()];
    return listSome(
      byAxiom,
      'skipped statements that could change this',
      (own) => `Not fully used: ${messages.skipped(own)}`,
    );
  });
}

/** `warnings` are those that leave a result complete, such as of an unknown name. */
export function completeness(
  names: Names,
  causes: readonly Incompleteness[],
  warnings: readonly string[] = [],
): Completeness {
  const messages = new Messages(names);
  const distinct = distinctBy(causes, (cause) => (cause.axiom ? cause : messages.reason([cause])));
  return {
    complete: causes.length === 0,
    incompleteness: distinct.map((cause) => reported(cause, messages)),
    warnings: [...new Set([...warningsOf(distinct, names), ...warnings])],
  };
}
