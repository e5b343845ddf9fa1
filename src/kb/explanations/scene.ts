import type { Target } from '../../sql/emitter.ts';
import type { Read } from '../../store/database.ts';
import { storedWorld, type World } from '../derivation/derive.ts';
import type { Violation } from '../mapped/violations.ts';
import { withMapped } from '../mapped/world.ts';
import { targetOf } from '../semantics.ts';
import type { View } from '../session.ts';
import type { Theory } from '../theory.ts';

/** The stored state, or the one that a refused write would have made. */
export interface Scene {
  readonly view: View;
  readonly theory: Theory;
  readonly target: Target;
  readonly world: World;
  /** Where to look for conflicts with mapped facts, of which there is no record. */
  readonly violations?: readonly Violation[];
  /** The ids of the violated epistemic constraints, if they are known already. */
  readonly violated?: readonly number[];
  /** Reads that start together share a round trip. */
  readonly read: <T>(read: Read<T>) => Promise<T>;
}

export async function storedScene(view: View): Promise<Scene> {
  const [theory, target] = [await view.theory(), await targetOf(view, 'CERTAIN')];
  return {
    view,
    theory,
    target,
    world: withMapped(storedWorld(view, theory), view, theory, target),
    read: (read) => view.fetch(read),
  };
}
