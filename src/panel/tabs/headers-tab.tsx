import { Fragment, type JSX } from 'preact';
import { FieldTable } from '../controls/field-table';
import type { ResponseSummary } from '../messages';

export function HeadersTab({ response }: { response: ResponseSummary }): JSX.Element {
  const { httpVersion, status, statusText, headers, trailers, hops } = response;
  const earlier = hops.flatMap((hop, index) => [
    ...hop.interim.map((interim) => ({ ...interim, note: 'interim' })),
    ...(index < hops.length - 1 ? [{ ...hop, note: `${hop.method} ${hop.url}` }] : []),
  ]);
  return (
    <>
      <h2>{`HTTP/${httpVersion} ${status} ${statusText}`}</h2>
      <FieldTable label="Response headers" fields={headers} />
      {trailers.length > 0 && (
        <>
          <h2>Trailers</h2>
          <FieldTable label="Trailers" fields={trailers} />
        </>
      )}
      {earlier.map((head, index) => (
        <Fragment key={index}>
          <h2>
            Before it: {head.status} {head.statusText} <small>{head.note}</small>
          </h2>
          <FieldTable label={`Headers of ${head.status}`} fields={head.headers} />
        </Fragment>
      ))}
    </>
  );
}
