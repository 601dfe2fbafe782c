import type { SecretStore, SignInUi } from '../../auth/sign-in';
import { InputError } from '../../errors';
import { warningsOf } from '../../language/problems/warnings';
import type { Workspace } from '../../prepare/workspace';
import type { Confirmation, Host, Question } from '../../run/host';
import type { Terminal } from '../terminal/terminal';
import type { Target } from './targets';

class NoTerminalError extends InputError {
  override readonly name = 'NoTerminalError';
}

/** Gives the engine the process's variables and, only on a terminal, the user's answers. It stores nothing. */
export class CommandHost implements Host {
  readonly storageFolder = undefined;
  readonly tokenStore = memoryStore();
  readonly warningsOf = warningsOf;
  readonly signIn: SignInUi;
  private readonly workspaces: ReadonlyMap<string, Workspace>;
  private readonly askedSecrets = new Map<string, Promise<string | undefined>>();
  private lastQuestion: Promise<unknown> = Promise.resolve();

  constructor(
    targets: readonly Target[],
    private readonly variables: ReadonlyMap<string, string> | undefined,
    private readonly terminal: Terminal,
  ) {
    this.workspaces = new Map(targets.map(({ file, access }) => [file, access.workspace]));
    this.signIn = printedSignIn(terminal);
  }

  workspaceOf(file: string): Workspace {
    const workspace = this.workspaces.get(file);
    if (!workspace) throw new Error(`${file} is not a file of this run.`);
    return workspace;
  }

  unsavedText(): undefined {
    return undefined;
  }

  async ask({ name, hint, masked, defaultValue, choices }: Question, signal: AbortSignal): Promise<string | undefined> {
    const given = this.variables?.get(name);
    if (given !== undefined) return given;
    if (!this.terminal.isInteractive) {
      if (defaultValue !== undefined) return defaultValue;
      throw new NoTerminalError(`${name} needs a value, and there is no terminal to ask in. Pass --var "${name}=…".`);
    }
    const details = [hint, choices?.join(', ')].filter(Boolean).join(': ');
    const shownDefault = defaultValue && !masked ? ` [${defaultValue}]` : '';
    for (;;) {
      const typed = await this.askInTurn(`${name}${details && ` (${details})`}${shownDefault}: `, masked, signal);
      const answer = typed === '' ? (defaultValue ?? '') : typed;
      if (answer === undefined || !choices?.length || choices.includes(answer)) return answer;
    }
  }

  /** Naming an environment with `--env` is already a deliberate act, so a protected one asks nothing. */
  async confirm({ reason, message }: Confirmation, signal: AbortSignal): Promise<boolean> {
    if (reason === 'protected' || !this.terminal.isInteractive) return true;
    return /^y(?:es)?$/i.test((await this.askInTurn(`${message} [y/N] `, false, signal))?.trim() ?? '');
  }

  async namedSecret(name: string, _environment: unknown, signal: AbortSignal): Promise<string | undefined> {
    const variable = `REQLINE_SECRET_${name.toUpperCase().replace(/[^A-Z\d]/g, '_')}`;
    // CI systems set a secret that is missing to the empty text.
    const value = [variable, name].map((key) => process.env[key]).find((text) => typeof text === 'string' && text);
    if (value) return value;
    if (!this.terminal.isInteractive)
      throw new NoTerminalError(`The secret ${name} has no value. Set the environment variable ${variable}.`);
    const answer = this.askedSecrets.get(name) ?? this.askInTurn(`Secret ${name}: `, true, signal);
    this.askedSecrets.set(name, answer);
    return answer;
  }

  /** Parallel requests share one keyboard. After a cancelled question, those that wait are cancelled too. */
  private askInTurn(prompt: string, isMasked: boolean, signal: AbortSignal): Promise<string | undefined> {
    const answer = this.lastQuestion.then(async (wasCancelled) =>
      wasCancelled
        ? undefined
        : (await import('../terminal/question')).askLine(this.terminal, prompt, isMasked, signal),
    );
    this.lastQuestion = answer.then((text) => text === undefined);
    return answer;
  }
}

function memoryStore(): SecretStore {
  const values = new Map<string, string>();
  return {
    get: (key) => Promise.resolve(values.get(key)),
    set: (key, value) => Promise.resolve(void values.set(key, value)),
    delete: (key) => Promise.resolve(void values.delete(key)),
  };
}

/** A device code can be entered from anywhere, so it is printed to a log too. A redirect needs someone here. */
function printedSignIn(terminal: Terminal): SignInUi {
  return {
    reachableUrl: (url) => Promise.resolve(url),
    async openBrowser(url) {
      if (!terminal.isInteractive)
        throw new NoTerminalError(
          'Signing in through a browser needs a terminal. Without one, use the Client Credentials, Password or Device Authorization grant.',
        );
      await terminal.err.line(`To sign in, open this address in a browser:\n  ${url}`);
    },
    showDeviceCode: ({ userCode, url }) => terminal.err.line(`To sign in, open ${url} and enter the code ${userCode}`),
  };
}
