import { type Concept, type DataRange, partsOf } from '../../logic/concepts.ts';
import { exceeded, limits } from '../../logic/limits.ts';

export const tooDeep = (): string =>
  exceeded('nesting', (most) => `An expression may be nested at most ${most} deep.`).message;

function inside(node: Concept | DataRange): readonly (Concept | DataRange)[] {
  switch (node.kind) {
    case 'dataAnd':
    case 'dataOr':
      return node.operands;
    case 'dataNot':
      return [node.operand];
    case 'datatype':
    case 'dataOneOf':
    case 'facets':
      return [];
    default:
      return 'range' in node ? [node.range] : partsOf(node);
  }
}

/** Measured on the tree, by the parser and the printer alike, so that whatever is printed can be read again. */
export function isTooDeep(node: Concept | DataRange, room = limits.nesting): boolean {
  if (node.kind === 'class' || node.kind === 'datatype') return false;
  return room === 0 || inside(node).some((part) => isTooDeep(part, room - 1));
}
