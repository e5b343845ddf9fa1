import { type ExportFormat, formatOfFile, writable } from '../formats/common/formats.ts';
import { about } from './about.ts';
import { withKb } from './database.ts';
import { stopSignal } from './failures.ts';
import { save } from './save.ts';
import { print } from './terminal.ts';

export interface ExportOptions {
  readonly kb: string;
  readonly format?: ExportFormat;
  readonly inferred?: boolean;
  readonly output?: string;
}

/** To a file, or for `-` to standard output. */
export async function deliver(chunks: AsyncIterable<string>, output = '-'): Promise<void> {
  if (output === '-') return print(chunks);
  const signal = stopSignal();
  await save(chunks, output, signal).catch((error: unknown) => {
    throw signal.aborted ? signal.reason : about(output, error);
  });
}

export function exportKb({ kb: name, format, inferred = false, output = '-' }: ExportOptions): Promise<void> {
  return withKb(name, (kb) =>
    deliver(kb.export(format ?? writable(formatOfFile(output) ?? 'TEXT'), { inferred }), output),
  );
}
