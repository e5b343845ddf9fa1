// A rule as an axiom: `Heavy(?p) :- Parcel(?p), weight(?p, ?n), ?n > 20`.
import { role } from '../../logic/concepts.ts';
import type { Operator, QueryTerm } from '../../logic/queries.ts';
import {
  COMPARISONS,
  IDENTITIES,
  isBuiltIn,
  propertyAtom,
  renamed,
  type Rule,
  type RuleAtom,
  sortOf,
  SWRLB,
  variablesIn,
} from '../../logic/rules.ts';
import type { Names } from '../common/document.ts';
import { endsStatement } from './cursor.ts';
import { isWord } from './lexer.ts';
import { namespaceOf, NO_NAMES } from './names.ts';
import { atComparison, classArgument, readAtom, termReader } from './parse-atoms.ts';
import { atRange, readRange } from './parse-ranges.ts';
import { printEntity, printMarked, printPredicate, printRange, printTerm } from './print-expressions.ts';
import { isName, type Reader } from './reader.ts';

const IDENTITY_OPERATORS = { same: '=', different: '!=' } as const;

/** Whether `:-` stands on this line, and outside brackets, where `<-5` is a bound. */
function atRule(reader: Reader): boolean {
  for (let ahead = 0, depth = 0; ; ahead++) {
    const token = reader.peek(ahead);
    if (token.type !== 'symbol') {
      if (endsStatement(token)) return false;
    } else if (token.text === '[' || token.text === ']') depth += token.text === '[' ? 1 : -1;
    else if (token.text === ':-' && depth === 0) return true;
  }
}

function readRuleAtom(reader: Reader, term: () => QueryTerm): RuleAtom {
  if (atComparison(reader)) {
    const [left, operator] = [term(), reader.takeOperator()];
    if (!operator) throw reader.expected('one of = != < <= > >=');
    return { kind: 'builtIn', iri: COMPARISONS[operator], terms: [left, term()] };
  }
  const isMarked = reader.at('builtin') && isName(reader.peek(1)) && reader.at('(', 2) && reader.take('builtin');
  if (isMarked || (isBuiltIn(reader.iriOf(reader.peek()) ?? '') && reader.at('(', 1))) {
    const iri = reader.name('a built-in');
    reader.next();
    return { kind: 'builtIn', iri, terms: reader.listUntil(')', term) };
  }
  if (atRange(reader)) return { kind: 'rangeAtom', range: readRange(reader), term: classArgument(reader, term) };
  const atom = readAtom(reader, term);
  return atom.kind === 'propertyAtom' ? propertyAtom(role(atom.property), atom.subject, atom.object) : atom;
}

const isAboutIndividuals = (terms: readonly QueryTerm[], rule: Rule): boolean =>
  terms.some((term) => sortOf(term, rule) === 'individual') && terms.every((term) => term.kind !== 'literal');

export function optionalRule(reader: Reader): Rule | undefined {
  if (!atRule(reader)) return undefined;
  const term = termReader(reader);
  const head = reader.list(1, () => readRuleAtom(reader, term));
  reader.expect(':-', '"," or ":-"');
  const rule: Rule = { kind: 'rule', head, body: reader.list(1, () => readRuleAtom(reader, term)) };
  // Between individuals, `=` and `!=` are sameAs and differentFrom.
  const settled = (atom: RuleAtom): RuleAtom => {
    if (atom.kind !== 'builtIn' || atom.terms.length !== 2 || !isAboutIndividuals(atom.terms, rule)) return atom;
    const kind = (['same', 'different'] as const).find((one) => COMPARISONS[IDENTITY_OPERATORS[one]] === atom.iri);
    return kind ? { kind, terms: atom.terms } : atom;
  };
  return { kind: 'rule', body: rule.body.map(settled), head: rule.head.map(settled) };
}

export function printSwrl(given: Rule, names: Names): string {
  const all = variablesIn([...given.body, ...given.head]);
  const rule = renamed(given, (name, taken) => {
    if (isWord(name) || all.indexOf(name) === all.lastIndexOf(name)) return name;
    let fresh = `v${taken.size}`;
    while (all.includes(fresh)) fresh += '_';
    return fresh;
  });
  const term = (each: QueryTerm): string => {
    if (each.kind !== 'variable') return printTerm(each, names);
    return isWord(each.name) ? `?${each.name}` : '_';
  };
  const applied = (name: string, terms: readonly QueryTerm[]): string => `${name}(${terms.map(term).join(', ')})`;
  // An operator is taken for one only after a variable.
  const infix = (operator: Operator | undefined, [left, right, third]: readonly QueryTerm[]): string | undefined =>
    operator && left?.kind === 'variable' && isWord(left.name) && right && !third
      ? `${term(left)} ${operator} ${term(right)}`
      : undefined;
  const print = (atom: RuleAtom): string => {
    switch (atom.kind) {
      case 'classAtom':
        return applied(printPredicate(atom.concept, names), [atom.term]);
      case 'propertyAtom':
        return applied(printEntity(atom.property, names), [atom.subject, atom.object]);
      case 'rangeAtom': {
        const range = printRange(atom.range, names);
        return applied(/^\w+:/.test(range) && !('operands' in atom.range) ? range : `(${range})`, [atom.term]);
      }
      case 'builtIn': {
        const { iri, terms } = atom;
        const operator = (Object.keys(COMPARISONS) as Operator[]).find((one) => COMPARISONS[one] === iri);
        const local = names !== NO_NAMES && namespaceOf('swrlb', names) === SWRLB && iri.slice(SWRLB.length);
        const name = local && iri.startsWith(SWRLB) && isWord(local) ? `swrlb:${local}` : printMarked(iri, names);
        return infix(operator, terms) ?? applied(isBuiltIn(iri) ? name : `builtin ${name}`, terms);
      }
      default: {
        const operator = isAboutIndividuals(atom.terms, rule) && !rule.head.includes(atom);
        const short = infix(operator ? IDENTITY_OPERATORS[atom.kind] : undefined, atom.terms);
        return short ?? applied(printEntity(IDENTITIES[atom.kind], names), atom.terms);
      }
    }
  };
  return [rule.head, rule.body].map((atoms) => atoms.map(print).join(', ') || '[]').join(' :- ');
}
