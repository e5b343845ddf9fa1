import { type Literal, XSD } from '../../terms.ts';
import { dateTypeOf, instantOf, momentOf } from '../dates.ts';
import { spanOf } from '../durations.ts';
import { type Fraction, isExact, isFloating, parseNumeral, whole } from '../fractions.ts';

/** It lies beyond infinity, so that no bound takes it in. */
const NOT_A_NUMBER: Fraction = { numerator: 2n, denominator: 0n };

/** What facets bound: a number itself, the first instant of a date, and the length of a duration, a text or bytes. */
export function measureOf(literal: Literal): Fraction {
  const { value, datatype } = literal;
  if (isExact(literal) || isFloating(literal)) return value === 'NaN' ? NOT_A_NUMBER : parseNumeral(value);
  const type = dateTypeOf(literal);
  if (type) return instantOf(momentOf(type, value));
  if (datatype === `${XSD}duration`) {
    const { months, seconds } = spanOf(value);
    return months === 0n ? seconds : whole(months);
  }
  if (datatype === `${XSD}hexBinary`) return whole(value.length / 2);
  if (datatype === `${XSD}base64Binary`) return whole(Math.floor((value.replaceAll('=', '').length * 3) / 4));
  return whole(value.length - (value.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0));
}
