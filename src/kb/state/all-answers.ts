import type { Block } from '../../rewriting/algebra.ts';
import { compileBlocks } from '../../sql/answers.ts';
import { type AnswerPage, keysIn } from '../../sql/core/compiled-query.ts';
import type { Dataset } from '../../sql/core/emitter.ts';
import type { Read } from '../../sql/core/statement.ts';
import { PageSize } from '../../store/database.ts';

/** Each page reads the tables again, so pages are as large as the database will send. */
const PAGE = 200_000;

/** The keys of every answer to the blocks. */
export async function* allAnswers(
  blocks: readonly Block[],
  width: number,
  dataset: Dataset,
  fetch: <T>(read: Read<T>) => Promise<T>,
): AsyncGenerator<readonly (readonly string[])[]> {
  if (blocks.length === 0) return;
  const [compiled, size] = [compileBlocks(blocks, width, dataset), new PageSize(PAGE)];
  for (let page: AnswerPage | undefined; page?.hasMore !== false; yield keysIn(page) as string[][]) {
    const after = page?.positionAt(page.length - 1);
    page = await size.fit((first) => fetch(compiled.page(first, after)));
  }
}
