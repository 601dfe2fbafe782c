import path from 'node:path';
import { cached } from '../cached';
import type { HttpDocument } from '../syntax/tree';
import { decodeFile } from './decode';
import type { Dotenv } from './environment/dotenv';
import { secretsOf } from './environment/entries';
import type { Environment } from './environment/environment';
import { loadEnvironments } from './environment/load';
import { FileAccess, type UnsavedText } from './file-access';
import { RequestFileLoader } from './request-file';
import type { Secrets } from './secrets';
import type { FileContext } from './variables/context';
import type { Workspace } from './workspace';

/** Loads what request files need, once for a send or run. The next run reads it all afresh, so edits count at once. */
export class FileContexts {
  readonly access: FileAccess;
  private readonly loader: RequestFileLoader;
  private readonly environments = new Map<string | undefined, Promise<Environment>>();
  private readonly contexts = new Map<string, Promise<FileContext>>();
  private readonly runValues = new Map<string, string>();

  constructor(
    workspace: Workspace,
    unsavedText: UnsavedText,
    private readonly environmentName: string | undefined,
    private readonly secrets: Secrets,
  ) {
    this.access = new FileAccess(workspace, unsavedText);
    this.loader = new RequestFileLoader(this.access);
  }

  async open(file: string, document?: HttpDocument): Promise<FileContext> {
    // An editor shows bytes that it cannot decode as U+FFFD, which must not go out as if the user had typed it.
    if (document?.text.includes('\ufffd') && path.isAbsolute(file) && (await this.access.exists(file))) {
      decodeFile(await this.access.readBytes(file), file);
    }
    return this.contextFor(file, await this.environmentAt(file), document);
  }

  /** A file that another imports or runs. With no environment files of its own it uses the other's. */
  async openFrom(file: string, user: FileContext): Promise<FileContext> {
    if (file === user.file.file) return user;
    const own = await this.environmentAt(file);
    return this.contextFor(file, own.set.files.length > 0 ? own : user.environment);
  }

  private contextFor(file: string, environment: Environment, document?: HttpDocument): Promise<FileContext> {
    const { access, secrets, runValues } = this;
    return cached(this.contexts, `${environment.identity}${file}`, async () => {
      let dotenv: Promise<Dotenv> | undefined;
      return {
        file: await this.loader.load(file, document),
        environment,
        access,
        secrets,
        runValues,
        dotenv: () =>
          (dotenv ??= import('./environment/dotenv').then(({ loadDotenv }) =>
            loadDotenv(file, environment.name, access),
          )),
      };
    });
  }

  private environmentAt(file: string): Promise<Environment> {
    return cached(this.environments, this.access.folderOf(file), async () => {
      const environment = (await loadEnvironments(file, this.access)).select(this.environmentName);
      // A script can read any of them, so they are known as secrets before any is used.
      for (const secret of environment.entries.flatMap(secretsOf)) this.secrets.add(secret);
      return environment;
    });
  }
}
