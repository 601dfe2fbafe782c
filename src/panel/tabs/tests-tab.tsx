import { Fragment, type JSX } from 'preact';
import type { CheckResult } from '../../checks/results';
import { Icon } from '../controls/icon';
import { LocationLink } from '../controls/location-link';
import type { Ending } from '../messages';

const LOG_TONES = { log: '', warn: 'warning', error: 'error' };

export function TestsTab({ checks, logs }: Pick<Ending, 'checks' | 'logs'>): JSX.Element {
  const failed = checks.filter((check) => !check.passed).length;
  return (
    <>
      {checks.length > 0 && <h2>{`${checks.length - failed} passed${failed > 0 ? `, ${failed} failed` : ''}`}</h2>}
      <ul class="checks" aria-label="Checks">
        {checks.map((check, index) => (
          <Check key={index} check={check} />
        ))}
      </ul>
      {logs.length > 0 && (
        <>
          <h2>Script log</h2>
          <div class="code-block" role="log" aria-label="Script log">
            {logs.map(({ level, text }, index) => (
              <div key={index} class={LOG_TONES[level]}>
                {text}
              </div>
            ))}
          </div>
        </>
      )}
    </>
  );
}

function Check({ check: { name, passed, location, message, expected, actual } }: { check: CheckResult }): JSX.Element {
  const comparison = Object.entries({ Expected: expected, Actual: actual }).filter(([, text]) => text !== undefined);
  return (
    <li>
      <span role="img" aria-label={passed ? 'Passed' : 'Failed'}>
        <Icon name={passed ? 'pass' : 'error'} tone={passed ? 'good' : 'error'} />
      </span>
      <div>
        <code>{name}</code>
        {!passed && message && <p>{message}</p>}
        {!passed && (
          <dl class="comparison">
            {comparison.map(([label, text]) => (
              <Fragment key={label}>
                <dt class="quiet">{label}</dt>
                <dd>
                  <code>{text}</code>
                </dd>
              </Fragment>
            ))}
          </dl>
        )}
      </div>
      <LocationLink location={location} />
    </li>
  );
}
