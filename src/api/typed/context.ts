import type { Names } from '../../formats/common/document.ts';
import type { KnowledgeBase } from '../../kb/knowledge-base.ts';
import type { Session } from '../../kb/state/session.ts';
import type { Reader } from '../../kb/typed/reader.ts';

/** What the resolvers of one request share. Each individual is passed down as its term's key. */
export interface Scope {
  readonly kb: KnowledgeBase;
  readonly session: Session;
  readonly reader: Reader;
  readonly names: Names;
}

export interface Resolving {
  readonly typed: Scope;
}

/** The fields that were given for an input type. */
export type Input = Readonly<Record<string, unknown>>;
