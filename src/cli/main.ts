import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { READABLE, WRITABLE, WRITES_AXIOMS } from '../formats/common/formats.ts';
import { hasCode } from '../store/database.ts';
import { FAILED, report } from './failures.ts';
import { addHistoryCommands } from './history-commands.ts';
import { addMappingCommands } from './mapping-commands.ts';
import { printable } from './terminal.ts';
import { addTokenCommands } from './token-commands.ts';

const ENVIRONMENT = `
Environment:
  LIBSQL_URL         a path, a file: URL or a libSQL server (default: data/ontolite.db)
  LIBSQL_AUTH_TOKEN  the token of that server
  PORT               the port to serve on
  ADMIN_TOKEN        the bearer token that allows everything, and signs other tokens
  CORS_ORIGINS       the origins whose pages may call the server
  LOG_LEVEL          info, error or silent
  LIMIT_*            the limits of docs/reference/limits.md`;

/** An option for a GraphQL enum: `n-triples` gives N_TRIPLES, which may be typed too. */
function enumOption(flags: string, description: string, values: readonly string[]): Option {
  const spelled = (text: string): string => text.toLowerCase().replaceAll('_', '-');
  const choices = values.map(spelled);
  return new Option(flags, description).choices(choices).argParser((text) => {
    const choice = spelled(text);
    if (!choices.includes(choice)) throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}.`);
    return choice.toUpperCase().replaceAll('-', '_');
  });
}

const program = new Command('ontolite')
  .description(manifest.description)
  .version(manifest.version)
  .option('--kb <name>', 'the knowledge base', 'default')
  .addHelpText('afterAll', ENVIRONMENT)
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({
    outputError: (text, write) => write(text.replace(/^error:/, 'INVALID_INPUT:').replaceAll(/.+/g, printable)),
  })
  .exitOverride();

const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

// Each command is loaded when it runs, so that none waits for the libraries of another.
program
  .command('serve')
  .description('serve the GraphQL API')
  .option('--port <number>', 'the port, or 0 for any free one (default: PORT, or else 4000)')
  .option('--host <address>', 'the address to listen on; beyond loopback it needs ADMIN_TOKEN', 'localhost')
  .action(async (_, command: Command) => (await import('./serve.ts')).serve(command.optsWithGlobals()));

program
  .command('import')
  .description('add the statements of documents, and create the knowledge base if need be')
  .argument('<file...>', 'documents, which may be gzipped; - is standard input')
  .addOption(enumOption('--format <format>', 'detected if left out', READABLE))
  .option('--name <name>', "what to list the document as (default: the file's name)")
  .option('--unique-names', 'take two names for two individuals from now on, as a new knowledge base does')
  .option('--no-unique-names', 'let functional properties and keys merge individuals from now on, as OWL does')
  .option('--replace <id>', 'the document that this is a new version of')
  .option('--base <iri>', 'what relative IRIs and bare names are resolved against')
  .option('--encoding <label>', 'such as windows-1251; detected if left out')
  .addOption(
    enumOption('--on-unsupported <policy>', 'for statements that cannot be used in full', ['skip', 'reject']).default(
      'SKIP',
      'skip',
    ),
  )
  .option('--list-skipped', 'list each skipped statement, not only a summary by cause')
  .optionsGroup('CSV and Excel options:')
  .option('--sheet <name>', 'of a workbook (default: the first that is not hidden)')
  .option('--id-column <header>', 'the column that names the individuals (default: id, or else the first)')
  .option('--class <name>', 'a class that the individual of every row is in')
  .option('--delimiter <character>', 'between cells, or "tab"; detected if left out')
  .option('--header-line <number>', 'where the header is; detected if left out')
  .addOption(enumOption('--decimal-separator <mark>', 'for numbers such as 1,234', ['point', 'comma']))
  .addOption(enumOption('--date-order <order>', 'for dates such as 03/04/2024', ['day-first', 'month-first']))
  .option('--missing <mark>', 'what a cell holds when its value is missing, such as n/a; may be repeated', collect)
  .optionsGroup('JSON-LD options:')
  .option('--context <[url=]file>', 'the context at that URL, or one for the whole document; may be repeated', collect)
  .option('--drop-unmapped', 'leave out what gives no triple, such as a key that no context maps')
  .action(async (files: string[], _, command: Command) =>
    (await import('./import.ts')).importFiles(files, command.optsWithGlobals()),
  );

program
  .command('documents')
  .description('list the imported documents')
  .action(async (_, command: Command) => (await import('./documents.ts')).listDocuments(command.optsWithGlobals()));

program
  .command('remove')
  .description('retract the statements that nothing but this document asserts')
  .argument('<id>', 'as "documents" lists it')
  .action(async (id: string, _, command: Command) =>
    (await import('./documents.ts')).removeDocument(id, command.optsWithGlobals()),
  );

program
  .command('query')
  .description('print all certain answers to a query')
  .argument('<text>', 'rules or SPARQL')
  .option('--no-infer', 'match exactly the asserted triples')
  .option('--duplicates', 'give a row of a SPARQL SELECT as often as it is a solution')
  .addOption(new Option('--format <format>', 'how to print them').choices(['table', 'csv', 'json']).default('table'))
  .option('--one-name', 'give an individual with several names under one of them')
  .addOption(
    enumOption('--semantics <semantics>', 'iar answers despite a contradiction', ['certain', 'iar']).default(
      'CERTAIN',
      'certain',
    ),
  )
  .action(async (text: string, _, command: Command) =>
    (await import('./query.ts')).query(text, command.optsWithGlobals()),
  );

program
  .command('explain')
  .description('show why an axiom or a fact follows, and exit with 1 if it does not')
  .argument('<statement>', 'in the text syntax')
  .option('--first <number>', 'how many explanations to show at most', '1')
  .action(async (statement: string, _, command: Command) =>
    (await import('./explain.ts')).explain(statement, command.optsWithGlobals()),
  );

program
  .command('check')
  .description('list the conflicts, and exit with 1 if there are any')
  .action(async (_, command: Command) => (await import('./check.ts')).check(command.optsWithGlobals()));

program
  .command('classify')
  .description('print the inferred class hierarchy as a tree, or write it as axioms')
  .addOption(enumOption('--format <format>', "write axioms; if left out, by the output's extension", WRITES_AXIOMS))
  .option('--output <file>', 'write axioms there')
  .action(async (_, command: Command) => (await import('./classify.ts')).classify(command.optsWithGlobals()));

program
  .command('export')
  .description('write the statements as a document')
  .addOption(enumOption('--format <format>', "if left out, by the output's extension, or else text", WRITABLE))
  .option('--inferred', 'add the entailed facts about named individuals')
  .option('--output <file>', 'write there, and not to standard output')
  .action(async (_, command: Command) => (await import('./export.ts')).exportKb(command.optsWithGlobals()));

program
  .command('migrate')
  .description('create the tables, or bring them to the current format')
  .action(async (_, command: Command) => (await import('./migrate.ts')).migrateDatabase(command.optsWithGlobals()));

addMappingCommands(program);
addHistoryCommands(program);
addTokenCommands(program);

// A reader that has left is no failure, but a full disk is.
process.stdout.on('error', (error) => {
  if (!hasCode(error, /^EPIPE$/)) process.exitCode = FAILED;
});

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = error instanceof CommanderError ? error.exitCode && FAILED : report(error);
}
