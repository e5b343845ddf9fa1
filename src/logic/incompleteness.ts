import type { Axiom } from './statements.ts';

/** Why a statement, stored or asked about, is not used in full. */
export type StatementCode =
  | 'UNION_ON_RIGHT'
  | 'COMPLEMENT_ON_LEFT'
  | 'ONLY_ON_LEFT'
  | 'MINIMUM'
  | 'MAXIMUM'
  | 'NOMINAL'
  | 'DATA_RANGE'
  | 'TOP_PROPERTY'
  | 'SAME_AS'
  | 'ANNOTATION_PROPERTY'
  | 'CONSTRAINT_CLASS'
  | 'UNRECOGNIZED'
  | 'NOT_IMPORTED'
  | 'DATATYPE_DEFINITION'
  | 'IRREGULAR_CHAIN'
  | 'NOT_SIMPLE'
  | 'SPECIALIZED_PROPERTY'
  | 'FUNCTIONAL_LOOP'
  | 'MERGING_KEY'
  | 'DISJOINT_VALUES'
  | 'FEW_VALUES'
  | 'DATATYPE_CASES'
  | 'UNTRIED_CONSTRAINT';

/** Why a result may lack something although every statement is used. */
export type ResultCode =
  | 'UNNAMED_CHAIN'
  | 'RETURNING_CHAIN'
  | 'CHAIN_INCLUSION'
  | 'UNNAMED_VALUES'
  | 'QUERY_FEW_VALUES'
  | 'QUERY_DATATYPE_CASES'
  | 'NAMED_ONLY'
  | 'NOT_MONOTONE'
  | 'UNMERGED'
  | 'BLANK_NODE_IDENTITY'
  | 'BLANK_NODE_CLASS'
  | 'CONTAINMENT_VALUES'
  | 'CONTAINMENT_CONSTRAINT'
  | 'UNDECIDED'
  | 'MAPPED_UNMERGED'
  | 'MAPPED_DATATYPE'
  | 'MAPPED_BEYOND_DL_LITE'
  | 'NOT_MATERIALIZED';

/** A reason why a result may not be complete. It is put into words only when it leaves. */
export interface Incompleteness {
  readonly code: StatementCode | ResultCode;
  /**
   * What it may change: the result of one question, those about the names connected with its cause, all once there are
   * blank nodes that it could merge, or all.
   */
  readonly scope: 'question' | 'connected' | 'merging' | 'everything';
  /** The stored statement that causes it. */
  readonly axiom?: Axiom;
  /** The one that the cause cannot stand beside. */
  readonly culprit?: Axiom;
  /** What its sentence names, such as the id of a mapping. */
  readonly detail?: string;
  /** So much is kept that asserting the axiom is allowed. */
  readonly isTolerated?: boolean;
}

export const incomplete = (
  code: Incompleteness['code'],
  scope: Incompleteness['scope'] = 'question',
): Incompleteness => ({ code, scope });

export const UNMERGED = incomplete('UNMERGED', 'everything');
