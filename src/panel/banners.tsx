import type { ComponentChildren, JSX } from 'preact';
import type { SavedFile } from '../body/response';
import type { Progress } from '../transport/exchange';
import { describeProgress, formatBytes } from '../units';
import { once } from './controls/actions';
import { Icon, IconButton } from './controls/icon';
import { LocationLink } from './controls/location-link';
import { MessageText } from './controls/message-text';
import { useHost } from './host';
import type { Failure, Screen } from './messages';

/** What the user should know before reading the response: progress, a failure, warnings, a saved file, notes. */
export function Banners({ screen: { ending, progress, response, warnings } }: { screen: Screen }): JSX.Element {
  return (
    <div class="banners">
      {!ending && progress && !response?.isStream && <Transfer progress={progress} />}
      {ending?.failure && <FailureBanner failure={ending.failure} />}
      {warnings.map(({ message, location }, index) => (
        <Banner key={index} icon="warning" tone="warning">
          <MessageText text={message} /> {location && <LocationLink location={location} />}
        </Banner>
      ))}
      {response?.saved && <Saved file={response.saved} />}
      {ending?.notes.map((note, index) => (
        <Banner key={index} icon="info" tone="info">
          <MessageText text={note} />
        </Banner>
      ))}
    </div>
  );
}

export function Banner(props: { icon: string; tone: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class={`banner banner-${props.tone}`} role={props.tone === 'error' ? 'alert' : 'note'}>
      <Icon name={props.icon} tone={props.tone} />
      <div>{props.children}</div>
    </div>
  );
}

function Transfer({ progress }: { progress: Progress }): JSX.Element {
  const { direction, bytes, total } = progress;
  const label = direction === 'upload' ? 'Uploading' : 'Downloading';
  return (
    <div class="transfer">
      <progress aria-label={label} {...(total ? { value: bytes, max: total } : {})} />
      {label}: {describeProgress(progress)}
    </div>
  );
}

function FailureBanner({ failure: { message, location, remedies } }: { failure: Failure }): JSX.Element {
  const host = useHost();
  return (
    <Banner icon="error" tone="error">
      <MessageText text={message} /> {location && <LocationLink location={location} />}
      <div class="remedies">
        {remedies.map((label, index) => (
          <button
            key={label}
            class={index === 0 ? 'button' : 'button secondary'}
            onClick={once(() => host.post({ type: 'remedy', index }))}
          >
            {label}
          </button>
        ))}
      </div>
    </Banner>
  );
}

function Saved({ file }: { file: SavedFile }): JSX.Element {
  const host = useHost();
  return (
    <Banner icon="pass" tone="good">
      Saved {formatBytes(file.size)} to{' '}
      <button class="link" title="Reveal the file" onClick={() => host.post({ type: 'revealSaved' })}>
        {file.path}
      </button>
      <div class="digest">
        <span>
          SHA-256 <code>{file.sha256}</code>
        </span>
        <IconButton
          icon="copy"
          label="Copy SHA-256"
          onClick={() => host.post({ type: 'copyText', text: file.sha256 })}
        />
      </div>
    </Banner>
  );
}
