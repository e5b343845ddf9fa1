import { ensureKb, withDatabase } from './database.ts';
import { counted, say } from './terminal.ts';

export function migrateDatabase({ kb }: { kb: string }): Promise<void> {
  return withDatabase(async (opened) => {
    const { from, to, rereadings } = opened.migration;
    if (from === to) say(`The database is up to date, at format ${to}.`);
    else say(from === 0 ? `Created the tables, at format ${to}.` : `Migrated from format ${from} to ${to}.`);
    for (const { kb: name, revived, isConsistent, failure } of rereadings) {
      const gain = revived > 0 ? `, with ${counted(revived, 'statement')} that had been set aside` : '';
      if (!failure) say(`Reasoned about ${name} again${gain}.${isConsistent ? '' : ' It is inconsistent.'}`);
    }
    if (await ensureKb(opened, kb)) say(`The knowledge base ${kb} is new.`);
  });
}
