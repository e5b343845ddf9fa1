import type { Labels } from '../common/document.ts';
import { scan } from './lexer.ts';
import { UnfetchedLabel, unescape } from './reader.ts';

/** All that stands between single quotes, since only the grammar tells a label from a string. */
function quotedIn(text: string): string[] {
  const found: string[] = [];
  for (let token = scan(text, 0); token.type !== 'end'; token = scan(text, token.end))
    if (token.mayBeLabel) found.push(unescape(token.text, (escape) => escape));
  return found;
}

/** Fetches the label that a reader has stopped at, and with it any other in the texts. */
export const fetchLabels = (labels: Labels, { label }: UnfetchedLabel, texts: readonly string[]): Promise<void> =>
  labels.fetch(label, texts.flatMap(quotedIn));

/** Runs `read`, which parses the texts, and again if it met a label. Texts without one cost nothing more. */
export async function withLabels<T>(labels: Labels, texts: readonly string[], read: () => T): Promise<T> {
  for (;;)
    try {
      return read();
    } catch (error) {
      if (!(error instanceof UnfetchedLabel)) throw error;
      await fetchLabels(labels, error, texts);
    }
}
