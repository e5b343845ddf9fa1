import { SaxesParser } from '@rubensworks/saxes';
// This build has no worker script or WebAssembly, and inflates through the runtime.
import { configure, type FileEntry, Uint8ArrayReader, ZipReader } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { OntoliteError } from '../../logic/errors.ts';
import { exceeded, limits } from '../../logic/limits.ts';
import { decode } from '../common/decode.ts';

// With a bounded pool, one request to a Worker would wait for a promise of another.
configure({ maxWorkers: Number.MAX_SAFE_INTEGER });

/** Names come without their prefixes, since producers and the strict form of the standard differ in namespaces. */
export interface XmlListener {
  open(name: string, attributes: Readonly<Record<string, string | undefined>>): void;
  close?(name: string): void;
  text?(text: string): void;
}

export const damaged = (problem: string, cause?: unknown): OntoliteError =>
  new OntoliteError(
    'SYNTAX_ERROR',
    `The workbook is damaged or cut short: ${problem}. Download or save it again.`,
    {},
    { cause },
  );

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The names of parts ignore case, and some producers write them as Windows paths. */
const keyOf = (path: string): string => path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();

/** The zip file that holds a workbook's parts. Each part is streamed, and checked against its size and checksum. */
export class Archive {
  readonly #entries: ReadonlyMap<string, FileEntry>;
  readonly #opened = new Set<FileEntry>();
  #unpacked = 0;

  private constructor(entries: readonly FileEntry[]) {
    this.#entries = new Map(entries.map((entry) => [keyOf(entry.filename), entry]));
  }

  /** The list of parts is at the end of the file, so the packed bytes are held whole. */
  static async open(chunks: AsyncIterable<Uint8Array>): Promise<Archive> {
    const blob = new Blob((await Array.fromAsync(chunks)) as Uint8Array<ArrayBuffer>[]);
    const reader = new ZipReader(new Uint8ArrayReader(new Uint8Array(await blob.arrayBuffer())), {
      checkCrc32: true,
      useWebWorkers: false,
    });
    const entries = await reader.getEntries().catch((cause: unknown) => {
      throw damaged('its list of parts cannot be read', cause);
    });
    if (entries.some(({ encrypted }) => encrypted))
      throw new OntoliteError('UNSUPPORTED', 'The file is encrypted. Save it without a password.');
    return new Archive(entries.filter((entry) => !entry.directory));
  }

  has(path: string): boolean {
    return this.#entries.has(keyOf(path));
  }

  async *text(path: string): AsyncGenerator<string> {
    const entry = this.#entries.get(keyOf(path));
    if (!entry) throw damaged(`it lacks the part ${path}`);
    if (!this.#opened.has(entry)) this.#unpacked += entry.uncompressedSize;
    this.#opened.add(entry);
    if (this.#unpacked > limits.unpackedBytes)
      throw exceeded('unpackedBytes', (most) => `A workbook may unpack to ${most} bytes. Use "ontolite import".`);
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
    // A failure before the first byte leaves the stream open.
    entry.getData(writable).catch((error: unknown) => writable.abort(error).catch(() => undefined));
    try {
      yield* decode(readable, { encoding: 'utf-8', warn: () => undefined });
    } catch (cause) {
      throw damaged(`the part ${path} cannot be unpacked`, cause);
    }
  }

  /** Yields after each chunk, so that the caller can take what the listener has gathered. */
  async *stream(path: string, listener: XmlListener): AsyncGenerator<void> {
    const sax = new SaxesParser();
    sax.on('error', (cause) => {
      throw damaged(`the part ${path} is not well-formed XML`, cause);
    });
    sax.on('opentag', ({ name, attributes }) => listener.open(localName(name), attributes));
    sax.on('closetag', ({ name }) => listener.close?.(localName(name)));
    sax.on('text', (text) => listener.text?.(text));
    sax.on('cdata', (text) => listener.text?.(text));
    for await (const chunk of this.text(path)) {
      sax.write(chunk);
      yield;
    }
    sax.close();
  }

  async read(path: string, listener: XmlListener): Promise<void> {
    await Array.fromAsync(this.stream(path, listener));
  }
}
