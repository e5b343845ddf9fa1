import { expect, it } from 'vitest';
import { InMemoryKb } from '../../src/abox/in-memory-kb.ts';
import { parseStatement } from '../../src/formats/text/parse.ts';
import { printTerm } from '../../src/formats/text/print.ts';
import { termFromKey } from '../../src/logic/terms.ts';
import { Identities } from '../../src/reasoner/fragment/identities.ts';

const names = { base: 'urn:t:', prefixes: new Map() };

/** What `?r` can be. A value in single quotes is a date, a time or a duration. */
function results(body: string) {
  const typeOf = (text) =>
    text.includes('P') ? 'duration' : text.includes('T') ? 'dateTime' : /^\d\d:/.test(text) ? 'time' : 'date';
  const atoms = body
    .replace(/'(.*?)'/g, (_, text) => `"${text}"^^xsd:${typeOf(text)}`)
    .replace(/\b\w{3,}\(/g, 'swrlb:$&');
  const kindOf = () => undefined;
  const { graph } = InMemoryKb.of([parseStatement(`u(a, ?r) :- ${atoms}`, { names, kindOf })], {
    kindOf,
    identities: new Identities([]),
  });
  return [...graph.changes('added', ({ derived }) => derived === 'concluded')]
    .map(([, , key]) => printTerm(termFromKey(key), names).replace(/^"(.*)"\^\^xsd:(date|time|dur)\w*$/, "'$1'"))
    .join(' ');
}

// Most are the examples of XPath's Functions and Operators.
it.each([
  ['add(?r, 0.1, 0.2, 1)', '1.3'],
  ['add(?r, 1, 0.5e0)', '"1.5"^^xsd:double'],
  ['add(?r, "0.1"^^xsd:float, 0.2)', '"0.3"^^xsd:float'],
  ['add(?r, 1, "1")', ''],
  ['subtract(?r, 9007199254740993, 1)', '9007199254740992'],
  ['multiply(?r, "1/3"^^owl:rational, 2)', '"2/3"^^owl:rational'],
  ['divide(?r, 2, 3)', '0.666666666666666667'],
  ['divide(?r, 1, 0)', ''],
  ['divide(?r, -1e0, 0)', '"-INF"^^xsd:double'],
  ['integerDivide(?r, -3.5, 3)', '-1'],
  ['mod(?r, -4.5, 1.2)', '-0.9'],
  ['pow(?r, 2, -2)', '0.25'],
  ['pow(?r, 9, 0.5)', '"3"^^xsd:double'],
  ['round(?r, -2.5)', '-2'],
  ['roundHalfToEven(?r, 2.5)', '2'],
  ['roundHalfToEven(?r, 35612.25, -2)', '35600'],
  ['ceiling(?a, -10.5), floor(?b, -10.5), abs(?c, ?b), unaryMinus(?d, ?a), add(?r, ?c, ?d)', '21'],
  ['booleanNot(?r, true)', 'false'],
  ['add(3e0, 1, 2), equal(?r, 7)', '7'],
  ['add(4, 1, 2), equal(?r, 7)', ''],
  ['stringConcat(?r, "No. ", 5)', '"No. 5"'],
  ['substring(?r, "12345", 1.5, 2.6)', '"234"'],
  ['substring(?r, "😀2345", 0, 3), stringLength(2, ?r)', '"😀2"'],
  ['translate(?r, "--aaa--", "abc-", "ABC")', '"AAA"'],
  ['normalizeSpace(?a, " a  b "), upperCase(?r, ?a), containsIgnoreCase(?r, "a b")', '"A B"'],
  ['substringBefore(?a, "tattoo", "attoo"), substringAfter(?b, "tattoo", "tat"), stringConcat(?r, ?a, ?b)', '"ttoo"'],
  ['replace(?r, "abracadabra", "a(.)", "a$1$1"), matches(?r, "^ABB", "i")', '"abbraccaddabbra"'],
  ['tokenize(?r, "1, 15,24", ",\\\\s*")', '"1" "15" "24"'],
  ['equal(?r, "x"), matches(?r, "(")', ''],
  ['date(\'2024-02-29+01:00\', ?r, 2, _, "+01:00")', '2024'],
  ["dateTime('2024-02-29T23:30:01.5-01:00', _, 3, 1, 0, 30, ?r)", '1.5'],
  ['date(?r, 987, 2, 3)', "'0987-02-03'"],
  ['date(?r, 2023, 2, 29)', ''],
  ['time(?r, 9, 5, 1.25, "Z")', "'09:05:01.25Z'"],
  ["dayTimeDuration('-P3DT10H', ?d, ?h, 0, 0), add(?r, ?d, ?h)", '-13'],
  ['yearMonthDuration(?r, 1, 14)', "'P2Y2M'"],
  ["subtractDates(?r, '2000-10-30', '1999-11-28')", "'P337D'"],
  ["subtractTimes(?r, '11:12:00Z', '04:00:00-05:00')", "'PT2H12M'"],
  ["addYearMonthDurationToDate(?r, '2000-01-31', 'P1M')", "'2000-02-29'"],
  ["subtractDayTimeDurationFromDate(?r, '2000-10-30', 'P3DT1H15M')", "'2000-10-26'"],
  ["addDayTimeDurationToTime(?r, '23:12:00', 'P1DT3H15M')", "'02:27:00'"],
  ["addDayTimeDurationToDateTime(?r, '2000-10-30T11:12:00', 'P1M')", ''],
  ["subtractDateTimesYieldingYearMonthDuration(?r, '2026-03-14T00:00:00', '2000-03-15T00:00:00')", "'P25Y11M'"],
  ["multiplyYearMonthDuration(?r, 'P2Y11M', 2.3)", "'P6Y9M'"],
  ["divideDayTimeDuration(?r, 'P1DT2H30M10.5S', 1.5)", "'PT17H40M7S'"],
])('%s gives %s', (body, expected) => expect(results(body)).toBe(expected));

it('refuses a power too large to write', () => {
  expect(() => results('pow(?r, 7, 99999999999)')).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
});
