import { and, type Concept, not, some } from '../../logic/concepts.ts';

const MAX_CASES = 32;

/** Undefined if there are too many. */
function split(concept: Concept): Concept[] | undefined {
  if (concept.kind === 'not') {
    const { operand } = concept;
    if (operand.kind === 'not') return split(operand.operand);
    return operand.kind === 'or' ? split(and(operand.operands.map(not))) : [concept];
  }
  // ∃r.(C ⊔ D) ≡ ∃r.C ⊔ ∃r.D
  if (concept.kind === 'some') return split(concept.filler)?.map((filler) => some(concept.role, filler));
  if (concept.kind !== 'and' && concept.kind !== 'or') return [concept];
  let cases: Concept[][] = concept.kind === 'and' ? [[]] : [];
  for (const operand of concept.operands) {
    const own = split(operand);
    if (!own) return undefined;
    cases =
      concept.kind === 'and'
        ? cases.flatMap((sofar) => own.map((one) => [...sofar, one]))
        : [...cases, ...own.map((one) => [one])];
    if (cases.length > MAX_CASES) return undefined;
  }
  return cases.map(and);
}

/** Classes whose union is the given one, so that a question about a union can be asked of each part. */
export function casesOf(concept: Concept): Concept[] {
  const cases = split(concept);
  return cases && cases.length !== 1 ? cases : [concept];
}
