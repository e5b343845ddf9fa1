import { type Concept, type DataRange, type Facet, isThing, type Role } from '../../logic/concepts.ts';
import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { type Iri, type Literal, type Term, XSD, XSD_STRING } from '../../logic/terms.ts';
import { builtInKind } from '../../logic/uses.ts';
import type { Names } from '../common/document.ts';
import { quote } from './cursor.ts';
import { isBlankLabel, isNumber } from './lexer.ts';
import { printName } from './names.ts';
import { isTooDeep, tooDeep } from './nesting.ts';
import { numberType } from './reader.ts';
import { CLASS_KEYWORDS, FACETS, INFIX_WORDS, invert, OPENING_WORDS } from './vocabulary.ts';

const KEYWORD_OF_CLASS = invert(CLASS_KEYWORDS);
const KEYWORD_OF_FACET = invert(FACETS);

/** JSON's escapes are among Turtle's. The three line breaks that JSON leaves as they are would split a line on screen. */
export const printString = (text: string): string =>
  JSON.stringify(text).replace(
    /[\u0085\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function printValue({ value, datatype, language }: Literal, names: Names): string {
  if (language !== undefined) return `${printString(value)}@${language}`;
  if (datatype === XSD_STRING) return printString(value);
  const isBoolean = datatype === `${XSD}boolean` && (value === 'true' || value === 'false');
  if (isBoolean || (isNumber(value) && numberType(value) === datatype)) return value;
  return `${printString(value)}^^${printName(datatype, names)}`;
}

export function printTerm(term: Term, names: Names): string {
  if (term.kind === 'iri') return printName(term.value, names);
  if (term.kind === 'literal') return printValue(term, names);
  if (isBlankLabel(term.value)) return `_:${term.value}`;
  throw invalidInput(`The blank node label ${quote(term.value)} is not valid in Turtle.`);
}

/** The name of a class, a property or a datatype. */
export function printEntity(iri: Iri, names: Names): string {
  const name = printName(iri, names);
  return OPENING_WORDS.has(name) ? `:${name}` : name;
}

/** A name for a place where no bare name may stand. */
export function printMarked(iri: Iri, names: Names): string {
  const name = printName(iri, names);
  return name.includes(':') ? name : `:${name}`;
}

export const printRole = ({ iri, inverse }: Role, names: Names): string =>
  (inverse ? 'inverse ' : '') + printEntity(iri, names);

export const printClass = (iri: Iri, names: Names): string => KEYWORD_OF_CLASS.get(iri) ?? printEntity(iri, names);

/** Operands around an operator, or after it in brackets if there are too few for that. */
export const printJoined = (word: string, operands: readonly string[]): string =>
  operands.length > 1 ? operands.join(` ${word} `) : `${word}[${operands.join('')}]`;

const unlessInfix = (name: string): string => (INFIX_WORDS.has(name) ? `:${name}` : name);

function datatype(iri: Iri, names: Names): string {
  const name = unlessInfix(printEntity(iri, names));
  return builtInKind(iri) === 'datatype' ? name : `datatype ${name}`;
}

const facet = ({ facet: iri, value }: Facet, names: Names): string =>
  `${KEYWORD_OF_FACET.get(iri) ?? printMarked(iri, names)} ${printValue(value, names)}`;

function rangeOperand(operand: DataRange, names: Names): string {
  const text = range(operand, names);
  return 'operands' in operand && operand.operands.length > 1 ? `(${text})` : text;
}

function range(node: DataRange, names: Names): string {
  switch (node.kind) {
    case 'datatype':
      return datatype(node.iri, names);
    case 'facets':
      return `${datatype(node.datatype, names)}[${node.facets.map((each) => facet(each, names)).join(', ')}]`;
    case 'dataOneOf':
      if (node.values.length === 0) return 'datatype {}';
      return `{${node.values.map((value) => printValue(value, names)).join(', ')}}`;
    case 'dataNot':
      return `not ${rangeOperand(node.operand, names)}`;
    case 'dataAnd':
    case 'dataOr': {
      const operands = node.operands.map((operand) => rangeOperand(operand, names));
      const text = printJoined(node.kind === 'dataAnd' ? 'and' : 'or', operands);
      return operands.length > 1 ? text : `datatype ${text}`;
    }
  }
}

function grouped(node: Concept, names: Names): string {
  const text = concept(node, names);
  return node.kind === 'class' || node.kind === 'oneOf' ? text : `(${text})`;
}

function concept(node: Concept, names: Names): string {
  switch (node.kind) {
    case 'class':
      return builtInKind(node.iri) === 'datatype'
        ? `class ${printMarked(node.iri, names)}`
        : printClass(node.iri, names);
    case 'and':
    case 'or':
      return printJoined(
        node.kind,
        node.operands.map((operand) => ('operands' in operand ? grouped : concept)(operand, names)),
      );
    case 'not':
      return `not ${grouped(node.operand, names)}`;
    case 'some':
    case 'only':
      return `${printRole(node.role, names)} ${node.kind} ${grouped(node.filler, names)}`;
    case 'cardinality': {
      const filler = isThing(node.filler) ? '' : ` ${unlessInfix(grouped(node.filler, names))}`;
      return `${printRole(node.role, names)} ${node.bound} ${node.count}${filler}`;
    }
    case 'self':
      return `${printRole(node.role, names)} Self`;
    case 'hasValue':
      return `${printRole(node.role, names)} value ${printTerm(node.value, names)}`;
    case 'oneOf':
      return `{${node.individuals.map((individual) => printTerm(individual, names)).join(', ')}}`;
    case 'dataSome':
    case 'dataOnly': {
      const word = node.kind === 'dataSome' ? 'some' : 'only';
      return `${printEntity(node.property, names)} ${word} ${rangeOperand(node.range, names)}`;
    }
    case 'dataCardinality':
      return `${printEntity(node.property, names)} ${node.bound} ${node.count} ${rangeOperand(node.range, names)}`;
  }
}

/** Text that the parser would refuse must never be stored. */
function checked<T extends Concept | DataRange>(node: T): T {
  if (isTooDeep(node)) throw new OntoliteError('LIMIT_EXCEEDED', tooDeep());
  return node;
}

export const printConcept = (node: Concept, names: Names): string => concept(checked(node), names);
export const printRange = (node: DataRange, names: Names): string => range(checked(node), names);

/** A class expression as it stands before its argument. */
export function printPredicate(node: Concept, names: Names): string {
  return node.kind === 'class' ? printClass(node.iri, names) : `(${printConcept(node, names)})`;
}
