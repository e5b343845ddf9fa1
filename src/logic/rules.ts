// SWRL rules. They are DL-safe: a variable stands only for an individual or a value that the statements have.
import { connectedGroups } from './collections.ts';
import type { DataRange, Role } from './concepts.ts';
import { type Atom, type Operator, type QueryTerm, variable } from './queries.ts';
import { type Iri, OWL } from './terms.ts';

export type RuleAtom =
  | Atom
  | { readonly kind: 'rangeAtom'; readonly range: DataRange; readonly term: QueryTerm }
  | { readonly kind: 'builtIn'; readonly iri: Iri; readonly terms: readonly QueryTerm[] }
  | { readonly kind: 'same' | 'different'; readonly terms: readonly QueryTerm[] };

/** An empty body always holds, and an empty head never does. */
export interface Rule {
  readonly kind: 'rule';
  readonly body: readonly RuleAtom[];
  readonly head: readonly RuleAtom[];
}

export const SWRLB = 'http://www.w3.org/2003/11/swrlb#';

/** The namespaces of SWRL's own built-ins and of Protégé's, for the syntaxes that do not mark a built-in. */
export const isBuiltIn = (iri: Iri): boolean =>
  iri.startsWith(SWRLB) || /^http:\/\/sq?wrl\.stanford\.edu\/ontologies\/built-ins\//.test(iri);

export const COMPARISONS: Readonly<Record<Operator, Iri>> = {
  '=': `${SWRLB}equal`,
  '!=': `${SWRLB}notEqual`,
  '<': `${SWRLB}lessThan`,
  '<=': `${SWRLB}lessThanOrEqual`,
  '>': `${SWRLB}greaterThan`,
  '>=': `${SWRLB}greaterThanOrEqual`,
};

export function argumentsOf(atom: RuleAtom): readonly QueryTerm[] {
  if (atom.kind === 'propertyAtom') return [atom.subject, atom.object];
  return 'term' in atom ? [atom.term] : atom.terms;
}

export const variablesIn = (atoms: readonly RuleAtom[]): string[] =>
  atoms.flatMap(argumentsOf).flatMap((term) => (term.kind === 'variable' ? term.name : []));

export function withTerms(rule: Rule, replace: (term: QueryTerm) => QueryTerm): Rule {
  const replaced = (atom: RuleAtom): RuleAtom => {
    if (atom.kind === 'propertyAtom') return { ...atom, subject: replace(atom.subject), object: replace(atom.object) };
    return 'term' in atom ? { ...atom, term: replace(atom.term) } : { ...atom, terms: atom.terms.map(replace) };
  };
  return { kind: 'rule', body: rule.body.map(replaced), head: rule.head.map(replaced) };
}

/** Its variables get the names that `nameOf` gives, in the order in which they first stand. */
export function renamed(rule: Rule, nameOf: (name: string, taken: ReadonlySet<string>) => string): Rule {
  const [names, taken] = [new Map<string, string>(), new Set<string>()];
  for (const name of new Set(variablesIn([...rule.body, ...rule.head]))) {
    names.set(name, nameOf(name, taken));
    taken.add(names.get(name)!);
  }
  return withTerms(rule, (term) => (term.kind === 'variable' ? variable(names.get(term.name)!) : term));
}

/** OWL's syntaxes name a variable by an IRI. Its last part serves, where that is a word of its own. */
export const withShortVariables = (rule: Rule): Rule =>
  renamed(rule, (iri, taken) => {
    let name = /[\p{L}\p{N}_][\p{L}\p{N}_-]{0,99}$/u.exec(iri.slice(-100))?.[0] ?? 'v';
    while (taken.has(name)) name += '_';
    return name;
  });

/** Whether the rule itself shows that the term is an individual, or that it is a value. */
export function sortOf(term: QueryTerm, { body, head }: Rule): 'individual' | 'value' | undefined {
  if (term.kind !== 'variable') return term.kind === 'literal' ? 'value' : 'individual';
  const is = (other: QueryTerm): boolean => other.kind === 'variable' && other.name === term.name;
  const atoms = [...body, ...head].filter((atom) => argumentsOf(atom).some(is));
  if (atoms.some((atom) => atom.kind === 'classAtom' || (atom.kind === 'propertyAtom' && is(atom.subject))))
    return 'individual';
  // Equality is also written as a built-in between individuals.
  const computes = (atom: RuleAtom): boolean =>
    atom.kind === 'builtIn' &&
    atom.iri.startsWith(SWRLB) &&
    (![COMPARISONS['='], COMPARISONS['!=']].includes(atom.iri) || atom.terms.some(({ kind }) => kind === 'literal'));
  return atoms.some((atom) => atom.kind === 'rangeAtom' || computes(atom)) ? 'value' : undefined;
}

export const IDENTITIES = { same: `${OWL}sameAs`, different: `${OWL}differentFrom` } as const;

export function propertyAtom({ iri, inverse }: Role, from: QueryTerm, to: QueryTerm): RuleAtom {
  const kind = (['same', 'different'] as const).find((one) => IDENTITIES[one] === iri);
  if (kind) return { kind, terms: [from, to] };
  return { kind: 'propertyAtom', property: iri, subject: inverse ? to : from, object: inverse ? from : to };
}

/** As Protégé names it. Those that a parser makes up start with `#`, and no written name has a dot. */
export const variableIri = (name: string): Iri => `urn:swrl:var#${name.replace(/^#/, '.v')}`;

/** OWL's syntaxes have one kind of atom for such a property, and another for one between individuals. */
export function holdsValues(
  { property, object }: Extract<RuleAtom, { kind: 'propertyAtom' }>,
  rule: Rule,
  kindOf: (iri: Iri) => string | undefined,
): boolean {
  const sort = sortOf(object, rule);
  return sort ? sort === 'value' : kindOf(property) === 'dataProperty';
}

/** Whether its body may ask if two individuals differ. */
export const mayTestDifference = (rule: Rule): boolean =>
  rule.body.some(
    (atom) =>
      atom.kind === 'different' ||
      (atom.kind === 'builtIn' &&
        atom.iri === COMPARISONS['!='] &&
        atom.terms.every((term) => sortOf(term, rule) !== 'value')),
  );

/** The properties between which it passes objects on, where it does not show whether those are individuals or values. */
export function sharingObjects(rule: Rule): Iri[][] {
  const isOpen = (atom: RuleAtom): boolean =>
    atom.kind === 'propertyAtom'
      ? !sortOf(atom.object, rule)
      : atom.kind === 'builtIn' && atom.iri === COMPARISONS['='];
  const groups = connectedGroups([...rule.body, ...rule.head].filter(isOpen), (atom) =>
    variablesIn([atom]).slice(atom.kind === 'propertyAtom' ? -1 : 0),
  );
  return groups
    .filter((atoms) => atoms.some((atom) => rule.head.includes(atom)))
    .map((atoms) => atoms.flatMap((atom) => (atom.kind === 'propertyAtom' ? atom.property : [])));
}
