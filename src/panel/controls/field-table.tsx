import type { ComponentChild, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Header } from '../../headers';
import { useHost } from '../host';
import type { Link } from '../links';
import { ActionButtons, linkActions, once, type Action } from './actions';
import { IconButton } from './icon';
import { below, Menu, type MenuItem, type Point } from './menu';

export interface Field extends Header {
  readonly actions?: readonly Action[];
  readonly links?: readonly Link[];
}

interface FieldTableProps {
  label: string;
  fields: readonly Field[];
  /** The hop whose URL the links are relative to; by default the last. */
  hop?: number;
}

/** Names and values, such as headers. Each can be copied, and has its actions as buttons and in its context menu. */
export function FieldTable({ label, fields, hop }: FieldTableProps): JSX.Element {
  const host = useHost();
  const [menu, setMenu] = useState<{ at: Point; items: MenuItem[] }>();
  const copy = (text: string) => () => host.post({ type: 'copyText', text });
  const openMenu = (event: MouseEvent, { name, value, actions = [], links = [] }: Field): void => {
    // Selected text keeps the editor's own menu, which copies it.
    if (getSelection()?.isCollapsed === false && event.button === 2) return;
    event.preventDefault();
    const element = event.target as HTMLElement;
    const target = element.closest<HTMLElement>('[data-target]')?.dataset.target;
    const link = target ?? (links.length === 1 ? links[0]?.target : undefined);
    const items = [
      { label: 'Copy value', run: copy(value) },
      { label: 'Copy name and value', run: copy(`${name}: ${value}`) },
      ...actions,
      ...(link === undefined ? [] : linkActions(host, link, hop)),
    ];
    setMenu({ at: event.button === 2 ? { x: event.x, y: event.y } : below(element), items });
  };
  const addLink = (button: Element, links: readonly Link[]): void => {
    const items = links.map(({ target }) => ({
      label: target,
      run: () => host.post({ type: 'link', action: 'add', target, hop }),
    }));
    if (items.length === 1) items[0]?.run();
    else setMenu({ at: below(button), items });
  };
  return (
    <>
      <table class="fields" aria-label={label}>
        <tbody>
          {fields.map((field, index) => (
            <tr key={index} onContextMenu={(event) => openMenu(event, field)}>
              <th scope="row">{field.name}</th>
              <td>
                <Value field={field} hop={hop} />
              </td>
              <td class="field-action">
                <div class="toolbar">
                  {!!field.links?.length && (
                    <IconButton
                      icon="add"
                      label="Add link as request"
                      onClick={({ currentTarget, detail }) => detail <= 1 && addLink(currentTarget, field.links ?? [])}
                    />
                  )}
                  <ActionButtons actions={field.actions ?? []} />
                  <IconButton icon="copy" label={`Copy ${field.name}`} onClick={copy(field.value)} />
                </div>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {menu && <Menu {...menu} onClose={() => setMenu(undefined)} />}
    </>
  );
}

function Value({ field: { value, links = [] }, hop }: { field: Field; hop: number | undefined }): JSX.Element {
  const host = useHost();
  const pieces: ComponentChild[] = [];
  let shown = 0;
  for (const { start, end, target } of links) {
    const follow = (): void => host.follow(target, hop);
    // No `a` element, whose address VS Code would open in a browser.
    pieces.push(
      value.slice(shown, start),
      <span
        class="link"
        role="link"
        tabIndex={0}
        title="Follow link"
        data-target={target}
        onClick={once(() => getSelection()?.isCollapsed !== false && follow())}
        onKeyDown={({ key, repeat }) => key === 'Enter' && !repeat && follow()}
      >
        {value.slice(start, end)}
      </span>,
    );
    shown = end;
  }
  return <>{[...pieces, value.slice(shown)]}</>;
}
