import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Attempt, RunEvent } from '../../run/events';
import type { HttpDocument } from '../../syntax/tree';
import type { RequestIds } from '../results/request-ids';
import { Bookmarks } from './bookmarks';
import type { StoredRecords } from './stored-records';

/** The way to the history, whose code loads on first use. */
export class Records {
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly deletions = new vscode.EventEmitter<string | undefined>();
  readonly onDidChange = this.changes.event;
  /** Fires with the record that the user deleted, or with none for all of them. */
  readonly onDidDelete = this.deletions.event;
  readonly bookmarks: Bookmarks;
  /** Whether anything was recorded before this window opened. */
  readonly hadEntries: boolean;
  private readonly folder: string;
  private readonly sendTimes = new WeakMap<Attempt, number>();
  private lastSentAt = 0;
  private loading: Promise<StoredRecords> | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly ids: RequestIds,
    private readonly parse: (file: string) => Promise<HttpDocument>,
  ) {
    this.folder = path.join((context.storageUri ?? context.globalStorageUri).fsPath, 'history');
    this.hadEntries = fs.existsSync(this.folder);
    this.bookmarks = new Bookmarks(context.workspaceState);
    context.subscriptions.push(this.changes, this.deletions);
  }

  load(): Promise<StoredRecords> {
    const { context, folder, ids, bookmarks, parse } = this;
    const onChange = (): void => this.changes.fire();
    const onDelete = (record?: string): void => this.deletions.fire(record);
    return (this.loading ??= import('./stored-records').then(
      ({ StoredRecords }) => new StoredRecords({ context, folder, ids, bookmarks, parse, onChange, onDelete }),
    ));
  }

  follow(event: RunEvent): void {
    // No two have one time, so a prerequisite sorts before the request that needed it.
    if (event.type === 'sending')
      this.sendTimes.set(event.attempt, (this.lastSentAt = Math.max(Date.now(), this.lastSentAt + 1)));
    if (event.type !== 'finish') return;
    const release = event.result.response?.body.hold();
    void this.load()
      .then((stored) => stored.record(event.result, this.sendTimes.get(event.attempt)))
      .finally(release);
  }

  /** Resolves when every finished send is on disk. */
  async settled(): Promise<void> {
    await (await this.loading)?.settled();
  }
}
