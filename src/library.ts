// All that the package promises. The rest of the classes behind these types may change.
import type { KnowledgeBase as Whole } from './kb/knowledge-base.ts';
import { type KbSettings, Ontolite as Catalog } from './kb/ontolite.ts';
import type { Update } from './kb/write/write.ts';
import type { Database } from './store/database.ts';
import { upgrade } from './kb/upgrade.ts';

type Writes = 'assert' | 'retract' | 'import' | 'removeDocument' | 'assertMappings' | 'retractMappings' | 'materialize';
type Checks = 'consistency' | 'entails' | 'isSubClassOf' | 'isSubPropertyOf' | 'isInstanceOf' | 'isSatisfiable';

/** Each method does what the GraphQL field of the like name does, and fails with an `OntoliteError`. */
export interface KnowledgeBase extends Pick<Whole, Writes | Checks | 'answers' | 'instances' | 'export'> {
  update(request: Pick<Update, 'assert' | 'retract' | 'expectedRevision' | 'dryRun'>): ReturnType<Whole['update']>;
}

export interface Ontolite {
  /** Without a name, the default one. */
  kb(name?: string): KnowledgeBase;
  createKb(name: string, settings?: KbSettings): Promise<KnowledgeBase>;
  dropKb(name: string): Promise<boolean>;
  close(): void;
}

export interface OpenOptions {
  /** `libsql://`, `https://` or `http://`; in Node, `file:` too. */
  readonly url: string;
  readonly authToken?: string | undefined;
}

export async function connect(database: Database): Promise<Ontolite> {
  try {
    await upgrade(database);
  } catch (error) {
    database.close();
    throw error;
  }
  const catalog = new Catalog(database);
  return {
    kb: (name) => catalog.kb(name),
    createKb: (name, settings) => catalog.createKb(name, settings),
    dropKb: (name) => catalog.dropKb(name),
    close: () => database.close(),
  };
}
