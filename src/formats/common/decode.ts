import { OntoliteError } from '../../logic/errors.ts';
import { exceeded, limits } from '../../logic/limits.ts';
import { ChunkDecoder, type DecodeOptions, Lines } from './encodings.ts';

export type DocumentSource = string | Uint8Array | AsyncIterable<Uint8Array>;

const CHUNK_SIZE = 65_536;
/** Enough for a signature or an XML declaration. */
const HEAD_SIZE = 256;
const GZIP = '\x1f\x8b';

const UNPACK = 'Unpack it, and import what it holds.';

/* oxlint-disable no-control-regex */
const REFUSED: readonly (readonly [signature: RegExp, problem: string])[] = [
  [
    /^PK\x03\x04[^]{26}mimetype.*?opendocument\.spreadsheet/s,
    'an OpenDocument spreadsheet. Save it as .xlsx or as CSV.',
  ],
  // Excel puts an encrypted workbook in its old container.
  [/^\xd0\xcf\x11\xe0/, 'an old Office file, such as .xls, or an encrypted one. Save it as .xlsx, without a password.'],
  [/^PK\x03\x04/, `a zip archive. ${UNPACK}`],
  [/^7z\xbc\xaf/, `a 7z archive. ${UNPACK}`],
  [/^\x1f\x8b/, `compressed twice. ${UNPACK}`],
  [/^\xfd7zXZ/, `compressed with xz. ${UNPACK}`],
  [/^\x28\xb5\x2f\xfd/, `compressed with Zstandard. ${UNPACK}`],
  [/^BZh91AY&SY/, `compressed with bzip2. ${UNPACK}`],
];
/* oxlint-enable no-control-regex */

/** The first chunks, until they are `enough`, and the whole stream again. Closing that closes the source. */
export async function peek<T>(
  source: AsyncGenerator<T>,
  enough: (head: readonly T[]) => boolean,
): Promise<[head: readonly T[], all: AsyncGenerator<T>]> {
  const head: T[] = [];
  while (!enough(head)) {
    const next = await source.next();
    if (next.done) break;
    head.push(next.value);
  }
  async function* all(): AsyncGenerator<T> {
    try {
      yield* head;
      yield* source;
    } finally {
      await source.return(undefined);
    }
  }
  return [head, all()];
}

async function* inChunks(source: Uint8Array | AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const bytes of source instanceof Uint8Array ? [source] : source) {
    // A copy, since a source may fill the same buffer again.
    for (let at = 0; at < bytes.length; at += CHUNK_SIZE) yield new Uint8Array(bytes.subarray(at, at + CHUNK_SIZE));
  }
}

/** The first bytes, one character each. */
async function peekBytes(source: AsyncGenerator<Uint8Array>): Promise<[string, AsyncGenerator<Uint8Array>]> {
  const start = (chunks: readonly Uint8Array[]): string =>
    chunks.map((chunk) => String.fromCharCode(...chunk.subarray(0, HEAD_SIZE))).join('');
  const [head, all] = await peek(source, (chunks) => start(chunks).length >= HEAD_SIZE);
  return [start(head), all];
}

async function* gunzip(source: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const writer = writable.getWriter();
  let sourceFailure: { readonly error: unknown } | undefined;
  // Each write is awaited: piping would queue thousands of chunks in Node.
  async function feed(): Promise<void> {
    for (;;) {
      const next = await source.next().catch((error: unknown) => void (sourceFailure = { error }));
      if (!next) return writer.abort();
      if (next.done) return writer.close();
      await writer.write(next.value as Uint8Array<ArrayBuffer>);
    }
  }
  // A failure to write shows on the reading side.
  feed().catch(() => undefined);
  try {
    yield* inChunks(readable);
  } catch (cause) {
    if (sourceFailure) throw sourceFailure.error;
    const message = 'The gzip file is cut short, damaged, or several files joined. Download or compress it again.';
    throw new OntoliteError('SYNTAX_ERROR', message, {}, { cause });
  }
}

async function* withinLimit(unpacked: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of unpacked) {
    if ((size += chunk.length) > limits.unpackedBytes)
      throw exceeded('unpackedBytes', (most) => `A gzip file may unpack to ${most} bytes. Use "ontolite import".`);
    yield chunk;
  }
}

/** A file with gzip taken off. `head` is its first bytes, one character each. */
export interface Unpacked {
  readonly head: string;
  readonly bytes: AsyncGenerator<Uint8Array>;
}

/** Closes the source when `read` ends, fails or is abandoned. */
export async function* unpacking<T>(
  source: Exclude<DocumentSource, string>,
  read: (file: Unpacked) => AsyncGenerator<T>,
): AsyncGenerator<T> {
  const chunks = inChunks(source);
  try {
    let [head, bytes] = await peekBytes(chunks);
    if (head.startsWith(GZIP)) [head, bytes] = await peekBytes(withinLimit(gunzip(bytes)));
    yield* read({ head, bytes });
  } finally {
    await chunks.return(undefined);
  }
}

export async function* decodeBytes({ head, bytes }: Unpacked, options: DecodeOptions): AsyncGenerator<string> {
  const refusal = REFUSED.find(([signature]) => signature.test(head))?.[1];
  if (refusal) throw new OntoliteError('UNSUPPORTED', `The file is ${refusal}`);
  const decoder = new ChunkDecoder(head, options);
  for await (const chunk of bytes) yield decoder.decode(chunk);
  yield decoder.decode();
}

async function* decodeString(text: string, { keepsReturns }: DecodeOptions): AsyncGenerator<string> {
  const lines = new Lines(keepsReturns);
  for (let at = 0; at < text.length;) {
    const end = at + CHUNK_SIZE + ((text.codePointAt(at + CHUNK_SIZE - 1) ?? 0) > 0xffff ? 1 : 0);
    yield lines.add(text.slice(at, end), end >= text.length);
    at = end;
  }
}

/** The text of a document, in chunks of whole characters, with LF for every line ending. */
export const decode = (source: DocumentSource, options: DecodeOptions): AsyncGenerator<string> =>
  typeof source === 'string' ? decodeString(source, options) : unpacking(source, (file) => decodeBytes(file, options));
