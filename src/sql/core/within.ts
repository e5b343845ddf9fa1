// `ValueSet.has` in SQL, for a term of the dictionary whose region is known.
import { OntoliteError } from '../../logic/errors.ts';
import { compareFractions, exactLiteral, type Fraction } from '../../logic/values/fractions.ts';
import { orderOf } from '../../logic/values/literals.ts';
import { numeralRank } from '../../logic/values/ranks.ts';
import { determinize } from '../../logic/values/sets/automata.ts';
import { isNumberRegion } from '../../logic/values/sets/facets.ts';
import { isZoneTest } from '../../logic/values/sets/lines.ts';
import { cellsOf, type Cut, type Outcome, type Stretch } from '../../logic/values/sets/shapes.ts';
import { lengthsIn } from '../../logic/values/sets/tally.ts';
import { BINARY_REGIONS, TEXT_REGIONS } from '../../logic/values/sets/texts.ts';
import { isFitting, type Portion } from '../../logic/values/sets/value-set.ts';
import type { Within } from '../../rewriting/algebra.ts';
import { chain, type Parameters, TERMS } from './statement.ts';

const LEXICAL = `substr(a.key, instr(substr(a.key, 2), '"') + 2)`;

const LENGTHS: Readonly<Record<string, string>> = {
  hexBinary: `length(${LEXICAL}) / 2`,
  base64Binary: `length(rtrim(${LEXICAL}, '=')) * 3 / 4`,
};

const hasLength = (region: string): boolean => TEXT_REGIONS.includes(region) || BINARY_REGIONS.includes(region);

const rankAt = (at: Fraction): string =>
  at.denominator === 0n ? numeralRank(at.numerator > 0n ? 'INF' : '-INF') : orderOf(exactLiteral(at))!.rank;

const pastCut = (cut: Cut, parameters: Parameters): string =>
  `a.rank ${cut.isAfter ? '>' : '>='} ${parameters.text(rankAt(cut.at))}`;

const beforeCut = (cut: Cut, parameters: Parameters): string =>
  `a.rank ${cut.isAfter ? '<=' : '<'} ${parameters.text(rankAt(cut.at))}`;

function inStretch(region: string, stretch: Stretch, parameters: Parameters): string[] {
  const [from, to] = stretch;
  if (!from && !to) return [];
  if (hasLength(region)) {
    const [shortest, longest] = lengthsIn(stretch).map((length) => Math.min(length, 2 ** 31));
    return [`${LENGTHS[region] ?? `length(${LEXICAL})`} BETWEEN ${shortest} AND ${longest}`];
  }
  // NaN has no rank, and lies past every cut.
  if (!to) return [`coalesce(${pastCut(from!, parameters)}, 1)`];
  return [`coalesce(${[...(from ? [pastCut(from, parameters)] : []), beforeCut(to, parameters)].join(' AND ')}, 0)`];
}

const DIGITS = 6;

/** libSQL's REGEXP differs from one build to the next, so the query runs the automaton itself, a character a row. */
function matching(outcomes: readonly Outcome[], parameters: Parameters): string[] {
  const patterns = outcomes.flatMap(([test, is]) => (test.kind === 'pattern' ? [[test.regex, is] as const] : []));
  if (patterns.length === 0) return [];
  const automaton = determinize(patterns);
  if (!automaton)
    throw new OntoliteError(
      'LIMIT_EXCEEDED',
      'The pattern is too intricate for a query. Define a class by it instead.',
    );
  const { runs, next, accepts } = automaton;
  if (next.length === 0) return ['0'];
  const table = next.flatMap((row) => row.map((to) => String(to).padStart(DIGITS))).join('');
  const letter = `CASE ${runs.map(({ last, letter }) => `WHEN point <= ${last} THEN ${letter}`).join(' ')} END`;
  const cell = `${DIGITS} * (state * ${next[0]!.length} + ${letter}) + 1`;
  const accepting = accepts.flatMap((isAccepting, state) => (isAccepting ? state : []));
  // A row has a character and where it starts, in bytes: those are reached at once, and characters only by counting.
  const start = `instr(substr(CAST(a.key AS BLOB), 2), x'22') + 2`;
  const after = 'at + 1 + (point > 127) + (point > 2047) + (point > 65535)';
  const reading = (at: string): string => `${at}, unicode(CAST(substr(CAST(a.key AS BLOB), ${at}, 4) AS TEXT))`;
  return [
    `EXISTS (WITH RECURSIVE run(state, at, point) AS (
      SELECT 0, ${reading(start)}
      UNION ALL SELECT CAST(substr(CAST(${parameters.text(table)} AS BLOB), ${cell}, ${DIGITS}) AS INTEGER),
        ${reading(after)}
      FROM run WHERE state >= 0 AND point NOTNULL)
    SELECT 1 FROM run WHERE point ISNULL AND state IN (${accepting.join(', ')}))`,
  ];
}

function passing([test, isPassed]: Outcome, parameters: Parameters): string[] {
  const is = (condition: string): string[] => [`${isPassed ? '' : 'NOT '}(${condition})`];
  if (isZoneTest(test)) return is(`a.key GLOB '*Z' OR a.key GLOB '*[-+]??:??'`);
  return test.kind === 'language' ? is(`instr(a.family || '-', ${parameters.text(`@${test.range}-`)}) = 1`) : [];
}

/** Whether the term with the id is among the values. */
export function isWithin({ region, portion }: Within, id: string, parameters: Parameters): string {
  const cells = cellsOf(portion.shape).map(({ outcomes, stretch }) =>
    chain('AND', [
      ...inStretch(region, stretch, parameters),
      ...outcomes.flatMap((outcome) => passing(outcome, parameters)),
      ...matching(
        outcomes.filter(([test]) => !isZoneTest(test)),
        parameters,
      ),
    ]),
  );
  const exceptions = [...portion.exceptions.keys()];
  const isException = `(a.key IN (SELECT value FROM json_each(${parameters.json(exceptions)})))`;
  const condition = `(${chain('OR', cells)})${exceptions.length > 0 ? ` != ${isException}` : ''}`;
  return `EXISTS (SELECT 1 FROM ${TERMS} a WHERE a.id = ${id} AND ${condition})`;
}

/** The ranks that all the values lie between, if they have ranks and at least one such bound. */
export function extentOf({ region, portion }: Within): Stretch | undefined {
  const stretches = cellsOf(portion.shape).map(({ stretch }) => stretch);
  if (hasLength(region) || stretches.length === 0 || addsValues(portion)) return undefined;
  const outermost = (cuts: readonly (Cut | undefined)[], isAfter: boolean): Cut | undefined => {
    const places = cuts.flatMap((cut) => cut?.at ?? []).sort(compareFractions);
    return places.length === cuts.length ? { at: places.at(isAfter ? -1 : 0)!, isAfter } : undefined;
  };
  const [from, to] = [false, true].map((isEnd) =>
    outermost(
      stretches.map((ends) => ends[Number(isEnd)]),
      isEnd,
    ),
  );
  const mayHaveNaN = !to && (region === 'double' || region === 'float');
  return (from ?? to) && !mayHaveNaN ? [from, to] : undefined;
}

const addsValues = (portion: Portion): boolean =>
  portion.exceptions.values().some((value) => !isFitting(portion, value));

/** Selects the ids of the terms in that extent, through the index of ranks. */
export function termsInExtent(within: Within, kb: number, parameters: Parameters): string {
  const [from, to] = extentOf(within)!;
  const family = isNumberRegion(within.region) ? 'number' : within.region.replace('dateTimeStamp', 'dateTime');
  const bounds = [...(from ? [pastCut(from, parameters)] : []), ...(to ? [beforeCut(to, parameters)] : [])];
  return `SELECT a.id FROM ${TERMS} a WHERE a.kb = ${kb} AND a.family = ${parameters.text(family)} AND ${bounds.join(' AND ')}`;
}
