import { OntoliteError } from '../logic/errors.ts';
import { listOutdated } from '../store/catalog.ts';
import type { Database } from '../store/database.ts';
import { migrate } from '../store/migrate.ts';
import { isInconsistent } from '../store/state.ts';
import { Ontolite } from './ontolite.ts';

/** What came of reading a knowledge base again after a migration. */
export interface Rereading {
  readonly kb: string;
  /** How many statements were read from triples that had been set aside. */
  readonly revived: number;
  readonly isConsistent: boolean;
  /** Why it could not be done. Then its results say that they may be incomplete, and the next start tries again. */
  readonly failure?: string;
}

/** Each is one write, so a start that is cut short leaves the rest to the next. */
export async function rereadOutdated(database: Database): Promise<Rereading[]> {
  const done: Rereading[] = [];
  for (const kb of await listOutdated(database)) {
    const { reread } = await import('./write/reread.ts');
    const ontolite = Object.assign(new Ontolite(database), { author: 'migration' });
    try {
      const outcome = await ontolite.session(kb).run(async (view) => {
        // Another server may have been quicker.
        const revived = (await view.header()).isOutdated ? (await reread(view)).added : 0;
        return { kb, revived, isConsistent: !isInconsistent(await view.header()) };
      });
      done.push(outcome);
    } catch (error) {
      if (!(error instanceof OntoliteError) || error.code === 'UNAVAILABLE') throw error;
      if (error.code !== 'KB_NOT_FOUND') done.push({ kb, revived: 0, isConsistent: true, failure: error.message });
    }
  }
  return done;
}

export interface Upgrade {
  /** The database's format before and after. It was new if `from` is 0. */
  readonly from: number;
  readonly to: number;
  readonly rereadings: readonly Rereading[];
}

/** Brings the tables to the current format, and then what has been derived in them to the current reasoner. */
export async function upgrade(database: Database): Promise<Upgrade> {
  return { ...(await migrate(database)), rereadings: await rereadOutdated(database) };
}
