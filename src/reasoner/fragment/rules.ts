// Brings a rule into the form that the materializer takes, or says why it cannot.
import { BUILT_INS, type Mode, modeOf } from '../../logic/built-ins/built-ins.ts';
import { type Concept, namedClass, NOTHING, THING } from '../../logic/concepts.ts';
import { conceptKey } from '../../logic/identity.ts';
import { incomplete, type Incompleteness } from '../../logic/incompleteness.ts';
import type { QueryTerm } from '../../logic/queries.ts';
import { argumentsOf, type Rule, type RuleAtom, variablesIn } from '../../logic/rules.ts';
import { named, OWL_TOP_OBJECT_PROPERTY } from '../../logic/terms.ts';
import type { KindOf } from '../../logic/uses.ts';
import { type Definitions, valuesIn } from '../../logic/values/sets/ranges.ts';
import { expanded } from './data-ranges.ts';
import { DATA_RANGE, isTopProperty, TOP_PROPERTY } from './horn.ts';

const UNSAFE = incomplete('UNSAFE_RULE', 'connected');
const ANNOTATION = incomplete('ANNOTATION_PROPERTY', 'connected');

/** A built-in that gives values to variables that nothing before it does. */
export interface Binding {
  readonly mode: Mode;
  readonly gives: ReadonlySet<string>;
}

const isStored = ({ kind }: RuleAtom): boolean => kind === 'classAtom' || kind === 'propertyAtom';

/** How each built-in is used. It is fixed, so that a rule makes the same values whichever fact comes last. */
export function bindingsOf({ body }: Rule): Map<RuleAtom, Binding> {
  const known = new Set(variablesIn(body.filter(isStored)));
  const bindings = new Map<RuleAtom, Binding>();
  for (let before = -1; before < bindings.size;) {
    before = bindings.size;
    for (const atom of body) {
      if (atom.kind !== 'builtIn' || bindings.has(atom)) continue;
      const isKnown = atom.terms.map((term) => term.kind !== 'variable' || known.has(term.name));
      const mode = modeOf(BUILT_INS.get(atom.iri)!, isKnown);
      if (!mode) continue;
      bindings.set(atom, { mode, gives: new Set(variablesIn([atom])).difference(known) });
      for (const name of variablesIn([atom])) known.add(name);
    }
  }
  return bindings;
}

function faultOf(rule: Rule, kindOf: KindOf, definitions: Definitions): Incompleteness | undefined {
  for (const atom of [...rule.body, ...rule.head]) {
    const isConclusion = rule.head.includes(atom);
    if (atom.kind === 'builtIn') {
      const { least = Infinity, most = 0, takes } = BUILT_INS.get(atom.iri) ?? {};
      const constants = atom.terms.map((term) => (term.kind === 'literal' ? term : undefined));
      const fits = constants.length >= least && constants.length <= most && (takes?.(constants) ?? true);
      if (!fits || isConclusion)
        return {
          code: 'BUILT_IN',
          scope: 'connected',
          detail: atom.iri,
        };
    } else if (atom.kind === 'rangeAtom' && !valuesIn(atom.range, definitions)) return DATA_RANGE;
    else if (atom.kind === 'propertyAtom' && kindOf(atom.property) === 'annotationProperty') return ANNOTATION;
    else if (atom.kind === 'propertyAtom' && isTopProperty(atom.property)) return TOP_PROPERTY;
  }
  const bindings = bindingsOf(rule);
  const known = new Set(variablesIn(rule.body.filter((atom) => isStored(atom) || bindings.has(atom))));
  return variablesIn([...rule.body, ...rule.head]).every((name) => known.has(name)) ? undefined : UNSAFE;
}

const member = (concept: Concept, term: QueryTerm): RuleAtom => ({ kind: 'classAtom', concept, term });

/** The rules that say the same, each with one atom in its head that is about a class, a property or sameness. */
function singleHeaded({ body, head }: Rule): Rule[] {
  const individuals = body.flatMap((atom) => (isStored(atom) ? argumentsOf(atom)[0]! : []));
  const denied = (...more: RuleAtom[]): Rule => ({
    kind: 'rule',
    body: [...body, ...more],
    head: [member(NOTHING, individuals[0] ?? named('urn:ontolite:anything'))],
  });
  if (head.length === 0) return [denied()];
  return head.map((atom) => {
    if (atom.kind === 'different') return denied({ ...atom, kind: 'same' });
    if (atom.kind === 'rangeAtom') return denied({ ...atom, range: { kind: 'dataNot', operand: atom.range } });
    return { kind: 'rule', body, head: [atom] };
  });
}

/** `inclusions` tie a name to each class expression, which stands in its place in `rules`. */
export function splitRule(
  given: Rule,
  kindOf: KindOf,
  definitions: Definitions,
): { rules: Rule[]; inclusions: [sub: Concept, sup: Concept][] } | Incompleteness {
  const anyPair = (atom: RuleAtom): boolean =>
    atom.kind === 'propertyAtom' && atom.property === OWL_TOP_OBJECT_PROPERTY;
  const stored = new Set(variablesIn(given.body.filter((atom) => isStored(atom) && !anyPair(atom))));
  const body = given.body.flatMap((atom) => {
    if (atom.kind !== 'same' && atom.kind !== 'different' && !anyPair(atom)) return [atom];
    const free = argumentsOf(atom).filter((term) => term.kind === 'variable' && !stored.has(term.name));
    return [...free.map((term) => member(THING, term)), ...(anyPair(atom) ? [] : [atom])];
  });
  const rule: Rule = { ...given, body };
  const fault = faultOf(rule, kindOf, definitions);
  if (fault) return fault;

  const inclusions: [Concept, Concept][] = [];
  const plain = (atom: RuleAtom, isConclusion: boolean): RuleAtom => {
    if (atom.kind === 'rangeAtom') return { ...atom, range: expanded(atom.range, definitions) };
    if (atom.kind !== 'classAtom' || atom.concept.kind === 'class') return atom;
    const name = namedClass(conceptKey(atom.concept));
    inclusions.push(isConclusion ? [name, atom.concept] : [atom.concept, name]);
    return { ...atom, concept: name };
  };
  const rules = singleHeaded({
    kind: 'rule',
    body: rule.body.map((atom) => plain(atom, false)),
    head: rule.head.map((atom) => plain(atom, true)),
  });
  return { rules, inclusions };
}
