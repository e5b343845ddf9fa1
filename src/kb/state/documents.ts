import { OntoliteError } from '../../logic/errors.ts';
import { type DocumentRow, readDocuments, readDocumentSize } from '../../store/documents.ts';
import { Cursors, type Page, type PageRequest, pageSize } from './paging.ts';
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
  new OntoliteError('INVALID_INPUT', `There is no document ${JSON.stringify(String(id))} in this knowledge base.`);

export function documentNumber(id: string): number {
  if (!/^[1-9]\d{0,14}$/.test(id)) throw noSuchDocument(id);
  return Number(id);
}

export async function listDocuments(view: View, request: PageRequest): Promise<Page<Document>> {
  const { id } = view.snapshot.header;
  const cursors = new Cursors(`${id} documents`);
  const first = pageSize(request.first);
  const [after = 0] = cursors.read<[number]>(request.after, ['number']) ?? [];
  const rows = await view.fetch(readDocuments(id, after, first + 1));
  const page = rows.slice(0, first);
  return {
    nodes: page.map((row) => documentOf(view.session, row)),
    pageInfo: cursors.pageInfo(page.at(-1)?.slice(0, 1) as [number] | undefined, rows.length > first),
  };
}
