import { Fragment, type JSX } from 'preact';
import type { Header } from '../../headers';
import { FieldTable, type Field } from '../controls/field-table';
import { useHost } from '../host';
import { linksInHeader } from '../links';
import type { ResponseSummary } from '../messages';
import { assertAction, captureAction } from './header-actions';

export function HeadersTab({ response }: { response: ResponseSummary }): JSX.Element {
  const host = useHost();
  const { httpVersion, status, statusText, headers, trailers, hops } = response;
  const earlier = hops.flatMap((hop, index) => [
    ...hop.interim.map((interim) => ({ ...interim, hop: index, note: 'interim' })),
    ...(index < hops.length - 1 ? [{ ...hop, hop: index, note: `${hop.method} ${hop.url}` }] : []),
  ]);
  // Placeholders see only the last headers, and assertions the trailers too.
  const fieldsOf = (list: readonly Header[], ...actions: (typeof assertAction)[]): Field[] =>
    list.map((header) => ({
      ...header,
      links: linksInHeader(header),
      actions: actions.map((action) => action(host, header)),
    }));
  return (
    <>
      <h2>{`HTTP/${httpVersion} ${status} ${statusText}`}</h2>
      <FieldTable label="Response headers" fields={fieldsOf(headers, captureAction, assertAction)} />
      {trailers.length > 0 && (
        <>
          <h2>Trailers</h2>
          <FieldTable label="Trailers" fields={fieldsOf(trailers, assertAction)} />
        </>
      )}
      {earlier.map((head, index) => (
        <Fragment key={index}>
          <h2>
            Before it: {head.status} {head.statusText} <small>{head.note}</small>
          </h2>
          <FieldTable label={`Headers of ${head.status}`} fields={fieldsOf(head.headers)} hop={head.hop} />
        </Fragment>
      ))}
    </>
  );
}
