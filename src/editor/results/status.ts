import type { Outcome } from '../../run/events';
import { formatDuration } from '../../units';
import { plainText } from '../plain-text';

const LONGEST_STATUS_TEXT = 40;
const WORDS = { passed: '', failed: 'checks failed', errored: 'failed', skipped: 'skipped', cancelled: 'cancelled' };

export interface FinishedStatus {
  readonly state: Outcome;
  readonly status?: number;
  readonly statusText?: string;
  readonly durationMs: number;
}

export type RequestStatus = { readonly state: 'sending' } | FinishedStatus;

export function describeStatus({ state, status, statusText = '', durationMs }: FinishedStatus): string {
  if (status === undefined) return WORDS[state];
  const answer = `${status} ${plainText(statusText).slice(0, LONGEST_STATUS_TEXT)}`.trim();
  return [answer, formatDuration(durationMs), WORDS[state]].filter(Boolean).join(' · ');
}
