import * as vscode from 'vscode';
import type { HistoryEntry } from '../../history/entry';
import { Mask } from '../../prepare/mask';
import { shorten } from '../../shorten';
import { formatDuration } from '../../units';
import type { ExchangeState } from '../panel/exchange-state';
import { plainText } from '../plain-text';
import { statusIcon, type TreeNode } from '../trees';
import type { EntryHolder, FlightHolder } from './entry-holder';

const LONGEST_LABEL = 200;

function entryLabel({ source, method, url }: { source: { name?: string }; method: string; url: string }): string {
  return shorten(plainText(source.name ?? `${method} ${url.replace(/^\w+:\/\/[^/]*/, '')}`), LONGEST_LABEL);
}

export function timeOf(startedAt: number): string {
  const date = new Date(startedAt);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(vscode.env.language, { dateStyle: isToday ? undefined : 'medium', timeStyle: 'medium' });
}

function entryDescription({ status, outcome, environment, startedAt, sentAt }: HistoryEntry): string {
  return plainText(
    [status ?? (outcome === 'cancelled' ? outcome : 'failed'), environment, timeOf(sentAt ?? startedAt)]
      .filter(Boolean)
      .join(' · '),
  );
}

export function entryItem(entry: HistoryEntry): vscode.QuickPickItem & EntryHolder {
  return {
    entry,
    label: entryLabel(entry),
    description: entryDescription(entry),
    detail: plainText(`${entry.method} ${entry.url}`),
  };
}

export function describeFlight({ attempt, request, response }: ExchangeState): vscode.QuickPickItem {
  const { source, environment, startedAt } = attempt;
  const mask = new Mask(attempt, { revealsSecrets: false });
  const { method, url } = request ?? source;
  const shown = { source: { name: source.name && mask.text(source.name) }, method, url: mask.url(url) };
  const stage = response ? `${response.status} · receiving` : 'sending';
  return {
    label: entryLabel(shown),
    description: plainText([stage, environment, timeOf(startedAt)].filter(Boolean).join(' · ')),
    detail: plainText(`${method} ${shown.url}`),
  };
}

/** What is in flight comes first. */
export function historyNodes(inFlight: readonly ExchangeState[], entries: readonly HistoryEntry[]): TreeNode[] {
  const running = inFlight.filter(({ attempt, wasSent }) => attempt.mayLog && wasSent).reverse();
  return [...running.map(flightNode), ...entries.map(entryNode)];
}

function flightNode(state: ExchangeState): TreeNode & FlightHolder {
  const { label, description, detail } = describeFlight(state);
  return {
    state,
    id: `flight ${state.attempt.id}`,
    label,
    description,
    tooltip: detail,
    iconPath: statusIcon({ state: 'sending' }),
    contextValue: 'reqline.flight',
    command: { title: 'Show', command: 'reqline.showFlight', arguments: [{ state }] },
  };
}

function entryNode(entry: HistoryEntry): TreeNode & EntryHolder {
  return {
    entry,
    id: entry.id,
    label: entryLabel(entry),
    description: entryDescription(entry),
    tooltip: `${entry.method} ${entry.url}\n${formatDuration(entry.durationMs)} · ${vscode.workspace.asRelativePath(entry.source.file)}`,
    iconPath: statusIcon({ state: entry.outcome, status: entry.status, durationMs: entry.durationMs }),
    contextValue: 'reqline.entry',
    command: { title: 'Open response', command: 'reqline.openHistoryEntry', arguments: [{ entry }] },
  };
}
