import type { Step } from '../../abox/condense.ts';
import type { Names } from '../../formats/common/document.ts';
import { printName } from '../../formats/text/names.ts';
import { printStatement } from '../../formats/text/print.ts';
import { statementKey } from '../../logic/identity.ts';
import type { Statement } from '../../logic/statements.ts';
import { namesUsedIn } from '../../logic/uses.ts';
import { Annotations } from '../state/annotations.ts';
import type { Session } from '../state/session.ts';

type Quoter = (statement: Statement) => string;

/** Such as PATO_0000014. */
const SERIAL_NAME = /\d{4}$/;
const TOKEN = /"(?:[^"\\]|\\.)*"|<[^\s<>]*>|[^\s(),{}]+/g;

/** Quotes statements with the label for each class or property that only has a number for a name. */
export async function withLabels(statements: readonly Statement[], names: Names, session: Session): Promise<Quoter> {
  const numbered = new Set(statements.flatMap((one) => namesUsedIn(one, (iri) => SERIAL_NAME.test(iri))));
  const annotations = new Annotations(session);
  const labels = new Map(
    await Promise.all(
      [...numbered].map(async (iri) => [printName(iri, names), await annotations.text(iri, 'label')] as const),
    ),
  );
  const relabel = (token: string): string => (labels.get(token) ? `‘${labels.get(token)}’` : token);
  return (statement) => `“${printStatement(statement, names).replaceAll(TOKEN, relabel)}”`;
}

/** Made on first use, as that takes 10 ms. */
let list: Intl.ListFormat | undefined;
const listed = (items: readonly string[]): string => (list ??= new Intl.ListFormat('en')).format(items);

export function sentenceFor({ conclusion, premises }: Step, quoted: Quoter, isEpistemic = false): string {
  const given = listed(premises.map(quoted));
  if (conclusion === undefined) {
    if (!isEpistemic) return `${given} cannot ${['hold', 'both hold'][premises.length - 1] ?? 'all hold'}.`;
    const [constraint, known] = [premises.at(-1)!, listed(premises.slice(0, -1).map(quoted))];
    return `${quoted(constraint)} is violated by what is known${known && `, which includes ${known}`}.`;
  }
  const said = typeof conclusion === 'object' ? quoted(conclusion) : conclusion;
  if (isEpistemic) return `${given ? `With ${given}, and` : 'With'} nothing known that rules it out, ${said}.`;
  if (premises.length === 0) return `It always holds that ${said}.`;
  const isAsserted = typeof conclusion === 'object' && statementKey(conclusion) === statementKey(premises[0]!);
  return isAsserted ? `${given} is asserted.` : `From ${given} it follows that ${said}.`;
}
