// The classes of characters that XML Schema names.

/** Both ends are included. */
export type Span = readonly [first: number, last: number];

/** Code points, and Unicode categories in the form `\p{L}` or `\P{L}`. */
export interface Members {
  readonly spans: readonly Span[];
  readonly categories: readonly string[];
}

export interface CharacterClass extends Members {
  readonly kind: 'class';
  readonly isNegated: boolean;
  readonly without?: CharacterClass | undefined;
}

const LAST = 0x10ffff;

const spansOf = (text: string): Span[] =>
  text.split(' ').map((span) => {
    const [first, last = first] = span.split('-').map((digits) => Number.parseInt(digits, 16));
    return [first!, last!];
  });

function complement(spans: readonly Span[]): Span[] {
  const sorted = spans.toSorted(([a], [b]) => a - b);
  return [...sorted, [LAST + 1] as const]
    .map(([first], at): Span => [(sorted[at - 1]?.[1] ?? -1) + 1, first - 1])
    .filter(([first, last]) => first <= last);
}

const NAME_START =
  '3A 41-5A 5F 61-7A C0-D6 D8-F6 F8-2FF 370-37D 37F-1FFF 200C-200D 2070-218F 2C00-2FEF 3001-D7FF F900-FDCF FDF0-FFFD 10000-EFFFF';

const LISTED: Readonly<Record<string, string>> = {
  s: '9-A D 20',
  i: NAME_START,
  c: `${NAME_START} 2D-2E 30-39 B7 300-36F 203F-2040`,
};

const BY_CATEGORY: Readonly<Record<string, string>> = { d: 'Nd', w: 'L M N S', W: 'P Z C' };

const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

/** Those of Unicode 3.1, which XML Schema 1.0 lists, and the later names of three of them. */
const BLOCKS = `BasicLatin=0-7F Latin-1Supplement=80-FF LatinExtended-A=100-17F LatinExtended-B=180-24F IPAExtensions=250-2AF
  SpacingModifierLetters=2B0-2FF CombiningDiacriticalMarks=300-36F Greek=370-3FF GreekandCoptic=370-3FF Cyrillic=400-4FF
  Armenian=530-58F Hebrew=590-5FF Arabic=600-6FF Syriac=700-74F Thaana=780-7BF Devanagari=900-97F Bengali=980-9FF
  Gurmukhi=A00-A7F Gujarati=A80-AFF Oriya=B00-B7F Tamil=B80-BFF Telugu=C00-C7F Kannada=C80-CFF Malayalam=D00-D7F
  Sinhala=D80-DFF Thai=E00-E7F Lao=E80-EFF Tibetan=F00-FFF Myanmar=1000-109F Georgian=10A0-10FF HangulJamo=1100-11FF
  Ethiopic=1200-137F Cherokee=13A0-13FF UnifiedCanadianAboriginalSyllabics=1400-167F Ogham=1680-169F Runic=16A0-16FF
  Khmer=1780-17FF Mongolian=1800-18AF LatinExtendedAdditional=1E00-1EFF GreekExtended=1F00-1FFF
  GeneralPunctuation=2000-206F SuperscriptsandSubscripts=2070-209F CurrencySymbols=20A0-20CF
  CombiningMarksforSymbols=20D0-20FF CombiningDiacriticalMarksforSymbols=20D0-20FF LetterlikeSymbols=2100-214F
  NumberForms=2150-218F Arrows=2190-21FF MathematicalOperators=2200-22FF MiscellaneousTechnical=2300-23FF
  ControlPictures=2400-243F OpticalCharacterRecognition=2440-245F EnclosedAlphanumerics=2460-24FF BoxDrawing=2500-257F
  BlockElements=2580-259F GeometricShapes=25A0-25FF MiscellaneousSymbols=2600-26FF Dingbats=2700-27BF
  BraillePatterns=2800-28FF CJKRadicalsSupplement=2E80-2EFF KangxiRadicals=2F00-2FDF
  IdeographicDescriptionCharacters=2FF0-2FFF CJKSymbolsandPunctuation=3000-303F Hiragana=3040-309F Katakana=30A0-30FF
  Bopomofo=3100-312F HangulCompatibilityJamo=3130-318F Kanbun=3190-319F BopomofoExtended=31A0-31BF
  EnclosedCJKLettersandMonths=3200-32FF CJKCompatibility=3300-33FF CJKUnifiedIdeographsExtensionA=3400-4DBF
  CJKUnifiedIdeographs=4E00-9FFF YiSyllables=A000-A48F YiRadicals=A490-A4CF HangulSyllables=AC00-D7AF
  PrivateUse=E000-F8FF PrivateUseArea=E000-F8FF CJKCompatibilityIdeographs=F900-FAFF AlphabeticPresentationForms=FB00-FB4F
  ArabicPresentationForms-A=FB50-FDFF CombiningHalfMarks=FE20-FE2F CJKCompatibilityForms=FE30-FE4F
  SmallFormVariants=FE50-FE6F ArabicPresentationForms-B=FE70-FEFF HalfwidthandFullwidthForms=FF00-FFEF Specials=FFF0-FFFF
  OldItalic=10300-1032F Gothic=10330-1034F Deseret=10400-1044F ByzantineMusicalSymbols=1D000-1D0FF
  MusicalSymbols=1D100-1D1FF MathematicalAlphanumericSymbols=1D400-1D7FF CJKUnifiedIdeographsExtensionB=20000-2A6DF
  CJKCompatibilityIdeographsSupplement=2F800-2FA1F Tags=E0000-E007F`;

function listed(text: string | undefined, isComplement: boolean): Members | undefined {
  if (text === undefined) return undefined;
  return { spans: isComplement ? complement(spansOf(text)) : spansOf(text), categories: [] };
}

/** Of an escape such as `\d`, by its letter. */
export function escapedClass(letter: string): Members | undefined {
  if (letter === 'D') return namedClass('Nd', true);
  const categories = BY_CATEGORY[letter]?.split(' ').map((name) => `\\p{${name}}`);
  return categories ? { spans: [], categories } : listed(LISTED[letter.toLowerCase()], letter < 'a');
}

/** Of `\p{name}`, or of `\P{name}`. */
export function namedClass(name: string, isComplement: boolean): Members | undefined {
  if (CATEGORY.test(name)) return { spans: [], categories: [`\\${isComplement ? 'P' : 'p'}{${name}}`] };
  const blocks = BLOCKS.split(/\s+/).map((block) => block.split('='));
  return listed(blocks.find(([block]) => `Is${block}` === name)?.[1], isComplement);
}

/** Without what is subtracted. `escape` starts the dialect's way to write a code point. */
export function bracketed({ spans, categories, isNegated }: CharacterClass, escape: '\\u' | '\\x'): string {
  const written = spans.map((span) => span.map((point) => `${escape}{${point.toString(16)}}`).join('-'));
  return `[${isNegated ? '^' : ''}${written.join('')}${categories.join('')}]`;
}

/** The flag `i` leaves categories alone. */
export const foldsCase = ({ spans }: CharacterClass, ignoresCase: boolean): boolean => ignoresCase && spans.length > 0;

const inJavaScript = (one: CharacterClass): string =>
  (one.without ? `(?!${inJavaScript(one.without)})` : '') + bracketed(one, '\\u');

/** Tests one character. */
export const testerOf = (one: CharacterClass, ignoresCase: boolean): RegExp =>
  new RegExp(inJavaScript(one), foldsCase(one, ignoresCase) ? 'iu' : 'u');

/** Asks JavaScript about each code point, which takes some tens of milliseconds. */
export function spansIn(one: CharacterClass, ignoresCase: boolean): Span[] {
  const tester = testerOf(one, ignoresCase);
  const spans: [number, number][] = [];
  for (const [first, last] of one.isNegated || one.categories.length > 0 || ignoresCase ? [[0, LAST]] : one.spans)
    for (let point = first; point <= last; point++) {
      if (!tester.test(String.fromCodePoint(point))) continue;
      if (spans.at(-1)?.[1] === point - 1) spans.at(-1)![1] = point;
      else spans.push([point, point]);
    }
  return spans;
}
