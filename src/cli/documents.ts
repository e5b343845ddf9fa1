import type { Document } from '../kb/state/documents.ts';
import type { Page } from '../kb/state/paging.ts';
import { withKb } from './database.ts';
import { tabulate } from './table.ts';
import { counted, print, say, warn } from './terminal.ts';

export const listDocuments = (options: { kb: string }): Promise<void> =>
  withKb(options.kb, async (kb) => {
    const rows: string[][] = [];
    for (let page: Page<Document> | undefined; page?.pageInfo.hasNextPage !== false;) {
      page = await kb.documents({ after: page?.pageInfo.endCursor });
      const cells = page.nodes.map(async (one) => [
        one.id,
        one.importedAt,
        String(await one.statements()),
        one.name ?? '',
      ]);
      rows.push(...(await Promise.all(cells)));
    }
    await print([tabulate(['id', 'imported', 'statements', 'name'], rows), `${counted(rows.length, 'document')}\n`]);
  });

export async function removeDocument(id: string, options: { kb: string }): Promise<void> {
  const { removed, revision, warnings } = await withKb(options.kb, (kb) => kb.removeDocument(id));
  say(`Document ${id}: ${counted(removed, 'statement')} removed (revision ${revision}).`);
  for (const warning of warnings) warn(warning);
}
