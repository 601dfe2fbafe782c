import { InputError } from '../errors';
import { EnvironmentSet } from '../prepare/environment/environment';
import { FileContexts } from '../prepare/file-context';
import { RequestFile } from '../prepare/request-file';
import { Secrets } from '../prepare/secrets';
import type { FileContext, GivenValue, ScopeContext } from '../prepare/variables/context';
import type { HttpDocument, ImportNode } from '../syntax/tree';
import { attempt } from './attempt';
import type { Project } from './project';

export interface Choices {
  readonly environment?: string;
  /** `--var` */
  readonly variables?: ReadonlyMap<string, string>;
}

/** What stops the engine from opening the file: an import, or else an environment file or the file's own bytes. */
export interface Obstacle {
  readonly error: InputError;
  readonly cause?: ImportNode;
}

/** A file as the engine opens it, less whatever is broken. */
export interface Analysis extends FileContext {
  readonly project: Project;
  readonly choices: Choices;
  readonly obstacles: readonly Obstacle[];
}

export async function analyse(
  project: Project,
  file: string,
  document: HttpDocument,
  choices: Choices,
): Promise<Analysis> {
  const access = project.accessFor(file);
  const open = (imports: readonly ImportNode[]): Promise<FileContext | InputError> => {
    const unsavedText = (other: string): string | undefined => project.host.unsavedText(other);
    const contexts = new FileContexts(access.workspace, unsavedText, choices.environment, new Secrets());
    return attempt(contexts.open(file, { ...document, imports }));
  };
  const whole = await open(document.imports);
  if (!(whole instanceof InputError)) return { ...whole, project, choices, obstacles: [] };

  const obstacles: Obstacle[] = [];
  let context = await open([]);
  if (!(context instanceof InputError)) {
    const sound: ImportNode[] = [];
    for (const cause of document.imports) {
      const error = await open([cause]);
      if (error instanceof InputError) obstacles.push({ error, cause });
      else sound.push(cause);
    }
    context = await open(sound);
  }
  if (!(context instanceof InputError)) return { ...context, project, choices, obstacles };
  return {
    file: new RequestFile(file, document),
    environment: new EnvironmentSet([]).select(choices.environment),
    access,
    secrets: new Secrets(),
    runValues: new Map(),
    dotenv: () => Promise.resolve({ files: [], values: new Map() }),
    project,
    choices,
    obstacles: [{ error: context }],
  };
}

/** What a request at the offset sees before anything has been sent or asked. */
export function contextAt(analysis: Analysis, offset: number): ScopeContext {
  const unknown = (): Promise<undefined> => Promise.resolve(undefined);
  const given = new Map<string, GivenValue>();
  for (const [name, value] of analysis.choices.variables ?? [])
    given.set(name, { json: JSON.stringify(value), origin: 'written' });
  return {
    shared: analysis,
    offset,
    given,
    requestVariables: new Map(),
    globals: new Map(),
    sendValues: new Map(),
    element: 0,
    loopIndex: 0,
    live: { exchange: unknown, token: unknown, namedSecret: unknown, ask: unknown },
    isLenient: false,
  };
}

export function withImports({ file }: Analysis): RequestFile[] {
  return [file, ...file.imported];
}
