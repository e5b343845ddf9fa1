import { termKey } from '../logic/terms.ts';
import type { Context } from '../reasoner/saturation/context.ts';
import type { Deriver, Typing } from './deriver.ts';
import type { FactGraph, Node } from './graph.ts';
import { done } from './tasks.ts';
import type { EqualNames } from './equality-names.ts';

/** a ∈ {b}  ⟹  a = b */
export function nominalRule(graph: FactGraph, typing: Typing, names: EqualNames): Deriver {
  const namedIn = ({ concepts }: Context): Node[] =>
    concepts.flatMap((concept) => {
      const { nominal } = graph.catalogue.form.entry(concept);
      return nominal && nominal.kind !== 'literal' ? graph.node(termKey(nominal)) : [];
    });
  return {
    doubt(forgotten) {
      for (const node of forgotten) if (namedIn(typing.formerContextOf(node)).length > 0) names.suspect(node);
      return done(undefined);
    },
    derive(changed) {
      for (const node of changed.filter((one) => !names.isAlias(one)))
        for (const other of namedIn(typing.contextOf(node))) names.equate(node, other);
      return done(undefined);
    },
  };
}
