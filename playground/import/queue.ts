import { upload, type Variables } from '../api/client.ts';
import { refresh } from '../api/hooks.ts';
import { CHANGE, type Change } from '../api/types.ts';
import { Store } from '../ui/store.ts';

export interface Import {
  readonly id: number;
  readonly kb: string;
  readonly file: File;
  /** From 0 to 1. Undefined while it waits for its turn. */
  readonly sent?: number;
  readonly startedAt?: number;
  readonly seconds?: number;
  readonly change?: Change;
  readonly error?: Error;
}

const IMPORT = `mutation ($kb: String!, $file: File, $format: Format, $encoding: String, $base: String, $csv: CsvOptions,
    $onUnsupported: UnsupportedPolicy! = SKIP) {
  importDocument(kb: $kb, file: $file, format: $format, encoding: $encoding, base: $base, csv: $csv,
    onUnsupported: $onUnsupported) { ${CHANGE} } }`;

/** The newest first. */
export const imports = new Store<readonly Import[]>([]);

/** The fields of the options form, for as long as it is shown. Those of CsvOptions start with `csv.`. */
export const options = new Store<Readonly<Record<string, string>>>({});

/** For the fields that are no plain text. */
const READ: Readonly<Record<string, (text: string) => unknown>> = {
  'csv.headerLine': Number,
  'csv.missing': (text) => text.split('\n'),
};

function variablesOf(fields: Readonly<Record<string, string>>): Variables {
  const { csv, general = [] } = Object.groupBy(Object.entries(fields), ([name]) =>
    name.startsWith('csv.') ? 'csv' : 'general',
  );
  const typed = csv?.map(([name, value]) => [name.slice(4), READ[name]?.(value) ?? value] as const);
  return { ...Object.fromEntries(general), csv: typed && Object.fromEntries(typed) };
}

async function send({ id, kb, file }: Import, variables: Variables): Promise<void> {
  const note = (news: Partial<Import>): void =>
    imports.set(imports.get().map((one) => (one.id === id ? { ...one, ...news } : one)));
  const startedAt = performance.now();
  note({ startedAt, sent: 0 });
  const outcome = await upload<{ importDocument: Change }>(IMPORT, { ...variables, kb }, file, (sent) =>
    note({ sent }),
  ).then(
    ({ importDocument }) => ({ change: importDocument }),
    (error: Error) => ({ error }),
  );
  note({ ...outcome, seconds: (performance.now() - startedAt) / 1000 });
  void refresh();
}

// Leaving would drop the files that wait, and the report of the one that is under way.
addEventListener('beforeunload', (event) => {
  if (imports.get().some(({ seconds }) => seconds === undefined)) event.preventDefault();
});

let last = Promise.resolve();

/** One at a time, since a file may rely on the axioms of the one before. */
export function enqueue(kb: string, files: Iterable<File>): void {
  const variables = variablesOf(options.get());
  for (const file of files) {
    const entry = { id: imports.get().length, kb, file };
    imports.set([entry, ...imports.get()]);
    last = last.then(() => send(entry, variables));
  }
}
