import { Fragment, type JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { FieldTable } from '../controls/field-table';
import { Icon } from '../controls/icon';
import { useHost } from '../host';
import type { SentRequests } from '../messages';

/** What really went out. The host sends secrets only when they are asked for. */
export function RequestTab(): JSX.Element | null {
  const host = useHost();
  const [reveals, setReveals] = useState(false);
  const [sent, setSent] = useState<SentRequests>();
  useEffect(() => {
    host.ask('sentRequests', reveals).then(setSent, () => setSent(undefined));
  }, [host, reveals]);

  if (!sent) return null;
  return (
    <>
      {sent.hasSecrets && (
        <button class="button secondary reveal" onClick={() => setReveals(!reveals)}>
          <Icon name={reveals ? 'eye-closed' : 'eye'} /> {reveals ? 'Hide secrets' : 'Reveal secrets'}
        </button>
      )}
      {sent.requests.map(({ line, headers, body }, index) => (
        <Fragment key={index}>
          <h2>{line}</h2>
          <FieldTable label="Request headers" fields={headers} />
          {body.length > 0 && (
            <pre class="code-block" aria-label="Request body">
              {body.map(({ text, isRemark }) => (isRemark ? <i class="quiet">{text}</i> : text))}
            </pre>
          )}
        </Fragment>
      ))}
    </>
  );
}
