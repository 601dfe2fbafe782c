import type { JSX } from 'preact';

const TONES = ['good', 'good', 'good', 'info', 'warning', 'error'];

export function StatusLabel({ status, statusText }: { status: number; statusText: string }): JSX.Element {
  return (
    <span class={`status-label ${TONES[Math.floor(status / 100)] ?? 'error'}`} title={statusText}>
      {`${status} ${statusText}`.trim()}
    </span>
  );
}
