import type { Change } from '../kb/write/execute.ts';
import { withKb } from './database.ts';
import { say, warn } from './terminal.ts';

function summarize({ added, removed, skipped, warnings, document, revision }: Change): void {
  for (const { statement, reason } of skipped) warn(`Skipped ${statement}: ${reason}`);
  for (const warning of warnings) warn(warning);
  say(`${added} added, ${removed} removed (${document ? `document ${document.id}, ` : ''}revision ${revision}).`);
}

export const materialize = ({ kb: name }: { kb: string }): Promise<void> =>
  withKb(name, async (kb) => summarize(await kb.materialize()));

export const bootstrap = ({
  kb: name,
  table,
  ...options
}: {
  kb: string;
  table?: string[];
  database?: string;
  replace?: string;
}): Promise<void> => withKb(name, async (kb) => summarize(await kb.bootstrap({ ...options, tables: table })));
