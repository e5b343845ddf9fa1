import { csvLines } from '../formats/sparql/csv.ts';
import type { KnowledgeBase } from '../kb/knowledge-base.ts';
import type { AnswerRequest, Answers } from '../kb/read/answers.ts';
import type { Term } from '../logic/terms.ts';
import { PageSize } from '../store/database.ts';
import { withKb } from './database.ts';
import { tabulate } from './table.ts';
import { counted, print, printable, remark, warn } from './terminal.ts';

export type AnswerFormat = 'table' | 'csv' | 'json';

type AnswerOptions = Pick<AnswerRequest, 'semantics' | 'oneName' | 'infer' | 'duplicates'>;

const PAGE = 10_000;

/** All the answers to a query, read a page at a time. */
class AnswerPages {
  complete = true;
  readonly warnings = new Set<string>();
  readonly #kb: KnowledgeBase;
  readonly #query: string;
  readonly #options: AnswerOptions;
  readonly #size = new PageSize(PAGE);

  constructor(kb: KnowledgeBase, query: string, { semantics, oneName, infer, duplicates }: AnswerOptions) {
    this.#options = { semantics, oneName, infer, duplicates };
    this.#kb = kb;
    this.#query = query;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Answers> {
    for (let page: Answers | undefined; page?.pageInfo.hasNextPage !== false; yield page) {
      const after = page?.pageInfo.endCursor;
      page = await this.#size.fit((first) => this.#kb.answers(this.#query, { first, after, ...this.#options }));
      this.complete &&= page.complete;
      for (const warning of page.warnings) this.warnings.add(warning);
    }
  }
}

const isYesOrNo = ({ variables }: Answers): boolean => variables.length === 0;
const holds = ({ rows }: Answers): boolean => rows.length > 0;

async function* asTable(answers: AnswerPages): AsyncGenerator<string> {
  const pages = await Array.fromAsync(answers);
  const first = pages[0]!;
  if (isYesOrNo(first)) return yield `${holds(first)}\n`;
  const rows = pages.flatMap((page) => page.rows.map((row) => row.map((cell) => cell ?? '')));
  yield tabulate(first.variables, rows);
  yield `${counted(rows.length, 'answer')}\n`;
}

async function* asCsv(answers: AnswerPages): AsyncGenerator<string> {
  let isFirst = true;
  for await (const page of answers) {
    if (isYesOrNo(page)) return yield `${holds(page)}\n`;
    if (isFirst) yield csvLines([page.variables]);
    isFirst = false;
    yield csvLines(page.rows, page.terms);
  }
}

const json = (value: unknown): string => printable(JSON.stringify(value));

function* jsonList(rows: readonly unknown[]): Generator<string> {
  for (let at = 0; at < rows.length; at += PAGE)
    yield (at > 0 ? ',' : '') + json(rows.slice(at, at + PAGE)).slice(1, -1);
}

/** The fields are those of the GraphQL types `Answers` and `Verdict`. */
async function* asJson(answers: AnswerPages): AsyncGenerator<string> {
  const pages = await Array.fromAsync(answers);
  const first = pages[0]!;
  const end = `"complete":${answers.complete},"warnings":${json([...answers.warnings])}}\n`;
  if (isYesOrNo(first)) return yield `{"holds":${holds(first)},${end}`;
  const inFull = (row: (Term | null)[]): unknown[] =>
    row.map((term) => term && { ...term, kind: term.kind.toUpperCase() });
  yield `{"variables":${json(first.variables)},"rows":[`;
  yield* jsonList(pages.flatMap(({ rows }) => rows));
  yield '],"terms":[';
  yield* jsonList(pages.flatMap(({ terms }) => terms.map(inFull)));
  yield `],${end}`;
}

const WRITERS = { table: asTable, csv: asCsv, json: asJson };

export function query(text: string, options: AnswerOptions & { kb: string; format: AnswerFormat }): Promise<void> {
  return withKb(options.kb, async (kb) => {
    const answers = new AnswerPages(kb, text, options);
    await print(WRITERS[options.format](answers));
    for (const warning of answers.warnings) warn(warning);
    if (!answers.complete) remark('The result is incomplete: answers may be missing.');
  });
}
