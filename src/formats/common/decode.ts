import { OntoliteError } from '../../logic/errors.ts';
import { exceeded, limits } from '../../logic/limits.ts';
import { ChunkDecoder, type DecodeOptions, Lines } from './encodings.ts';

export type DocumentSource = string | Uint8Array | AsyncIterable<Uint8Array>;

const CHUNK_SIZE = 65_536;
/** Enough for a signature or an XML declaration. */
const HEAD_SIZE = 256;
const GZIP = '\x1f\x8b';

const CONTAINERS: readonly (readonly [signature: string, name: string])[] = [
  ['PK\x03\x04', 'a zip archive'],
  ['7z\xbc\xaf', 'a 7z archive'],
  ['\xfd7zXZ', 'compressed with xz'],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard'],
  ['BZh91AY&SY', 'compressed with bzip2'],
];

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

async function* decodeBytes(source: AsyncGenerator<Uint8Array>, options: DecodeOptions): AsyncGenerator<string> {
  try {
    let [head, chunks] = await peekBytes(source);
    if (head.startsWith(GZIP)) [head, chunks] = await peekBytes(withinLimit(gunzip(chunks)));
    const container = head.startsWith(GZIP)
      ? 'compressed twice'
      : CONTAINERS.find(([signature]) => head.startsWith(signature))?.[1];
    if (container) {
      throw new OntoliteError('UNSUPPORTED', `The file is ${container}. Unpack it, and import what it holds.`);
    }
    const decoder = new ChunkDecoder(head, options);
    for await (const bytes of chunks) yield decoder.decode(bytes);
    yield decoder.decode();
  } finally {
    await source.return(undefined);
  }
}

async function* decodeString(text: string): AsyncGenerator<string> {
  const lines = new Lines();
  for (let at = 0; at < text.length;) {
    const end = at + CHUNK_SIZE + ((text.codePointAt(at + CHUNK_SIZE - 1) ?? 0) > 0xffff ? 1 : 0);
    yield lines.add(text.slice(at, end));
    at = end;
  }
}

/** The text of a document, in chunks of whole characters, with LF for every line ending. */
export const decode = (source: DocumentSource, options: DecodeOptions): AsyncGenerator<string> =>
  typeof source === 'string' ? decodeString(source) : decodeBytes(inChunks(source), options);
