import { Fragment, type JSX } from 'preact';
import type { Header } from '../../headers';
import { formatDuration } from '../../units';
import { FieldTable } from '../controls/field-table';
import { StatusLabel } from '../controls/status-label';
import type { HopSummary } from '../messages';

const PHASES = [
  ['dns', 'DNS lookup'],
  ['connect', 'Connect'],
  ['tls', 'TLS handshake'],
  ['wait', 'Wait'],
  ['download', 'Download'],
] as const;

interface Phase {
  readonly key: string;
  readonly label: string;
  readonly start: number;
  readonly duration: number;
}

function phasesOf({ timings }: HopSummary): Phase[] {
  let end = timings.start;
  return PHASES.flatMap(([key, label]) => {
    const duration = timings[key];
    if (duration === undefined) return [];
    end += duration;
    return [{ key, label, start: end - duration, duration }];
  });
}

function connectionOf({ httpVersion, reusedConnection, remoteAddress, proxy, certificate }: HopSummary): Header[] {
  return Object.entries({
    Connection: `HTTP/${httpVersion}, ${reusedConnection ? 'reused' : 'new'}`,
    'Remote address': remoteAddress,
    Proxy: proxy,
    TLS: certificate?.protocol,
    Certificate: certificate?.subject,
    'Issued by': certificate?.issuer,
    'Valid until': certificate?.validTo,
    'SHA-256 fingerprint': certificate?.fingerprint,
  }).flatMap(([name, value]) => (value ? [{ name, value }] : []));
}

/** A waterfall: the phases of every hop on one scale. */
export function TimingTab({ hops }: { hops: readonly HopSummary[] }): JSX.Element {
  const total = Math.max(0.001, ...hops.flatMap(phasesOf).map((phase) => phase.start + phase.duration));
  const share = (milliseconds: number): string => `${(100 * milliseconds) / total}%`;
  return (
    <>
      {hops.map((hop, index) => (
        <Fragment key={index}>
          <h2>
            <StatusLabel {...hop} /> <small>{`${hop.method} ${hop.url}`}</small>
          </h2>
          <table class="fields waterfall" aria-label="Phases">
            <tbody>
              {phasesOf(hop).map(({ key, label, start, duration }) => (
                <tr key={key}>
                  <th scope="row">{label}</th>
                  <td>
                    <div class={`bar bar-${key}`} style={{ marginLeft: share(start), width: share(duration) }} />
                  </td>
                  <td class="duration">{duration < 9.95 ? `${duration.toFixed(1)} ms` : formatDuration(duration)}</td>
                </tr>
              ))}
            </tbody>
          </table>
          <FieldTable label="Connection" fields={connectionOf(hop)} />
        </Fragment>
      ))}
    </>
  );
}
