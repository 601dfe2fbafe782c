import type { JSX } from 'preact';
import type { Host } from '../host';
import { IconButton } from './icon';
import type { MenuItem } from './menu';

/** An item of a context menu. One with an icon is also a button. */
export interface Action extends MenuItem {
  readonly icon?: string;
}

export function linkActions(host: Host, target: string, hop?: number): Action[] {
  const run = (action: 'add' | 'copy') => () => host.post({ type: 'link', action, target, hop });
  return [
    { icon: 'arrow-right', label: 'Follow link', run: () => host.follow(target, hop) },
    { icon: 'add', label: 'Add link as request', run: run('add') },
    { label: 'Copy link', run: run('copy') },
  ];
}

export function ActionButtons({ actions }: { actions: readonly Action[] }): JSX.Element {
  return (
    <>
      {actions.map(
        ({ icon, label, disabled, run }) =>
          icon && <IconButton key={label} icon={icon} label={label} disabled={disabled} onClick={once(run)} />,
      )}
    </>
  );
}

/** The second click of a double click does nothing: it would send twice, or land on a button that has just appeared. */
export function once(run: () => void): (event: MouseEvent) => void {
  return ({ detail }) => {
    if (detail <= 1) run();
  };
}
