import { type ReactNode, useEffect } from 'react';
import { Field, valuesOf } from '../ui/controls.tsx';
import { options } from './queue.ts';

const FORMATS = `TEXT TURTLE N_TRIPLES N_QUADS TRIG RDF_XML JSON_LD OWL_FUNCTIONAL OWL_XML MANCHESTER OBO CSV XLSX
  MERMAID PLANTUML R2RML OBDA`.split(/\s+/);

const DETECT = <option value="">Detect</option>;

export function ImportOptions(): ReactNode {
  useEffect(() => () => options.set({}), []);
  return (
    <details>
      <summary>Options</summary>
      <form className="options" onChange={({ currentTarget }) => options.set(valuesOf(currentTarget))}>
        <Field label="Format">
          <select name="format">
            {DETECT}
            {FORMATS.map((format) => (
              <option key={format}>{format}</option>
            ))}
          </select>
        </Field>
        <Field label="What is unsupported">
          <select name="onUnsupported">
            <option value="SKIP">is skipped and listed</option>
            <option value="REJECT">fails the import</option>
          </select>
        </Field>
        <Field label="Encoding">
          <input name="encoding" placeholder="Detect" />
        </Field>
        <Field label="Base IRI">
          <input name="base" placeholder="The knowledge base’s" />
        </Field>
        <Field label="Excel: sheet">
          <input name="csv.sheet" placeholder="The first" />
        </Field>
        <Field label="CSV: class of each row">
          <input name="csv.class" placeholder="None" />
        </Field>
        <Field label="CSV: id column">
          <input name="csv.idColumn" placeholder="Detect" />
        </Field>
        <Field label="CSV: delimiter">
          <input name="csv.delimiter" placeholder="Detect" />
        </Field>
        <Field label="CSV: header line">
          <input name="csv.headerLine" type="number" min={1} placeholder="Detect" />
        </Field>
        <Field label="CSV: numbers">
          <select name="csv.decimalSeparator">
            {DETECT}
            <option value="POINT">1,234.5</option>
            <option value="COMMA">1.234,5</option>
          </select>
        </Field>
        <Field label="CSV: dates">
          <select name="csv.dateOrder">
            {DETECT}
            <option value="DAY_FIRST">31/12/2024</option>
            <option value="MONTH_FIRST">12/31/2024</option>
          </select>
        </Field>
        <Field label="CSV: marks for a missing value, one a line">
          <textarea name="csv.missing" rows={2} placeholder="None" />
        </Field>
      </form>
    </details>
  );
}
