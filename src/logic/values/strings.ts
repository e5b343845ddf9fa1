import { type Literal, RDF_LANG_STRING } from '../terms.ts';
import { literalsOf, type Reader } from './reader.ts';

/** Each datatype lies within the one before it. */
export const STRING_TYPES = ['string', 'normalizedString', 'token', 'NMTOKEN', 'Name', 'NCName', 'language'] as const;
export type StringType = (typeof STRING_TYPES)[number];

const EXPECTED: Readonly<Record<StringType, string>> = {
  string: 'text',
  normalizedString: 'text without tabs and line breaks',
  token: 'text without tabs, line breaks, double spaces and spaces at its ends',
  NMTOKEN: 'only the characters of an XML name',
  Name: 'an XML name',
  NCName: 'an XML name without a colon',
  language: 'a language tag, such as fr or en-GB',
};

// NameStartChar and NameChar of XML 1.0, fifth edition.
const NAME_START =
  String.raw`:A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F` +
  String.raw`\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}`;
const STARTS_AS_NAME = new RegExp(`^[${NAME_START}]`, 'u');
const NOT_IN_NAME = new RegExp(String.raw`[^\u0300-\u036F\u203F\u2040\xB7.0-9\-${NAME_START}]`, 'u');
const LANGUAGE_TAG = /^[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*$/;

export const isLanguageTag = (text: string): boolean => LANGUAGE_TAG.test(text);

export function narrowestStringType(text: string): StringType {
  if (text === '' || NOT_IN_NAME.test(text)) {
    if (/[\t\n\r]/.test(text)) return 'string';
    return text.startsWith(' ') || text.endsWith(' ') || text.includes('  ') ? 'normalizedString' : 'token';
  }
  if (!STARTS_AS_NAME.test(text)) return 'NMTOKEN';
  if (text.includes(':')) return 'Name';
  return LANGUAGE_TAG.test(text) ? 'language' : 'NCName';
}

export const plainString = literalsOf('string');

export const stringReader =
  (type: StringType): Reader =>
  (lexical) =>
    STRING_TYPES.indexOf(narrowestStringType(lexical)) >= STRING_TYPES.indexOf(type)
      ? plainString(lexical)
      : `expected ${EXPECTED[type]}`;

export function taggedString(value: string, language: string): Literal | string {
  if (!LANGUAGE_TAG.test(language)) return `expected ${EXPECTED.language}`;
  return { kind: 'literal', value, datatype: RDF_LANG_STRING, language: language.toLowerCase() };
}

export const readPlainLiteral: Reader = (lexical) => {
  const at = lexical.lastIndexOf('@');
  if (at < 0) return 'expected text, then @, then a language tag or nothing';
  const text = lexical.slice(0, at);
  return at === lexical.length - 1 ? plainString(text) : taggedString(text, lexical.slice(at + 1));
};
