import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatBytes, formatDuration } from '../units';
import { once } from './controls/actions';
import { Icon, IconButton } from './controls/icon';
import { below, Menu, type Point } from './controls/menu';
import { StatusLabel } from './controls/status-label';
import { useHost } from './host';
import type { Ending, Screen } from './messages';

interface SummaryProps {
  screen: Screen;
  /** Of the body, while it grows. */
  size: number | undefined;
  isPinned: boolean;
}

const WITHOUT_RESPONSE = { done: 'No response', failed: 'Failed', cancelled: 'Cancelled', skipped: 'Not sent' };

/** The top of the panel: status, time and size, the request they belong to, and what can be done with it. */
export function Summary({ screen, size = 0, isPinned }: SummaryProps): JSX.Element {
  const host = useHost();
  const { response, ending, progress } = screen;
  const bytes = Math.max(response?.size ?? 0, size);
  const transferred = ending && response && response.transferredBytes !== bytes ? response.transferredBytes : 0;
  return (
    <header class="summary">
      <div class="summary-line">
        <div class="figures" role="status" aria-label="Response status" aria-busy={!ending}>
          {response ? (
            <StatusLabel {...response} />
          ) : (
            <Pending ending={ending} isSaving={progress?.direction === 'download'} />
          )}{' '}
          {ending && (response || ending.durationMs > 0) && <span>{formatDuration(ending.durationMs)}</span>}
          {!ending && <Stopwatch key={screen.id} elapsedMs={screen.elapsedMs} />}{' '}
          {response && (
            <span title={`${bytes.toLocaleString()} bytes`}>
              {formatBytes(bytes)}
              {transferred > 0 && !response.hasChannel && ` (${formatBytes(transferred)} transferred)`}
            </span>
          )}
        </div>
        {!ending && (
          <button class="button secondary" onClick={once(() => host.run('cancel'))}>
            {response?.isStream ? 'Stop' : 'Cancel'}
          </button>
        )}
        <Actions screen={screen} isPinned={isPinned} />
      </div>
      <div class="request-line">
        <button
          class="plain"
          title={`Go to the request\n${screen.url}`}
          onClick={() => host.post({ type: 'reveal', location: screen.location })}
        >
          <b>{screen.method}</b> {screen.url}
        </button>
        {screen.environment !== undefined && (
          <span class="badge" title="Environment">
            {screen.environment}
          </span>
        )}
      </div>
    </header>
  );
}

function Pending({ ending, isSaving }: { ending: Ending | undefined; isSaving: boolean }): JSX.Element {
  if (ending) {
    return (
      <span class={`status-label ${ending.verdict === 'failed' ? 'error' : ''}`}>
        {WITHOUT_RESPONSE[ending.verdict]}
      </span>
    );
  }
  return (
    <span class="pending">
      <Icon name="loading" /> {isSaving ? 'Receiving…' : 'Sending…'}
    </span>
  );
}

/** Counts on from the host's figure, since the two may be on machines whose clocks differ. */
function Stopwatch({ elapsedMs }: { elapsedMs: number }): JSX.Element {
  const [start] = useState(performance.now() - elapsedMs);
  const [now, setNow] = useState(performance.now());
  useEffect(() => {
    const timer = setInterval(() => setNow(performance.now()), 100);
    return () => clearInterval(timer);
  }, []);
  return <span aria-hidden="true">{formatDuration(Math.max(0, now - start))}</span>;
}

function Actions({ screen: { response, ending, environment }, isPinned }: Omit<SummaryProps, 'size'>): JSX.Element {
  const host = useHost();
  const [menuAt, setMenuAt] = useState<Point>();
  const items = [
    { label: 'Save response body', disabled: !response, run: () => host.run('saveBody') },
    { label: 'Save full response', disabled: !response, run: () => host.run('saveFull') },
    { label: 'Open in editor', disabled: !response, run: () => host.run('openInEditor') },
    { label: 'Compare with…', disabled: !response || !ending, run: () => host.run('compare') },
  ];
  return (
    <div class="toolbar" role="group" aria-label="Response actions">
      {ending && (
        <IconButton
          icon="refresh"
          label="Send again"
          title={environment && `Send again in ${environment}`}
          onClick={once(() => host.run('sendAgain'))}
        />
      )}
      <IconButton icon="save" label="Save response body" disabled={!response} onClick={() => host.run('saveBody')} />
      <span class="when-wide">
        <IconButton
          icon="go-to-file"
          label="Open in editor"
          disabled={!response}
          onClick={() => host.run('openInEditor')}
        />
        <IconButton
          icon="diff"
          label="Compare with…"
          disabled={!response || !ending}
          onClick={() => host.run('compare')}
        />
      </span>
      <IconButton
        icon={isPinned ? 'pinned' : 'pin'}
        label="Pin response"
        isOn={isPinned}
        onClick={() => host.run('pin')}
      />
      <IconButton icon="ellipsis" label="More actions" onClick={(event) => setMenuAt(below(event.currentTarget))} />
      {menuAt && <Menu at={menuAt} items={items} onClose={() => setMenuAt(undefined)} />}
    </div>
  );
}
