import { candidateAxioms, entailment, follows, type Goal, justify } from '../../abox/justifications.ts';
import { minimise } from '../../abox/minimal-sets.ts';
import { namedClass, NOTHING } from '../../logic/concepts.ts';
import { type Statement, subClassOf } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import { builtInKind, namesUsedIn } from '../../logic/uses.ts';
import type { Theory } from '../../theory/theory.ts';

const JUSTIFICATIONS_FOR_CAUSES = 5;
/** Among more axioms each justification takes seconds, so only the nearest is used. */
const MANY_AXIOMS = 2000;

/**
 * The classes whose being unsatisfiable makes this one so, and that are not so because of another. It is a root cause
 * itself if some justification has no such class (Kalyanpur, Parsia, Sirin and Hendler, 2005).
 */
export function rootCauses(iri: Iri, { ontology, setting }: Theory): { root: boolean; causes: Iri[] } {
  const isEmpty = (name: Iri): Goal => entailment(subClassOf(namedClass(name), NOTHING), setting);
  const causesIn = (axioms: readonly Statement[]): Iri[] => {
    const classes = new Set(
      axioms.flatMap((one) => namesUsedIn(one, (name, kind) => kind === 'class' && !builtInKind(name))),
    );
    const smaller = [...classes]
      .filter((name) => follows(isEmpty(name), axioms))
      .map((name) => ({ name, needs: minimise(axioms, (some) => follows(isEmpty(name), some)) }))
      .filter(({ needs }) => needs.length < axioms.length);
    const isBelow = (a: readonly Statement[], b: readonly Statement[]): boolean =>
      a.length < b.length && a.every((axiom) => b.includes(axiom));
    return smaller.filter(({ needs }) => !smaller.some((other) => isBelow(other.needs, needs))).map(({ name }) => name);
  };
  const limit = candidateAxioms(ontology, isEmpty(iri), []).length > MANY_AXIOMS ? 1 : JUSTIFICATIONS_FOR_CAUSES;
  const causes = justify(ontology, isEmpty(iri), [], limit, false).found.map(({ axioms }) => causesIn(axioms));
  return { root: causes.some(({ length }) => length === 0), causes: [...new Set(causes.flat())].sort() };
}
