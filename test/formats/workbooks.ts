import { TextReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js/lib/zip-core-custom.js';

const TYPES = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const relationships = (targets: [type: string, target: string][]) =>
  `<Relationships>${targets.map(([type, target], at) => `<Relationship Id="r${at}" Type="${TYPES}/${type}" Target="${target}"/>`).join('')}</Relationships>`;

export async function zip(parts: Record<string, string>, options = {}) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...options });
  for (const [name, text] of Object.entries(parts)) await writer.add(name, new TextReader(text));
  return writer.close();
}

/** A cell is text, a number, null for none, or XML. */
export const row = (cells: (string | number | null)[], attributes = '') =>
  `<row ${attributes}>${cells
    .map((cell) => {
      if (typeof cell !== 'string') return cell === null ? '<c/>' : `<c><v>${cell}</v></c>`;
      return cell.startsWith('<') ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
    })
    .join('')}</row>`;

/** A sheet whose name starts with "_" is hidden. A format is the number of a built-in one, or a code. */
export function workbook(
  sheets: Record<string, string[]>,
  {
    strings = [] as string[],
    formats = [] as (string | number)[],
    merges = [] as string[],
    settings = '',
    packing = {},
  } = {},
) {
  const names = Object.keys(sheets);
  const merged = `<mergeCells>${merges.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells>`;
  const codes = formats.map((code, at) =>
    typeof code === 'string' ? `<numFmt numFmtId="${164 + at}" formatCode='${code}'/>` : '',
  );
  const styles = formats.map((code, at) => `<xf numFmtId="${typeof code === 'string' ? 164 + at : code}"/>`);
  const list = names.map(
    (name, at) => `<sheet name="${name}" r:id="r${at}" ${name[0] === '_' ? 'state="hidden"' : ''}/>`,
  );
  return zip(
    {
      '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
      'xl/_rels/workbook.xml.rels': relationships([
        ...names.map((_, at): [string, string] => ['worksheet', `/xl/sheet${at}.xml`]),
        ['sharedStrings', 'strings.xml'],
        ['styles', '../xl/styles.xml'],
      ]),
      'xl/workbook.xml': `<workbook xmlns:r="${TYPES}">${settings}<sheets>${list.join('')}</sheets></workbook>`,
      'xl/strings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
      'xl/styles.xml': `<styleSheet><numFmts>${codes.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/>${styles.join('')}</cellXfs></styleSheet>`,
      ...Object.fromEntries(
        names.map((name, at) => [
          `xl/sheet${at}.xml`,
          `<worksheet><sheetData>${sheets[name]!.join('\n')}</sheetData>${merged}</worksheet>`,
        ]),
      ),
    },
    packing,
  );
}
