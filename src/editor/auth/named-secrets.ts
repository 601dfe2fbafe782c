import * as vscode from 'vscode';
import { SecretTable } from '../../auth/secret-table';
import { SharedWork } from '../../auth/shared-work';
import { InputError } from '../../errors';
import { isRecord } from '../../prepare/settings';
import { countOf } from '../../units';
import { plainText } from '../plain-text';
import { keychainOf } from './keychain';

const STORE_KEY = 'reqline.namedSecrets';

interface StoredSecret {
  /** The URI of the workspace file or folder; empty in a window that has neither. */
  readonly workspace: string;
  readonly environment?: string;
  readonly name: string;
  readonly value: string;
}

/** The values of `{{$secret name}}`, asked for once in each workspace and environment. */
export class NamedSecrets {
  private readonly table: SecretTable<StoredSecret>;
  private readonly questions = new SharedWork<string | undefined>();
  private lastQuestion: Promise<unknown> = Promise.resolve();

  constructor(context: vscode.ExtensionContext) {
    this.table = tableOf(context);
  }

  async get(name: string, environment: string | undefined, signal: AbortSignal): Promise<string | undefined> {
    if (!vscode.workspace.isTrusted) {
      const remedies = [{ kind: 'trustWorkspace' } as const];
      throw new InputError(`{{$secret ${name}}} is not available in Restricted Mode.`, { remedies });
    }
    const workspace = currentWorkspace();
    const key = JSON.stringify([workspace, environment ?? null, name]);
    return this.questions.join(key, signal, async (abandoned) => {
      const stored = (await this.table.read()).get(key);
      if (stored) return stored.value;
      // A second input box would dismiss the first.
      const answer = this.lastQuestion.then(() => ask(name, environment, abandoned));
      this.lastQuestion = answer.catch(() => undefined);
      const value = await answer;
      if (value !== undefined) await this.table.update((all) => all.set(key, { workspace, environment, name, value }));
      return value;
    });
  }
}

/** Lists the secrets of every workspace, with those of this one ticked. */
export async function chooseSecretsToForget(context: vscode.ExtensionContext): Promise<void> {
  const table = tableOf(context);
  const items = [...(await table.read())].map(([key, secret]) => {
    const picked = secret.workspace === currentWorkspace();
    const elsewhere = secret.workspace ? vscode.Uri.parse(secret.workspace).fsPath : 'Windows without a folder';
    return { key, picked, label: secret.name, description: secret.environment, detail: picked ? undefined : elsewhere };
  });
  if (items.length === 0) {
    void vscode.window.showInformationMessage('No secrets are stored.');
    return;
  }
  items.sort((a, b) => Number(b.picked) - Number(a.picked) || a.label.localeCompare(b.label));
  const chosen = await vscode.window.showQuickPick(items, {
    title: 'Forget stored secrets',
    placeHolder: 'The ticked secrets are asked for again when a request needs them',
    canPickMany: true,
  });
  if (!chosen?.length) return;
  await table.update((all) => chosen.forEach(({ key }) => all.delete(key)));
  void vscode.window.showInformationMessage(`Forgot ${countOf(chosen.length, 'secret')}.`);
}

async function ask(name: string, environment: string | undefined, signal: AbortSignal): Promise<string | undefined> {
  if (signal.aborted) return undefined;
  const cancellation = new vscode.CancellationTokenSource();
  signal.addEventListener('abort', () => cancellation.cancel(), { once: true });
  const place = environment === undefined ? 'this workspace' : `the environment "${environment}" of this workspace`;
  return vscode.window.showInputBox(
    {
      title: `Secret: ${name}`,
      prompt: plainText(`Kept in the system keychain for ${place}.`),
      password: true,
      ignoreFocusOut: true,
    },
    cancellation.token,
  );
}

function currentWorkspace(): string {
  return (vscode.workspace.workspaceFile ?? vscode.workspace.workspaceFolders?.[0]?.uri)?.toString() ?? '';
}

function tableOf(context: vscode.ExtensionContext): SecretTable<StoredSecret> {
  return new SecretTable(keychainOf(context), STORE_KEY, isStoredSecret);
}

function isStoredSecret(value: unknown): value is StoredSecret {
  return isRecord(value) && [value.workspace, value.name, value.value].every((field) => typeof field === 'string');
}
