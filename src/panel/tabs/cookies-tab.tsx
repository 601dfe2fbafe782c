import { Fragment, type JSX } from 'preact';
import { cookieFields } from '../../cookie-fields';
import { headerValues, type Header } from '../../headers';
import { FieldTable } from '../controls/field-table';
import { useHost } from '../host';
import type { HopSummary } from '../messages';
import { assertAction, captureAction } from './header-actions';

interface Cookie extends Header {
  readonly header: Header;
  /** Set by the response itself, which is all that an assertion sees, and not by a redirect. */
  readonly isFinal: boolean;
  readonly attributes: readonly Header[];
  /** The URL that set it, where there were several. */
  readonly origin?: string;
}

/** The cookies that each hop sets, as they were written. */
export function cookiesOf(hops: readonly HopSummary[]): Cookie[] {
  return hops.flatMap((hop) =>
    headerValues(hop.headers, 'set-cookie').map((line) => {
      const [cookie, ...attributes] = cookieFields(line);
      return {
        name: cookie.name,
        value: cookie.value ?? '',
        header: { name: 'Set-Cookie', value: line },
        isFinal: hop === hops.at(-1),
        attributes: attributes.map(({ name, value = 'yes' }) => ({ name, value })),
        origin: hops.length > 1 ? hop.url : undefined,
      };
    }),
  );
}

export function CookiesTab({ cookies }: { cookies: readonly Cookie[] }): JSX.Element {
  const host = useHost();
  if (cookies.length === 0) return <p class="quiet">This response sets no cookies.</p>;
  return (
    <>
      {cookies.map(({ name, value, attributes, origin, header, isFinal }, index) => (
        <Fragment key={index}>
          <h2>
            {name} <small>{origin}</small>
          </h2>
          <FieldTable
            label={`Cookie ${name}`}
            fields={[
              {
                name: 'Value',
                value,
                actions: [captureAction(host, header), ...(isFinal ? [assertAction(host, header)] : [])],
              },
              ...attributes,
            ]}
          />
        </Fragment>
      ))}
    </>
  );
}
