import { constants, createReadStream } from 'node:fs';
import { access, readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { addAbortSignal } from 'node:stream';
import type { SingleBar } from 'cli-progress';
import type { CsvOptions } from '../formats/common/csv-options.ts';
import { decode } from '../formats/common/decode.ts';
import type { JsonLdOptions } from '../formats/common/document.ts';
import type { KnowledgeBase } from '../kb/knowledge-base.ts';
import type { Change } from '../kb/write/execute.ts';
import type { ImportOptions } from '../kb/write/import.ts';
import { invalidInput } from '../logic/errors.ts';
import { about } from './about.ts';
import { ensureKb, withDatabase } from './database.ts';
import { stopSignal } from './failures.ts';
import { fitYoungGeneration } from './heap.ts';
import { counted, grouped, printable, remark, say, warn } from './terminal.ts';

const STDIN = '-';
const MAX_CAUSES = 20;
const READ_SIZE = 2 ** 18;

interface Source {
  readonly path: string;
  readonly name: string;
  /** Unknown for a pipe. */
  readonly size?: number | undefined;
}

async function sourceAt(path: string): Promise<Source> {
  if (path === STDIN) return { path, name: 'standard input' };
  try {
    const stats = await stat(path);
    if (stats.isDirectory()) throw invalidInput('It is a folder. Name the files in it.');
    await access(path, constants.R_OK);
    return { path, name: path, size: stats.isFile() ? stats.size : undefined };
  } catch (error) {
    throw about(path, error);
  }
}

/** Only on a terminal. */
async function progressBar({ name, size }: Source): Promise<SingleBar | undefined> {
  if (!process.stderr.isTTY) return undefined;
  const { Presets, SingleBar } = await import('cli-progress');
  const format = size ? '{bar} {percentage}% {stage} {name}' : '{megabytes} MB {stage} {name}';
  const bar = new SingleBar({ format, barsize: 30, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  bar.start(size || Infinity, 0, { name: printable(name), stage: 'reading', megabytes: '0.0' });
  return bar;
}

async function load(kb: KnowledgeBase, source: Source, options: ImportOptions, signal: AbortSignal): Promise<Change> {
  const bar = await progressBar(source);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    const stream = source.path === STDIN ? process.stdin : createReadStream(source.path, { highWaterMark: READ_SIZE });
    let read = 0;
    for await (const chunk of addAbortSignal(signal, stream) as AsyncIterable<Uint8Array>) {
      read += chunk.length;
      fitYoungGeneration(read);
      bar?.update(read, { megabytes: (read / 1e6).toFixed(1) });
      yield chunk;
    }
    bar?.update({ stage: 'checking and saving' });
    // The embedded database holds up the timer that would draw it.
    bar?.render();
  }
  try {
    const name = options.name ?? (source.path === STDIN ? undefined : basename(source.path));
    return await kb.import(bytes(), { ...options, name });
  } catch (error) {
    throw signal.aborted ? signal.reason : about(source.name, error);
  } finally {
    bar?.stop();
  }
}

function describe({ name }: Source, change: Change, listsSkipped = false): void {
  const { added, removed, skipped, skippedByCause, warnings, revision, document } = change;
  const tally = `${counted(added, 'statement')} added, ${removed > 0 ? `${grouped(removed)} removed, ` : ''}`;
  say(`${name}: ${tally}${skipped.length} skipped (document ${document!.id}, revision ${revision}).`);
  for (const warning of warnings) warn(warning);
  for (const { statement, reason } of listsSkipped ? skipped : []) {
    remark(`Skipped: ${statement}`);
    remark(`  ${reason}`);
  }
  if (listsSkipped) return;
  const shown = skippedByCause.slice(0, MAX_CAUSES);
  for (const { reason, count, examples } of shown) {
    remark(`Skipped ${counted(count, 'statement')}: ${reason}`);
    for (const example of examples) remark(`  ${example}`);
  }
  if (shown.length < skippedByCause.length)
    remark(`There are ${grouped(skippedByCause.length - shown.length)} more causes.`);
  if (shown.flatMap(({ examples }) => examples).length < skipped.length)
    remark('With --list-skipped, an import lists them all.');
}

type Flags = ImportOptions &
  Omit<CsvOptions, 'headerLine'> & {
    readonly kb: string;
    readonly listSkipped?: boolean;
    readonly headerLine?: string;
    readonly context?: readonly string[];
    readonly dropUnmapped?: boolean;
  };

function csvOptionsIn({
  idColumn,
  class: name,
  delimiter,
  headerLine,
  decimalSeparator,
  dateOrder,
  missing,
  sheet,
}: Flags): CsvOptions {
  if (headerLine !== undefined && !/^\d+$/.test(headerLine))
    throw invalidInput('--header-line takes the number of a line.');
  const line = headerLine === undefined ? undefined : Number(headerLine);
  return { idColumn, class: name, delimiter, headerLine: line, decimalSeparator, dateOrder, missing, sheet };
}

async function jsonLdOptionsIn({ context = [], dropUnmapped }: Flags): Promise<JsonLdOptions> {
  const contexts = context.map(async (argument) => {
    // A URL is more likely than a file's name to hold "=".
    const [, url, path = argument] = /^([a-z][a-z\d+.-]+:.*)=(.*)$/is.exec(argument) ?? [];
    try {
      return { url, text: (await Array.fromAsync(decode(await readFile(path), { warn }))).join('') };
    } catch (error) {
      throw about(path, error);
    }
  });
  return { contexts: await Promise.all(contexts), dropUnmapped };
}

/** Each file is one write. */
export async function importFiles(paths: readonly string[], flags: Flags): Promise<void> {
  const options = { ...flags, csv: csvOptionsIn(flags), jsonLd: await jsonLdOptionsIn(flags) };
  if (paths.filter((path) => path === STDIN).length > 1) throw invalidInput('Standard input can be read only once.');
  if (paths.length > 1 && (flags.name ?? flags.replace) !== undefined)
    throw invalidInput('--name and --replace are for one file at a time.');
  const sources = await Promise.all(paths.map(sourceAt));
  const signal = stopSignal();
  await withDatabase(async (opened) => {
    const isNew = await ensureKb(opened, options.kb);
    const kb = opened.ontolite.kb(options.kb);
    const removeIfUnused = async (): Promise<void> => {
      if ((await kb.describe()).revision === 0) await opened.ontolite.dropKb(options.kb);
    };
    for (const [done, source] of sources.entries()) {
      try {
        describe(source, await load(kb, source, options, signal), flags.listSkipped);
      } catch (error) {
        if (done > 0) remark(`The import stopped at ${source.name}. The files before it stay imported.`);
        // The import's own error is the one to report.
        else if (isNew) await removeIfUnused().catch(() => {});
        throw error;
      }
      if (isNew && done === 0) say(`The knowledge base ${options.kb} is new.`);
    }
  });
}
