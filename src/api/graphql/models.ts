// What the resolvers pass down for each GraphQL type that is not plain data.
import type { KnowledgeBase } from '../../kb/knowledge-base.ts';
import type { Ontolite } from '../../kb/ontolite.ts';
import type { PropertyEntity } from '../../kb/read/entities.ts';
import type { NamedClass } from '../../kb/read/hierarchy.ts';
import type * as individuals from '../../kb/read/individuals.ts';
import type * as overview from '../../kb/read/overview.ts';
import type { Placement } from '../../kb/read/placement.ts';
import type { Page } from '../../kb/state/paging.ts';
import type { Database } from '../../store/database.ts';
import type { Completeness } from '../../theory/completeness.ts';
import type { Caller } from '../auth/caller.ts';
import type { Trace } from '../common/trace.ts';
import type { Meter } from './cost.ts';

export type { Annotation } from '../../kb/state/annotations.ts';
export type { Rewriting } from '../../kb/read/answers.ts';
export type { Consistency } from '../../kb/explain/consistency.ts';
export type { Document } from '../../kb/state/documents.ts';
export type { Explanation } from '../../kb/explain/explanation.ts';
export type { LoggedChange } from '../../kb/write/history.ts';
export type { Verdict } from '../../kb/read/verdicts.ts';
export type { Term } from '../../logic/terms.ts';
export type { KnowledgeBase };

export interface Context {
  readonly ontolite: Ontolite;
  readonly database: Database;
  readonly caller: Caller;
  readonly trace: Trace;
  readonly meter: Meter;
  /** The knowledge base in the path, if the endpoint is for one. */
  readonly kbName?: string;
}

/** Something, with the knowledge base to ask more about it. */
export interface In<T> {
  readonly kb: KnowledgeBase;
  readonly it: T;
}

export type Unsatisfiability = Class & { causes?: Promise<{ root: boolean; causes: NamedClass[] }> };
export type Axiom = string;
export type Class = In<NamedClass>;
/** It is placed in the hierarchy when that is first asked for. */
export type ClassExpression = In<string> & { placed?: Promise<Placement> };
export type Property = In<PropertyEntity>;
export type Individual = In<individuals.IndividualEntity>;
export type Counts = overview.Counts & { readonly kb: KnowledgeBase };
export type Types = individuals.Types & { readonly kb: KnowledgeBase };
export type IndividualConnection = Page<Individual> &
  Completeness & { readonly kb: KnowledgeBase; readonly class: string };
export type PropertyValueConnection = Page<individuals.PropertyValue> & Completeness & { readonly kb: KnowledgeBase };
