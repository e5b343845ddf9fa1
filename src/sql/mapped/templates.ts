// IRI templates, kept symbolic: two are compared piece by piece, on the columns themselves.
import type { NaturalType } from '../../theory/natural-types.ts';
import { escape, escaped, isUnreserved, lexicalOf, type Scope, unescaped } from './scalars.ts';

/** A value inside an IRI. */
export interface Part {
  readonly sql: string;
  /** `escaped` is text that stands in the IRI as it is. */
  readonly type: 'integer' | 'string' | 'date' | 'escaped';
  /** The table's column, if it is nothing more. It may have an index, and gives its affinity to what it is compared with. */
  readonly column?: string;
}

/** What lies between two delimiters. A value never holds a delimiter, since that would be escaped. */
export interface Segment {
  readonly before: string;
  readonly part: Part | undefined;
  readonly after: string;
}

export interface Template {
  /** One fewer than the segments. */
  readonly delimiters: string;
  readonly segments: readonly Segment[];
}

export interface Column {
  readonly name: string;
  readonly sql: string;
  readonly type: NaturalType;
}

const partOf = ({ name, sql, type }: Column): Part =>
  type === 'integer' || type === 'string' || type === 'date'
    ? { sql, type, column: name }
    : { sql: lexicalOf(sql, type), type: 'string' };

export const textOf = ({ sql, type }: Part): string => (type === 'escaped' ? sql : `CAST(${sql} AS TEXT)`);

function escapedPart(part: Part): string {
  if (part.type === 'escaped') return part.sql;
  return part.type === 'integer'
    ? `iif(typeof(${part.sql}) = 'integer', ${part.sql}, ${escaped(textOf(part))})`
    : escaped(textOf(part));
}

export function templateOf(scope: Scope, texts: readonly string[], columns: readonly Column[]): Template {
  let delimiters = '';
  const pieces: (string | Part)[][] = [['']];
  texts.forEach((text, at) => {
    for (const character of text) {
      const current = pieces.at(-1)!;
      if (character === '%' || isUnreserved(character))
        current[current.length - 1] = (current.at(-1) as string) + character;
      else {
        delimiters += character;
        pieces.push(['']);
      }
    }
    if (columns[at]) pieces.at(-1)!.push(partOf(columns[at]), '');
  });
  const segments = pieces.map((all): Segment => {
    const inner = all.slice(1, -1);
    if (inner.length === 0) return { before: all[0] as string, part: undefined, after: '' };
    // With no delimiter between them, different values can give the same text. So it is the text that is compared.
    const joined = (): string =>
      inner.map((one) => (typeof one === 'string' ? scope.parameters.text(one) : escapedPart(one))).join(' || ');
    return {
      before: all[0] as string,
      part: inner.length === 1 ? (inner[0] as Part) : { sql: `(${joined()})`, type: 'escaped' },
      after: all.at(-1) as string,
    };
  });
  return { delimiters, segments };
}

function concatenation({ parameters }: Scope, pieces: readonly (string | Part)[]): string {
  const merged: (string | Part)[] = [];
  for (const piece of pieces)
    if (typeof piece === 'string' && typeof merged.at(-1) === 'string') merged.push((merged.pop() as string) + piece);
    else merged.push(piece);
  const written = merged
    .filter((piece) => piece !== '')
    .map((piece) => (typeof piece === 'string' ? parameters.text(piece) : escapedPart(piece)));
  return `(${written.length > 1 ? written.join(' || ') : `'' || ${written[0] ?? "''"}`})`;
}

const piecesOf = ({ before, part, after }: Segment): (string | Part)[] => (part ? [before, part, after] : [before]);

export function iriOf(scope: Scope, { delimiters, segments }: Template): string {
  const between = Array.from(delimiters);
  return concatenation(
    scope,
    segments.flatMap((segment, at) => [...piecesOf(segment), between[at] ?? '']),
  );
}

/** Templates of one shape have their parts in the same places. */
export const shapeOf = ({ delimiters, segments }: Template): string =>
  JSON.stringify([
    delimiters,
    segments.map(({ before, part, after }) => [before, part && part.type === 'escaped', after]),
  ]);

function equalParts(a: Part, b: Part): string[] {
  if (a.sql === b.sql) return [];
  if (a.type === b.type) return [`${a.sql} = ${b.sql}${a.type === 'integer' ? '' : ' COLLATE BINARY'}`];
  // The first can use an index, but also takes '07' for 7.
  return [
    ...((a.column ?? b.column) === undefined ? [] : [`${a.sql} = ${b.sql}`]),
    `${textOf(a)} = ${textOf(b)} COLLATE BINARY`,
  ];
}

function equalsText(scope: Scope, part: Part, text: string): string[] {
  if (part.type === 'integer' && /^(0|-?[1-9]\d{0,17})$/.test(text))
    return [`${part.sql} = CAST(${scope.parameters.text(text)} AS INTEGER)`];
  return equalParts(part, { sql: scope.parameters.text(text), type: 'string' });
}

function meetText(scope: Scope, { before, part, after }: Segment, text: string): string[] | undefined {
  if (!part) return before === text ? [] : undefined;
  if (text.length < before.length + after.length || !text.startsWith(before) || !text.endsWith(after)) return undefined;
  const inner = text.slice(before.length, text.length - after.length);
  if (part.type === 'escaped') return [`${part.sql} = ${scope.parameters.text(inner)}`];
  try {
    const value = decodeURIComponent(inner);
    return escape(value) === inner && !value.includes('\0') ? equalsText(scope, part, value) : undefined;
  } catch {
    return undefined;
  }
}

function meetSegments(scope: Scope, a: Segment, b: Segment): string[] | undefined {
  if (!b.part) return meetText(scope, a, b.before);
  if (!a.part) return meetText(scope, b, a.before);
  if (a.before === b.before && a.after === b.after && (a.part.type === 'escaped') === (b.part.type === 'escaped'))
    return equalParts(a.part, b.part);
  const mayMeet =
    (a.before.startsWith(b.before) || b.before.startsWith(a.before)) &&
    (a.after.endsWith(b.after) || b.after.endsWith(a.after));
  return mayMeet ? [`${concatenation(scope, piecesOf(a))} = ${concatenation(scope, piecesOf(b))}`] : undefined;
}

/** The conditions under which both give the same IRI. Undefined if they never do. */
export function meetTemplates(scope: Scope, a: Template, b: Template): string[] | undefined {
  if (a.delimiters !== b.delimiters) return undefined;
  const conditions: string[] = [];
  for (const [at, segment] of a.segments.entries()) {
    const more = meetSegments(scope, segment, b.segments[at]!);
    if (!more) return undefined;
    conditions.push(...more);
  }
  return conditions;
}

/** A condition on the first column that holds at least where the IRI is among `keys`, and that an index can serve. */
export function mayBeAmong({ parameters }: Scope, { delimiters, segments }: Template, keys: string): string[] {
  const at = segments.findIndex(({ part }) => part);
  const { part, before, after } = segments[at] ?? {};
  if (part?.column === undefined) return [];
  const between = Array.from(delimiters);
  const start =
    segments
      .slice(0, at)
      .map((segment, index) => segment.before + between[index]!)
      .join('') + before!;
  const [prefix, end] = [parameters.text(start), parameters.text(between[at] ?? ' ')];
  const rest = `SELECT substr(key, length(${prefix}) + 1) || ${end} AS rest FROM (${keys}) WHERE substr(key, 1, length(${prefix})) = ${prefix}`;
  const value = `SELECT substr(rest, 1, instr(rest, ${end}) - 1 - ${Array.from(after!).length}) AS piece FROM (${rest})`;
  return [`${part.sql} IN (SELECT ${unescaped('piece')} FROM (${value}))`];
}
