// Puts migrations/ and schema/ into modules, since a Worker has no files to read.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const folder = new URL('../migrations/', import.meta.url);

/** drizzle-kit cannot say WITHOUT ROWID, which every table here with a key of several columns is meant to have. */
function withoutRowids(file: URL): string {
  const sql = readFileSync(file, 'utf8').replaceAll(/(\tPRIMARY KEY\(.*,.*\)\n\));/g, '$1 WITHOUT ROWID;');
  writeFileSync(file, sql);
  return sql;
}

const migrations = readdirSync(folder)
  .filter((name) => name.endsWith('.sql'))
  .sort()
  .map((name) => withoutRowids(new URL(name, folder)).split('--> statement-breakpoint'))
  .map((statements) => statements.map((statement) => statement.trim()));

writeFileSync(
  new URL('../src/store/migrations.generated.ts', import.meta.url),
  `// Made from migrations/ by \`npm run generate\`.\nexport const MIGRATIONS: readonly (readonly string[])[] = ${JSON.stringify(migrations, null, 2)};\n`,
);

const schema = new URL('../schema/', import.meta.url);

const sdl = readdirSync(schema)
  .filter((name) => name.endsWith('.graphql'))
  .sort()
  .map((name) => readFileSync(new URL(name, schema), 'utf8'))
  .join('\n');

writeFileSync(
  new URL('../src/api/graphql/sdl.generated.ts', import.meta.url),
  `// Made from schema/ by \`npm run generate\`.\nexport const SDL: string = ${JSON.stringify(sdl)};\n`,
);
