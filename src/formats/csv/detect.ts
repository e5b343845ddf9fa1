import { DELIMITERS } from '../common/csv-options.ts';

/** Excel's way to name the delimiter, on the first line. */
export const SEPARATOR_LINE = /^"?sep=([^"\n])"?[,;\t ]*(?:\n|$)/i;

const LINES_SEEN = 30;

/** How a statement of the text syntax starts, even one that is mistyped further on. */
const STATEMENT = new RegExp(
  String.raw`^(?:[^\s,;|"]*\(|(?:not|funct|deny) |id +[^\s,;|]+ +[^\s,;|]|[^,;|"]*[⊑≡⊓⊔∃∀¬∘{]` +
    String.raw`|(?:Prefix|Class|Individual|Datatype|Ontology|Import|\w*Propert(?:y|ies)|\w+Classes|\w*Functional): ` +
    String.raw`|[^,;|"]*\s(?:Sub\w+Of|EquivalentTo|Disjoint\w+|HasKey|InverseOf)\s|\S+\s+(?:Domain|Range)\s+\S+$)`,
);

/**
 * Whether a document that is in no other format is a table rather than TEXT. In doubt it is TEXT, so that a syntax error
 * is reported as one. `isExpected` lets a table have a single column.
 */
export function isTable(start: string, isExpected: boolean): boolean {
  if (SEPARATOR_LINE.test(start)) return true;
  const lines = start
    .split('\n')
    .map((line) => line.slice(0, 1000).trim())
    .filter((line) => /[^\s,;|]/.test(line) && !/^#(?![,;\t|])/.test(line))
    .slice(0, LINES_SEEN);
  const firstStatement = lines.findIndex((line) => STATEMENT.test(line));
  if (firstStatement < 0 && isExpected) return lines.length > 0;
  return lines.slice(0, firstStatement < 0 ? undefined : firstStatement).some((line, at) =>
    DELIMITERS.some((delimiter) => {
      const cells = line.split(delimiter);
      if (cells.length < 2 || /^\w+: /.test(line)) return false;
      if (cells.some((cell) => /^"?id"?$/i.test(cell.trim()))) return true;
      return firstStatement < 0 && lines[at + 1]?.includes(delimiter) === true;
    }),
  );
}
