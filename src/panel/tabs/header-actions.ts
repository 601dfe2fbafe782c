import type { Header } from '../../headers';
import type { Action } from '../controls/actions';
import type { Host } from '../host';

/** A `Set-Cookie` stands for its cookie. */
export function captureAction(host: Host, header: Header): Action {
  const run = (): void => host.post({ type: 'header', action: 'capture', header });
  return { icon: 'symbol-variable', label: 'Capture as variable', run };
}

export function assertAction(host: Host, header: Header): Action {
  const run = (): void => host.post({ type: 'header', action: 'assert', header });
  return { icon: 'beaker', label: 'Assert this value', run };
}
