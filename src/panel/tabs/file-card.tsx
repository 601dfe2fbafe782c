import type { ComponentChildren, JSX } from 'preact';
import { formatBytes } from '../../units';
import { Icon } from '../controls/icon';
import { useHost } from '../host';

interface FileCardProps {
  icon: string;
  title: string;
  onOpen?: () => void;
  children: ComponentChildren;
}

/** Stands in for a body that the panel cannot show. */
export function FileCard({ icon, title, onOpen, children }: FileCardProps): JSX.Element {
  const host = useHost();
  return (
    <div class="file-card" role="group" aria-label={title}>
      <Icon name={icon} />
      <h2>{title}</h2>
      <p>{children}</p>
      <div class="remedies">
        {onOpen && (
          <button class="button" onClick={onOpen}>
            Open
          </button>
        )}
        <button class={onOpen ? 'button secondary' : 'button'} onClick={() => host.run('saveBody')}>
          Save…
        </button>
      </div>
    </div>
  );
}

export function PdfCard({ name, size }: { name: string; size: number }): JSX.Element {
  const host = useHost();
  return (
    <FileCard
      icon="file-pdf"
      title={name}
      onOpen={() => host.post({ type: 'bodyAction', action: { name: 'openPdf' } })}
    >
      PDF document, {formatBytes(size)}
    </FileCard>
  );
}
