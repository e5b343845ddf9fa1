import type { StoredFact } from '../logic/facts.ts';
import type { ConceptId } from '../reasoner/saturation/concept-table.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import type { Saturation } from '../reasoner/saturation/saturation.ts';
import type { Task } from './tasks.ts';
import type { Node } from './graph.ts';

/**
 * Conclusions that take more than one individual's context. A deriver adds facts to the graph and removes them, and the
 * `Materializer` goes on from their ends.
 */
export interface Deriver {
  /** Removes what may rest on the lost facts, or on what the forgotten nodes were in. It is called until no more is lost. */
  doubt(forgotten: readonly Node[], lost: readonly StoredFact[]): Task<void>;
  /** Adds what follows at nodes that were forgotten, or have new facts or types. It is called until nothing changes. */
  derive(changed: readonly Node[]): Task<void>;
}

/** What the `Materializer` knows of loaded nodes. */
export interface Typing {
  readonly saturation: Saturation;
  /** For a node that has just been forgotten, that is what its asserted facts alone give. */
  contextOf(node: Node): Context;
  /** Whether some statement names it. */
  exists(node: Node): boolean;
  /** Before the changes. */
  formerContextOf(node: Node): Context;
  /** While deriving. The concept has to be one that stored types keep. */
  give(node: Node, concept: ConceptId): void;
  /** While doubting. */
  forget(node: Node): void;
}
