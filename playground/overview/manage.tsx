import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { read, request } from '../api/client.ts';
import { useWrite } from '../api/hooks.ts';
import { go, useRoute } from '../shell/route.ts';
import { Field, Form } from '../ui/controls.tsx';
import { Failure } from '../ui/status.tsx';

const EXTENSIONS: Readonly<Record<string, string>> = {
  TURTLE: 'ttl',
  TEXT: 'txt',
  N_TRIPLES: 'nt',
  TRIG: 'trig',
  N_QUADS: 'nq',
  RDF_XML: 'rdf',
  JSON_LD: 'jsonld',
  OWL_FUNCTIONAL: 'ofn',
  MERMAID: 'mmd',
  R2RML: 'r2rml.ttl',
};

export function ExportForm({ onDone }: { onDone: () => void }): ReactNode {
  const { kb } = useRoute();
  const save = useMutation({
    async mutationFn({ format = '', inferred }: Record<string, string>) {
      const result = await read<{ export: string }>(kb, {
        fields: 'export(format: $format, inferred: $inferred)',
        declare: '$format: Format!, $inferred: Boolean!',
        variables: { format, inferred: Boolean(inferred) },
      });
      const href = URL.createObjectURL(new Blob([result.export], { type: 'application/octet-stream' }));
      Object.assign(document.createElement('a'), { href, download: `${kb}.${EXTENSIONS[format]}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      onDone();
    },
  });
  return (
    <Form onSubmit={save.mutate}>
      <Field label="Format">
        <select name="format">
          {Object.keys(EXTENSIONS).map((format) => (
            <option key={format}>{format}</option>
          ))}
        </select>
      </Field>
      <label className="check">
        <input type="checkbox" name="inferred" /> With inferred facts
      </label>
      <Failure error={save.error} />
      <div className="row">
        <button className="primary" disabled={save.isPending}>
          Download
        </button>
      </div>
    </Form>
  );
}

export function DropForm({ onDone }: { onDone: () => void }): ReactNode {
  const { kb } = useRoute();
  const drop = useWrite(async ({ name }: Record<string, string>) => {
    if (name !== kb) throw new Error(`That is not “${kb}”. Nothing was deleted.`);
    await request('mutation ($name: String!) { dropKb(name: $name) }', { name });
    onDone();
    go('default', 'overview');
  });
  return (
    <Form onSubmit={drop.mutate}>
      <p>All its statements, documents and mappings are deleted for good.</p>
      <Field label={`Type “${kb}” to confirm`}>
        <input name="name" required autoComplete="off" />
      </Field>
      <Failure error={drop.error} />
      <div className="row">
        <button className="danger" disabled={drop.isPending}>
          Delete everything
        </button>
      </div>
    </Form>
  );
}
