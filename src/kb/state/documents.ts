import { invalidInput, OntoliteError } from '../../logic/errors.ts';
import { type DocumentRow, readDocuments, readDocumentSize } from '../../store/documents.ts';
import { fetchPage, type Page, type PageRequest } from './paging.ts';
import type { Session, View } from './session.ts';

/** An imported document. */
export interface Document {
  readonly id: string;
  readonly name: string | null;
  /** In ISO 8601. */
  readonly importedAt: string;
  /** How many of its statements have not been retracted. */
  statements(): Promise<number>;
}

export const documentOf = (session: Session, [id, name, importedAt]: DocumentRow): Document => ({
  id: String(id),
  name,
  importedAt,
  statements: () => session.run((view) => view.fetch(readDocumentSize(view.snapshot.header.id, id))),
});

export const noSuchDocument = (id: string | number): OntoliteError =>
  invalidInput(`There is no document ${JSON.stringify(String(id))} in this knowledge base.`);

export function documentNumber(id: string): number {
  if (!/^[1-9]\d{0,14}$/.test(id)) throw noSuchDocument(id);
  return Number(id);
}

export async function listDocuments(view: View, request: PageRequest): Promise<Page<Document>> {
  const { id } = view.snapshot.header;
  return fetchPage<Document, number>(`${id} documents`, request, 0, async (after, limit) =>
    (await view.fetch(readDocuments(id, after, limit))).map((row) => [row[0], documentOf(view.session, row)]),
  );
}
