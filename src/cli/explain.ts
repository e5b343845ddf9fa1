import type { Explanation } from '../kb/explain/explanation.ts';
import { invalidInput } from '../logic/errors.ts';
import { withKb } from './database.ts';
import { say, warn } from './terminal.ts';

const DOES_NOT_FOLLOW = 1;

async function show(explanation: Explanation): Promise<void> {
  for (const { statement, documents, mappings } of await explanation.citations()) {
    const origins = [
      ...documents.map(({ id, name }) => name ?? `document ${id}`),
      ...mappings.map((id) => `mapping ${id}`),
    ];
    say(`  ${statement}${origins.length > 0 ? `  # ${origins.join(', ')}` : ''}`);
  }
  for (const [at, { text }] of (await explanation.steps()).entries()) say(`  ${at + 1}. ${text}`);
}

export async function explain(statement: string, options: { kb: string; first: string }): Promise<void> {
  if (!/^[1-9]\d*$/.test(options.first)) throw invalidInput('--first takes a number from 1.');
  await withKb(options.kb, async (kb) => {
    const verdict = await kb.entails(statement);
    if (!verdict.holds) {
      process.exitCode = DOES_NOT_FOLLOW;
      say(`It does not follow${verdict.complete ? '' : ', as far as the statements could be used'}.`);
    }
    const { nodes, truncated } = await verdict.explain(Number(options.first));
    for (const [at, explanation] of nodes.entries()) {
      say(`Explanation ${at + 1}:`);
      await show(explanation);
    }
    if (truncated) say('There may be more explanations. Ask for them with --first.');
    for (const warning of verdict.warnings) warn(warning);
  });
}
