const LETTERS = /[À-ÖØ-öø-ÿŒœ]/g;
const RUN = /[^\0-\x7f]+/g; // oxlint-disable-line no-control-regex
const MAX_RUN = 5;
/** Left out are the signs that mostly come of reading another code page as this one, such as Š, ƒ, ¹ and ¤. */
const WESTERN = /^[À-ÿŒœ€„…‰‹›‘’“”•–—™\xa0¡¢£¥§©ª«\xad®°±²³´µ¶·º»¼½¾¿]+$/;
const INSIDE_A_WORD = /^[À-ÖØ-öø-ÿŒœ’´…–—\xa0\xad·°µ]+$/;
/** What a character of UTF-8 looks like in windows-1252. */
const FOLLOWER = '[^\\0-\\x7f\\xc0-\\xff]';
const UTF_8 = new RegExp(`[ÂÃÄÅ]${FOLLOWER}|[à-ï]${FOLLOWER}{2}|ð${FOLLOWER}{3}`);

function isWestern(before: string, run: string, after: string): boolean {
  const letters = run.match(LETTERS)?.length ?? 0;
  const [followsLetter, precedesLetter] = [/[a-z]/i.test(before), /[a-z]/i.test(after)];
  // "é »" with a no-break space is French, though it is also a character of UTF-8.
  if (run.length > MAX_RUN || !WESTERN.test(run) || UTF_8.test(run.replace('\xa0»', '»'))) return false;
  // Another script has whole words of such letters.
  if (letters > (followsLetter || precedesLetter ? 2 : 1)) return false;
  if (/[a-z]/.test(before) && /^[À-ÖØ-Þ]/.test(run)) return false;
  if (precedesLetter && /[³¼½¾]$/.test(run)) return false;
  return !(followsLetter && precedesLetter) || INSIDE_A_WORD.test(run);
}

/** Checks that text decoded as windows-1252 has only what Western text has: lone accented letters and punctuation. */
export class WesternCheck {
  /** The end of the chunk before, whose last run may go on. */
  #tail = '';

  /** Where in the chunk the text stops looking Western, or -1. */
  findFault(chunk: string, isLast: boolean): number {
    const text = this.#tail + chunk;
    let tail = text.slice(-1);
    for (const { 0: run, index } of text.matchAll(RUN)) {
      const [before = '', after = ''] = [text[index - 1], text[index + run.length]];
      if (after === '' && !isLast && run.length <= MAX_RUN) tail = before + run;
      else if (!isWestern(before, run, after)) return Math.max(index - this.#tail.length, 0);
    }
    this.#tail = tail;
    return -1;
  }
}
