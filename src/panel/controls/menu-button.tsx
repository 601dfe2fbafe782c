import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { below, Menu, type MenuItem, type Point } from './menu';

interface MenuButtonProps {
  class: string;
  label: string;
  items: readonly MenuItem[];
  children: ComponentChildren;
}

export function MenuButton({ class: name, label, items, children }: MenuButtonProps): JSX.Element {
  const [at, setAt] = useState<Point>();
  return (
    <>
      <button
        class={name}
        title={label}
        aria-label={label}
        aria-haspopup="menu"
        aria-expanded={at !== undefined}
        onClick={({ currentTarget }) => setAt(below(currentTarget))}
      >
        {children}
      </button>
      {at && <Menu at={at} items={items} onClose={() => setAt(undefined)} />}
    </>
  );
}
