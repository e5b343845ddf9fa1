export type SqlValue = string | number | null;

export interface SqlStatement {
  readonly sql: string;
  readonly args: readonly SqlValue[];
  /** By the arguments that stand in for them. Only a `Supplier` makes such a statement fit to run. */
  readonly requests?: ReadonlyMap<string, Request> | undefined;
}

/** For rows that the process makes each time that a statement is run. */
export interface Request {
  /** Selects a JSON array with a page of the texts that the rows are made from. */
  readonly inputs?: ((limit: number, offset: number) => SqlStatement) | undefined;
  readonly rows: (inputs: readonly string[]) => readonly unknown[] | Promise<readonly unknown[]>;
}

// Users' own tables may live in the same database, so ours share a prefix.
export const FACTS = 'ontolite_facts';
export const TERMS = 'ontolite_terms';
export const CLASHES = 'ontolite_clashes';
export const CONSTRAINTS = 'ontolite_constraints';
export const STAGED = 'ontolite_staged';
export const FORMS = 'ontolite_forms';
export const GRAPHS = 'ontolite_graphs';
/** The index that lists the forms in a named graph. */
export const FORMS_BY_GRAPH = 'ontolite_forms_graph';
/** The index that lists an individual's class facts. */
export const TYPES = 'ontolite_facts_types';

/** In the error of a statement that has met a value which it cannot handle exactly. What that is follows, up to a `;`. */
export const REFUSAL = 'ontolite refuses: ';

/** In the error of a statement that has met an ill-formed value in a mapped table. Hexadecimal JSON follows, up to a `;`. */
export const BAD_VALUE = 'ontolite bad value: ';

/** A parameter, or else something quoted, in which the source of a mapping may have what looks like one. */
const PARAMETER = /'[^']*'|`[^`]*`|\[[^\]]*\]|\?(\d+)/g;

/** Collects the arguments of one statement. Users' text enters SQL through here only. */
export class Parameters {
  readonly #numbers = new Map<string | number, number>();

  text(value: string): string {
    return this.#add(value);
  }

  /** For an argument that `filledIn` gives later. Until then, it is its own index. */
  blank(index: number): string {
    return this.#add(index);
  }

  #add(value: string | number): string {
    if (!this.#numbers.has(value)) this.#numbers.set(value, this.#numbers.size + 1);
    return `?${this.#numbers.get(value)}`;
  }

  json(value: unknown): string {
    return this.text(JSON.stringify(value));
  }

  /** With just the parameters that the text uses, since a libSQL server takes no others. */
  statement(text: string): SqlStatement {
    const [all, kept] = [[...this.#numbers.keys()], new Parameters()];
    const sql = text.replace(PARAMETER, (match, number?: string) =>
      number ? kept.#add(all[Number(number) - 1]!) : match,
    );
    return { sql, args: [...kept.#numbers.keys()] };
  }
}

export const filledIn = (statement: SqlStatement, values: readonly SqlValue[]): SqlStatement => ({
  ...statement,
  args: statement.args.map((arg) => (typeof arg === 'number' ? values[arg]! : arg)),
});

export function statement(write: (parameters: Parameters) => string): SqlStatement {
  const parameters = new Parameters();
  return parameters.statement(write(parameters));
}

/** Our own ids are written out: the planner can use them, and libSQL would bind them as reals. */
export function isAmong(column: string, ids: Iterable<number>): string {
  const sorted = [...ids].sort((a, b) => a - b);
  return sorted.length === 1 ? `${column} = ${sorted[0]}` : `${column} IN (${sorted.join(', ')})`;
}

const RUN = 16;

/** Joins conditions in runs, as some libSQL builds allow an expression to be only 100 deep. */
export function chain(operator: 'AND' | 'OR', conditions: readonly string[]): string {
  if (conditions.length <= RUN) return conditions.join(` ${operator} `) || (operator === 'AND' ? '1' : '0');
  const runs = Object.values(Object.groupBy(conditions, (_, at) => Math.floor(at / RUN)));
  return chain(
    operator,
    runs.map((run) => `(${chain(operator, run!)})`),
  );
}

export type SqlRow = ArrayLike<SqlValue>;

/** A statement, and how to read its result. */
export interface Read<T> {
  readonly statement: SqlStatement;
  readonly decode: (rows: readonly SqlRow[]) => T;
}

export type Fetch = <T>(read: Read<T>) => Promise<T>;

/** The one value of a result, which is JSON. */
export const jsonOf = <T>(rows: readonly SqlRow[]): T => JSON.parse(rows[0]![0] as string) as T;

export const quotedName = (name: string): string => `\`${name.replaceAll('`', '``')}\``;
