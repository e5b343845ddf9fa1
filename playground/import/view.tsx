import { type ReactNode, useEffect, useRef, useState } from 'react';
import { linkTo, useRoute } from '../shell/route.ts';
import { ChangeReport } from '../ui/change.tsx';
import { Card } from '../ui/controls.tsx';
import { Failure } from '../ui/status.tsx';
import { useStore } from '../ui/store.ts';
import { ImportOptions } from './options.tsx';
import { enqueue, type Import, imports } from './queue.ts';
import { AllSkipped, Documents } from './stored.tsx';

/** The server tells nothing until it is done, so after the upload there is only the time to show. */
function Progress({ of: { sent, startedAt = 0 } }: { of: Import }): ReactNode {
  const [now, setNow] = useState(() => performance.now());
  useEffect(() => {
    const timer = setInterval(() => setNow(performance.now()), 500);
    return () => clearInterval(timer);
  }, []);
  if (sent === undefined) return <p className="muted">Waiting for the file before it…</p>;
  const seconds = Math.max(0, Math.round((now - startedAt) / 1000));
  return (
    <label className="stack muted">
      {sent < 1 ? `Uploading: ${Math.floor(sent * 100)}%` : `Reading, checking and reasoning: ${seconds} s`}
      {sent < 1 ? <progress key="upload" value={sent} /> : <progress />}
    </label>
  );
}

function Report({ of }: { of: Import }): ReactNode {
  const { kb, file, change, error, seconds } = of;
  const aside = change ? (
    <span className="muted">
      {seconds!.toFixed(1)} s · <a href={linkTo(kb, 'browse')}>Browse</a>
    </span>
  ) : (
    error && (
      <button className="small" onClick={() => enqueue(kb, [file])}>
        Try again
      </button>
    )
  );
  return (
    <Card title={file.name} aside={aside}>
      {change ? <ChangeReport change={change} /> : error ? <Failure error={error} /> : <Progress of={of} />}
    </Card>
  );
}

export function ImportView(): ReactNode {
  const { kb } = useRoute();
  const chooser = useRef<HTMLInputElement>(null);
  const recent = useStore(imports).filter((one) => one.kb === kb);
  return (
    <div className="page">
      <h1>Import</h1>
      <div className="drop-zone">
        <strong>Drop files anywhere on this page</strong>
        <p className="muted">
          OWL, RDF, OBO, CSV, Excel, class diagrams or mappings, plain or with gzip. Each is imported whole or not at
          all.
        </p>
        <button className="primary" onClick={() => chooser.current!.click()}>
          Choose files
        </button>
        <input
          ref={chooser}
          type="file"
          multiple
          hidden
          onChange={({ target }) => {
            enqueue(kb, target.files ?? []);
            target.value = '';
          }}
        />
      </div>
      <ImportOptions />
      {recent.map((one) => (
        <Report key={one.id} of={one} />
      ))}
      <Documents />
      <AllSkipped />
    </div>
  );
}
