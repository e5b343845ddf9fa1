// Writes the tree-shaped parts of a query as class expressions (Horrocks and Tessaris, 2000).
import { connectedGroups } from '../logic/collections.ts';
import { and, ANY_VALUE, type Concept, namedClass, or, role, some, THING } from '../logic/concepts.ts';
import { classFact, type Statement, subClassOf } from '../logic/statements.ts';
import {
  type Individual,
  isReserved,
  isValue,
  OWL_THING,
  OWL_TOP_OBJECT_PROPERTY,
  termFromKey,
} from '../logic/terms.ts';
import type { KindOf } from '../logic/uses.ts';
import { existentialsOf, type FlatAtom, type FlatQuery, isVariable, type Slot, slotsOf } from './flatten.ts';

/** Stands for the second end of a tree. No statement can have it, since it is no IRI. */
export const OTHER_END = '(other end)';

/** Holds of its first end, while its second is the only instance of `OTHER_END`. Without ends, it holds of anything. */
export interface Tree {
  readonly ends: readonly Slot[];
  readonly concept: Concept;
}

/** A query with some of its atoms replaced by trees. */
export interface RolledUp {
  readonly rest: FlatQuery;
  readonly trees: readonly Tree[];
}

/** A class atom may have any expression in place of its name. */
export type TreeAtom = FlatAtom & { readonly concept?: Concept };

const nominal = (slot: Slot): Concept => ({ kind: 'oneOf', individuals: [termFromKey(slot) as Individual] });

/** The atoms as a class of the first end. Undefined if they have a cycle among the other variables, or join on a value. */
function conceptOf(atoms: readonly FlatAtom[], [root, other]: readonly Slot[], kindOf: KindOf): Concept | undefined {
  const left = new Set(atoms);
  const seen = new Set<Slot>();
  let isTree = atoms.every(({ iri }) => iri === OWL_THING || !isReserved(iri));
  // A name may stand in the tree any number of times.
  const isName = (slot: Slot): boolean => !isVariable(slot) || slot === other;
  const asName = (slot: Slot): Concept => (slot === other ? namedClass(OTHER_END) : nominal(slot));
  const across = (atom: TreeAtom, from: Slot): Concept => {
    const { iri, subject, object, concept, range = ANY_VALUE } = atom;
    if (object === undefined) return concept ?? namedClass(iri);
    if (isValue(object)) return { kind: 'hasValue', role: role(iri), value: termFromKey(object) };
    if (kindOf(iri) === 'dataProperty') {
      const isFree =
        object !== root && !isName(object) && atoms.every((one) => one === atom || !slotsOf(one).includes(object));
      isTree &&= isFree;
      return { kind: 'dataSome', property: iri, range };
    }
    if (subject === object) return { kind: 'self', role: role(iri) };
    const to = subject === from ? object : subject;
    return some(role(iri, subject !== from), at(to));
  };
  const at = (slot: Slot): Concept => {
    isTree &&= !isValue(slot) && (isName(slot) || !seen.has(slot));
    seen.add(slot);
    const parts = isName(slot) ? [asName(slot)] : [];
    for (const atom of left) if (slotsOf(atom).includes(slot) && left.delete(atom)) parts.push(across(atom, slot));
    return and(parts);
  };
  const parts = root === undefined ? [] : [at(root)];
  for (const atom of left) parts.push(some(role(OWL_TOP_OBJECT_PROPERTY), at(atom.subject)));
  // The second end has to be met, even if no atom has it.
  if (other !== undefined && !seen.has(other)) return undefined;
  return isTree ? and(parts) : undefined;
}

/** Undefined if the atoms are no tree between these variables. */
export function treeOf(atoms: readonly TreeAtom[], variables: readonly Slot[], kindOf: KindOf): Tree | undefined {
  const constant = atoms.flatMap(slotsOf).find((slot) => !isVariable(slot) && !isValue(slot));
  const ends = variables.length === 0 && constant ? [constant] : variables;
  const isOfValue = atoms.some(({ iri, object }) => kindOf(iri) === 'dataProperty' && ends.includes(object!));
  const concept = ends.length > 2 || isOfValue ? undefined : conceptOf(atoms, ends, kindOf);
  return concept && { ends, concept };
}

/** What it says, if none of its ends is a variable. */
export const statementOf = ({ ends: [end], concept }: Tree): Statement =>
  end ? classFact(concept, termFromKey(end) as Individual) : subClassOf(THING, concept);

/** Each part that existential variables hold together becomes a tree if it `matters`. Undefined if one is no tree. */
export function rollUp(
  query: FlatQuery,
  kindOf: KindOf,
  matters: (atoms: readonly FlatAtom[]) => boolean,
): RolledUp | undefined {
  const existentials = new Set(existentialsOf(query));
  const inner = (atom: FlatAtom): Slot[] => slotsOf(atom).filter((slot) => existentials.has(slot));
  const parts = connectedGroups(
    query.atoms.filter((atom) => inner(atom).length > 0),
    inner,
  ).filter(matters);
  const trees = parts.map((atoms) => {
    const variables = new Set(atoms.flatMap(slotsOf).filter((slot) => isVariable(slot) && !existentials.has(slot)));
    return treeOf(atoms, [...variables], kindOf);
  });
  if (!trees.every((tree) => tree !== undefined)) return undefined;
  const rolled = new Set(parts.flat());
  return { rest: { ...query, atoms: query.atoms.filter((atom) => !rolled.has(atom)) }, trees };
}

/** The whole union as one tree, since an answer may match another rule in each case. Undefined if it has no such form. */
export function rollUpUnion(queries: readonly FlatQuery[], kindOf: KindOf): RolledUp | undefined {
  const [first] = queries;
  const shapeOf = ({ head }: FlatQuery): string =>
    JSON.stringify(head.map((slot) => (isVariable(slot) ? head.indexOf(slot) : slot)));
  if (queries.some((query) => query.comparisons.length > 0 || shapeOf(query) !== shapeOf(first!))) return undefined;
  const trees = queries.map(({ head, atoms }) => treeOf(atoms, [...new Set(head.filter(isVariable))], kindOf));
  if (!trees.every((tree) => tree !== undefined)) return undefined;
  const { ends } = trees[0]!;
  const isShared = first!.head.some(isVariable) || trees.every((tree) => tree.ends[0] === ends[0]);
  const concepts = trees.map((tree) =>
    isShared || tree.ends.length === 0 ? tree.concept : some(role(OWL_TOP_OBJECT_PROPERTY), tree.concept),
  );
  return { rest: { ...first!, atoms: [] }, trees: [{ ends: isShared ? ends : [], concept: or(concepts) }] };
}
