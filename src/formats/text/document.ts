import { OntoliteError } from '../../logic/errors.ts';
import { type Axiom, type Fact, isFact, type Statement } from '../../logic/statements.ts';
import type { DocumentContent, DocumentPart, ReadOptions } from '../common/document.ts';
import { countLineBreaks } from './cursor.ts';
import { Declarations, takePrefix } from './declarations.ts';
import { type Ambiguous, Inclusions } from './inclusions.ts';
import { writablePrefixes } from './names.ts';
import { readStatement } from './parse-statements.ts';
import { printStatement } from './print.ts';
import { fetchLabels } from './quoted-labels.ts';
import { Reader, UnfetchedLabel } from './reader.ts';

const PART_SIZE = 10_000;
/** Bounds what a string that is never closed makes the reader hold. */
const MAX_STATEMENT_LENGTH = 16_000_000;

/** Takes a document's text piece by piece, and gathers its statements into parts. */
class DocumentReader {
  private readonly context: Declarations;
  private readonly inclusions: Inclusions;
  private readonly ambiguous: Ambiguous[] = [];
  private facts: Fact[] = [];
  private axioms: Axiom[] = [];
  private pending = '';
  private line = 1;
  /** A statement that was cut short is tried again once the text has doubled, which keeps reading linear. */
  private retryAt = 0;

  constructor(options: ReadOptions) {
    this.context = new Declarations(options, options.blankPrefix);
    this.inclusions = new Inclusions(options.kindOf);
    if (options.base !== undefined) this.context.declare({ prefix: '', iri: options.base });
  }

  async *push(chunk: string): AsyncGenerator<DocumentPart> {
    this.pending += chunk;
    if (this.pending.length < Math.min(this.retryAt, MAX_STATEMENT_LENGTH)) return;
    // A final carriage return may be half of a line break.
    const whole = Math.max(this.pending.lastIndexOf('\n'), this.pending.slice(0, -1).lastIndexOf('\r')) + 1;
    yield* this.read(this.pending.slice(0, whole), false);
    this.retryAt = 2 * this.pending.length;
    if (this.pending.length > MAX_STATEMENT_LENGTH) {
      const message = `Line ${this.line}: A statement may have at most 16,000,000 characters. Is a string left open?`;
      throw new OntoliteError('LIMIT_EXCEEDED', message, { line: this.line });
    }
  }

  async *finish(): AsyncGenerator<DocumentPart> {
    yield* this.read(this.pending, true);
    for (const inclusion of this.ambiguous) this.axioms.push(this.inclusions.resolve(inclusion));
    yield this.part();
  }

  /** Reads the start of the pending text, and leaves pending a last statement that may go on. */
  private async *read(text: string, final: boolean): AsyncGenerator<DocumentPart> {
    const reader = new Reader(text, this.context, this.line);
    let consumed = text.length;
    while (reader.skipLines()) {
      const { start } = reader.peek();
      try {
        const prefix = takePrefix(reader);
        if (prefix) this.context.declare(prefix);
        else this.add(readStatement(reader));
      } catch (error) {
        if (error instanceof UnfetchedLabel) {
          await fetchLabels(this.context.labels!, error, [text]);
          reader.seek(start);
          continue;
        }
        if (final || !reader.exhausted || !(error instanceof OntoliteError)) throw error;
        consumed = Math.max(text.lastIndexOf('\n', start), text.lastIndexOf('\r', start)) + 1;
        break;
      }
      if (this.facts.length + this.axioms.length >= PART_SIZE) yield this.part();
    }
    this.line += countLineBreaks(text.slice(0, consumed));
    this.pending = this.pending.slice(consumed);
  }

  private add(statement: Statement | Ambiguous): void {
    this.inclusions.note(statement);
    if (statement.kind === 'ambiguous') this.ambiguous.push(statement);
    else if (isFact(statement)) this.facts.push(statement);
    else this.axioms.push(statement);
    if (
      statement.kind === 'datatypeDefinition' ||
      (statement.kind === 'declaration' && statement.entity === 'datatype')
    ) {
      this.context.datatypes.add(statement.iri);
    }
  }

  private part(): DocumentPart {
    const part = { facts: this.facts, axioms: this.axioms, prefixes: new Map(this.context.declared), warnings: [] };
    this.facts = [];
    this.axioms = [];
    return part;
  }
}

/** A prefix or a datatype is known from its line on. Inclusions between bare names come in the last part. */
export async function* readText(chunks: AsyncIterable<string>, options: ReadOptions): AsyncGenerator<DocumentPart> {
  const reader = new DocumentReader(options);
  for await (const chunk of chunks) yield* reader.push(chunk);
  yield* reader.finish();
}

export async function* writeText({ names, axioms, facts }: DocumentContent): AsyncGenerator<string> {
  const lines = (statements: readonly Statement[]): string =>
    statements.map((statement) => `${printStatement(statement, names)}\n`).join('');
  if (names.base !== '') yield `Prefix: : <${names.base}>\n`;
  for (const [prefix, iri] of writablePrefixes(names)) yield `Prefix: ${prefix}: <${iri}>\n`;
  for (let start = 0; start < axioms.length; start += PART_SIZE) yield lines(axioms.slice(start, start + PART_SIZE));
  for await (const part of facts) if (part.length > 0) yield lines(part);
}
