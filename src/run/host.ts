import type { SecretStore, SignInUi } from '../auth/sign-in';
import type { Warning } from '../errors';
import type { FileContext, Question } from '../prepare/variables/context';
import type { Workspace } from '../prepare/workspace';
import type { HttpDocument, RequestNode } from '../syntax/tree';

export type { Question };

export interface Confirmation {
  /** `note` comes from `# @note`; `protected` from a protected environment. */
  readonly reason: 'note' | 'protected';
  readonly message: string;
}

/** All that the engine needs from the editor or the command. */
export interface Host {
  workspaceOf(file: string): Workspace;
  /** Where cookies are kept between sessions; `undefined` keeps them in memory. */
  readonly storageFolder: string | undefined;
  /** The text of a file that is open with unsaved changes; `undefined` reads it from disk. */
  unsavedText(file: string): string | undefined;
  /** Resolves to `undefined` if the user cancels. Throws an InputError where nobody can be asked. */
  ask(question: Question, signal: AbortSignal): Promise<string | undefined>;
  confirm(confirmation: Confirmation, signal: AbortSignal): Promise<boolean>;
  /** The value of `{{$secret name}}`; `undefined` if the user cancels. Throws an InputError where it cannot be had. */
  namedSecret(name: string, environment: string | undefined, signal: AbortSignal): Promise<string | undefined>;
  /** What `check` warns of in a request, beyond the parser's problems. */
  warningsOf?(context: FileContext, request: RequestNode): Promise<readonly Warning[]>;
  /** Where files are edited: a text that stays a request's own when it is renamed or moved, and so keeps its result. */
  requestIdOf?(file: string, document: HttpDocument, request: RequestNode): string;
  readonly tokenStore: SecretStore;
  readonly signIn: SignInUi;
}
