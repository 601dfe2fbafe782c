import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

export interface MenuItem {
  readonly label: string;
  readonly disabled?: boolean;
  readonly run: () => void;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

interface MenuProps {
  at: Point;
  items: readonly MenuItem[];
  onClose: () => void;
}

export function below(element: Element): Point {
  const { left, bottom } = element.getBoundingClientRect();
  return { x: left, y: bottom };
}

export function Menu({ at, items, onClose }: MenuProps): JSX.Element {
  const menu = useRef<HTMLDivElement>(null);
  const opener = useRef(document.activeElement as HTMLElement | null);
  const choices = (): HTMLElement[] => [...(menu.current?.querySelectorAll<HTMLElement>('button:enabled') ?? [])];

  useLayoutEffect(() => {
    const element = menu.current!;
    element.style.left = `${Math.max(0, Math.min(at.x, innerWidth - element.offsetWidth - 4))}px`;
    element.style.top = `${Math.max(0, Math.min(at.y, innerHeight - element.offsetHeight - 4))}px`;
    (choices()[0] ?? element).focus();
  }, [at]);

  const close = (): void => {
    opener.current?.focus();
    onClose();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const all = choices();
    const current = all.indexOf(document.activeElement as HTMLElement);
    const next = { ArrowDown: (current + 1) % all.length, ArrowUp: current - 1, Home: 0, End: -1 }[event.key];
    if (next !== undefined) all.at(next)?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const onFocusOut = (event: FocusEvent): void => {
    if (!menu.current?.contains(event.relatedTarget as Node | null)) onClose();
  };
  return (
    <div ref={menu} class="menu" role="menu" tabIndex={-1} onKeyDown={onKeyDown} onFocusOut={onFocusOut}>
      {items.map(({ label, disabled, run }, index) => (
        <button
          key={index}
          role="menuitem"
          disabled={disabled}
          onPointerMove={(event) => event.currentTarget.focus()}
          onClick={() => {
            close();
            run();
          }}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
