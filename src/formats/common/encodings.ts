import { OntoliteError } from '../../logic/errors.ts';
import { WesternCheck } from './western.ts';

export interface DecodeOptions {
  /** Any label that TextDecoder takes. It overrides what XML declares, but not a byte-order mark. */
  readonly encoding?: string | undefined;
  /** Whether a CR with no LF after it stays. */
  readonly keepsReturns?: boolean;
  readonly warn: (warning: string) => void;
}

type Decoder = InstanceType<typeof TextDecoder>;

const FIX = 'Save the file as UTF-8, or name its encoding in the option "encoding", such as windows-1251 or shift_jis.';
const MAX_CHARACTER_BYTES = 4;

function strictDecoder(encoding: string): Decoder {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  } catch {
    const message = `The encoding ${JSON.stringify(encoding.slice(0, 60))} is not supported. Save the file as UTF-8.`;
    throw new OntoliteError('UNSUPPORTED', message);
  }
}

/** Undefined if nothing says. `head` is the first bytes, one character each. */
function encodingOf(head: string, given: string | undefined): string | undefined {
  const chosen =
    given === undefined ? undefined : strictDecoder(given).encoding.replace(/^utf.*/, (name) => name.toUpperCase());
  if (head.startsWith('\xff\xfe\0\0') || head.startsWith('\0\0') || head.slice(1, 4) === '\0\0\0') return 'UTF-32';
  if (head.startsWith('\xff\xfe')) return 'UTF-16LE';
  if (head.startsWith('\xfe\xff')) return 'UTF-16BE';
  if (head.startsWith('\xef\xbb\xbf')) return 'UTF-8';
  // No document holds NUL, so a zero byte is half of a UTF-16 unit: mostly the upper half of an ASCII character.
  const zeros = Array.from(head.matchAll(/\0/g), ({ index }) => index);
  if (zeros.length > head.length / 16) {
    return zeros.filter((index) => index % 2 === 1).length * 2 > zeros.length ? 'UTF-16LE' : 'UTF-16BE';
  }
  const declared = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1];
  // A declaration that reads as ASCII is not in UTF-16. TextDecoder would take "ASCII" for windows-1252.
  return chosen ?? (declared && /^(utf-?(8|16)|(us-)?ascii$)/i.test(declared) ? 'UTF-8' : declared);
}

function firstNonAscii(bytes: Uint8Array): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  for (const last = bytes.length - 4; at <= last && (words.getInt32(at, true) & 0x80808080) === 0;) at += 4;
  for (; at < bytes.length; at++) if (bytes[at]! > 0x7f) return at;
  return -1;
}

/** Whether the bytes start with a character of UTF-8 that is not ASCII. */
const startsAsUtf8 = (bytes: Uint8Array): boolean =>
  new TextDecoder('UTF-8', { ignoreBOM: true }).decode(bytes.subarray(0, MAX_CHARACTER_BYTES))[0] !== '\uFFFD' ||
  (bytes[0] === 0xef && bytes[1] === 0xbf && bytes[2] === 0xbd);

/** Text in a code page is almost never valid UTF-8 too, while editors often keep a declaration when they convert. */
function readsAsUtf8(bytes: Uint8Array): boolean {
  try {
    return /\P{ASCII}/u.test(strictDecoder('UTF-8').decode(bytes, { stream: true }));
  } catch {
    return false;
  }
}

/** What can be decoded of a chunk that has a fault. It may begin inside a character. */
function textBeforeFault(bytes: Uint8Array, encoding: string, offset: number): string {
  let at = encoding.startsWith('UTF-16') ? offset % 2 : 0;
  if (encoding === 'UTF-8' && offset > 0) while (at < 3 && (bytes[at] ?? 0) >> 6 === 0b10) at++;
  const decoder = strictDecoder(encoding);
  let text = '';
  try {
    for (; at < bytes.length; at++) text += decoder.decode(bytes.subarray(at, at + 1), { stream: true });
  } catch {
    return text;
  }
  // The fault is in the character that the chunk before began.
  return '';
}

/** Turns CRLF and CR into LF across chunks, drops byte-order marks at the start, and counts lines. */
export class Lines {
  line = 1;
  #started = false;
  /** A CR at the end of a chunk waits for what follows it. */
  #held = '';
  readonly #ending: RegExp;

  constructor(keepsReturns = false) {
    this.#ending = keepsReturns ? /\r\n/g : /\r\n?/g;
  }

  add(chunk: string, isLast: boolean): string {
    let text = this.#started ? chunk : chunk.replace(/^\uFEFF+/, '');
    this.#started ||= text !== '';
    text = this.#held + text;
    this.#held = !isLast && text.endsWith('\r') ? '\r' : '';
    if (this.#held) text = text.slice(0, -1);
    if (text.includes('\r')) {
      text = text.replaceAll(this.#ending, '\n');
      this.line += text.split('\r').length - 1;
    }
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.line++;
    return text;
  }
}

/** Decodes a document's chunks in order. The first bytes that are not ASCII settle an encoding that is in doubt. */
export class ChunkDecoder {
  readonly #options: DecodeOptions;
  readonly #lines: Lines;
  readonly #isUnmarked: boolean;
  #encoding: string;
  #decoder: Decoder;
  readonly #whole = strictDecoder('UTF-8');
  #isAfterAscii = true;
  #isInDoubt: boolean;
  /** Too few bytes to settle the doubt. */
  #held = new Uint8Array();
  #offset = 0;
  /** The last characters decoded. */
  #context = '';
  /** Set while the encoding is a guess. */
  #western: WesternCheck | undefined;

  constructor(head: string, options: DecodeOptions) {
    const encoding = encodingOf(head, options.encoding);
    this.#options = options;
    this.#lines = new Lines(options.keepsReturns);
    this.#isUnmarked = encoding === undefined;
    this.#encoding = encoding ?? 'UTF-8';
    this.#decoder = strictDecoder(this.#encoding);
    this.#isInDoubt = !encoding?.startsWith('UTF-');
  }

  /** Without a chunk, ends the document. */
  decode(chunk?: Uint8Array): string {
    const isLast = chunk === undefined;
    const bytes = chunk && this.#held.length === 0 ? chunk : Uint8Array.from([...this.#held, ...(chunk ?? [])]);
    this.#held = new Uint8Array();
    const at = this.#isInDoubt ? firstNonAscii(bytes) : -1;
    if (at < 0) return this.#text(bytes, isLast);
    const ascii = this.#text(bytes.subarray(0, at), false);
    if (!isLast && bytes.length - at < MAX_CHARACTER_BYTES) {
      this.#held = bytes.slice(at);
      return ascii;
    }
    this.#settle(bytes.subarray(at));
    return ascii + this.#text(bytes.subarray(at), isLast);
  }

  #settle(bytes: Uint8Array): void {
    this.#isInDoubt = false;
    const { encoding, warn } = this.#options;
    if (this.#isUnmarked) {
      if (startsAsUtf8(bytes)) return;
      this.#decoder = strictDecoder((this.#encoding = 'windows-1252'));
      this.#western = new WesternCheck();
      this.#western.findFault(this.#context.slice(-1), false);
      warn(
        `Line ${this.#lines.line} is not UTF-8, so the file was read as windows-1252 (Western European). ` +
          'If its accented letters look wrong, name its encoding in the option "encoding".',
      );
    } else if (readsAsUtf8(bytes)) {
      if (encoding !== undefined)
        return warn(`The file was read as ${this.#encoding}, as asked, but looks like UTF-8.`);
      const message = `The XML declares the encoding ${this.#encoding}, but its bytes are UTF-8. Declare encoding="UTF-8".`;
      throw new OntoliteError('INVALID_INPUT', message, { line: 1 });
    }
  }

  #fault(textBefore: string, problem: string): OntoliteError {
    const before = (this.#context + this.#lines.add(textBefore, true))
      .split(/[\r\n]/)
      .at(-1)
      ?.slice(-30);
    const { line } = this.#lines;
    const place = `Line ${line}${before ? `, after ${JSON.stringify(before)},` : ''}`;
    return new OntoliteError('INVALID_INPUT', `${place} ${problem}`, { line });
  }

  /** In Node, a decoder that has never streamed is several times faster. */
  #decodeNext(bytes: Uint8Array): string {
    if (bytes.length === 0) return '';
    const wasWhole = this.#isAfterAscii;
    this.#isAfterAscii = bytes.at(-1)! <= 0x7f;
    if (this.#encoding === 'UTF-8' && wasWhole && this.#isAfterAscii) return this.#whole.decode(bytes);
    return this.#decoder.decode(bytes, { stream: true });
  }

  #text(bytes: Uint8Array, isLast: boolean): string {
    const encoding = this.#encoding;
    let text: string;
    try {
      text = this.#decodeNext(bytes);
    } catch {
      throw this.#fault(
        textBeforeFault(bytes, encoding, this.#offset),
        `has bytes that are not valid ${encoding}. ${FIX}`,
      );
    }
    try {
      if (isLast) text += this.#decoder.decode();
    } catch {
      throw this.#fault(text, `ends inside a ${encoding} character. The file is cut short, or in another encoding.`);
    }
    const at = this.#western?.findFault(text, isLast) ?? -1;
    if (at >= 0)
      throw this.#fault(
        text.slice(0, at),
        `has bytes that leave the file's encoding in doubt: it is not all UTF-8, nor Western text. ${FIX}`,
      );
    this.#offset += bytes.length;
    text = this.#lines.add(text, isLast);
    this.#context = text.length < 30 ? (this.#context + text).slice(-30) : text.slice(-30);
    return text;
  }
}
