// `npm run dev:worker [-- --data FOLDER]`
import { randomBytes } from 'node:crypto';
import { parseArgs } from 'node:util';
import { freePort, startSqld, startWorker } from './local-worker.ts';
import { stopWithParent } from './stop-with-parent.ts';

// sqld and workerd are each ended by a listener for `exit`, which a signal alone would not run.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
stopWithParent();

try {
  const { data } = parseArgs({ options: { data: { type: 'string', default: 'data/sqld' } } }).values;
  const port = await freePort(Number(process.env['PORT'] || 8787)).catch((error: Error) => {
    throw new Error(`Choose another PORT. ${error.message}`);
  });
  const given = process.env['ADMIN_TOKEN']?.trim();
  const token = given || randomBytes(24).toString('base64url');
  const sqld = await startSqld(data);
  const worker = await startWorker({ ADMIN_TOKEN: token, LIBSQL_URL: sqld.url }, { port, isInteractive: true });
  console.log(`The Worker is at ${worker.url}/graphql`);
  console.log(`Its playground is at ${worker.url}/`);
  console.log(given ? 'Requests need the ADMIN_TOKEN.' : `Requests need the header "Authorization: Bearer ${token}".`);
  console.log(`Its database is in ${data}. The command line reaches it with LIBSQL_URL=${sqld.url}`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
