import type { JSX } from 'preact';
import type { SourceLocation } from '../../errors';
import { useHost } from '../host';

export function LocationLink({ location }: { location: SourceLocation }): JSX.Element {
  const host = useHost();
  return (
    <button class="link" title={location.file} onClick={() => host.post({ type: 'reveal', location })}>
      {location.file.split(/[/\\:]/).at(-1)}:{location.line}
    </button>
  );
}
