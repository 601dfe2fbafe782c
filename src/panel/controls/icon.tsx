import type { JSX } from 'preact';

export function Icon({ name, tone = '' }: { name: string; tone?: string }): JSX.Element {
  const spin = name === 'loading' ? 'codicon-modifier-spin' : '';
  return <span class={`codicon codicon-${name} ${spin} ${tone}`} aria-hidden="true" />;
}

interface IconButtonProps {
  icon: string;
  label: string;
  /** Where it should say more than the label. */
  title?: string;
  /** Makes it a toggle. */
  isOn?: boolean;
  disabled?: boolean;
  onClick: (event: JSX.TargetedMouseEvent<HTMLButtonElement>) => void;
}

export function IconButton({ icon, label, title = label, isOn, disabled, onClick }: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class="icon-button"
      title={title}
      aria-label={label}
      aria-pressed={isOn}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
