import * as vscode from 'vscode';
import type { HistoryEntry } from '../../history/entry';
import { shorten } from '../../shorten';
import { formatDuration } from '../../units';
import { plainText } from '../plain-text';
import { statusIcon, type TreeNode } from '../trees';
import type { EntryHolder } from './entry-holder';

const LONGEST_LABEL = 200;

function entryLabel({ source, method, url }: HistoryEntry): string {
  return shorten(plainText(source.name ?? `${method} ${url.replace(/^\w+:\/\/[^/]*/, '')}`), LONGEST_LABEL);
}

export function timeOf(startedAt: number): string {
  const date = new Date(startedAt);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(vscode.env.language, { dateStyle: isToday ? undefined : 'medium', timeStyle: 'medium' });
}

function entryDescription({ status, outcome, environment, startedAt }: HistoryEntry): string {
  return plainText(
    [status ?? (outcome === 'cancelled' ? outcome : 'failed'), environment, timeOf(startedAt)]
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

export function historyNodes(entries: readonly HistoryEntry[]): (TreeNode & EntryHolder)[] {
  return entries.map((entry) => ({
    entry,
    id: entry.id,
    label: entryLabel(entry),
    description: entryDescription(entry),
    tooltip: `${entry.method} ${entry.url}\n${formatDuration(entry.durationMs)} · ${vscode.workspace.asRelativePath(entry.source.file)}`,
    iconPath: statusIcon({ state: entry.outcome, status: entry.status, durationMs: entry.durationMs }),
    contextValue: 'reqline.entry',
    command: { title: 'Open response', command: 'reqline.openHistoryEntry', arguments: [{ entry }] },
  }));
}
