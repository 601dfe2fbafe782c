import { cached } from '../cached';
import { FileContexts } from '../prepare/file-context';
import type { GivenValue } from '../prepare/variables/context';
import type { RunOptions } from './options';
import type { SessionState } from './state';
import { NO_OVERRIDES, type Inputs } from './step';

/** What a run reads: the files of each workspace, and the values of `--var` and `--data`. */
export class RunFiles {
  /** Without a row. */
  readonly inputs: Inputs;
  private readonly contexts = new Map<string | undefined, FileContexts>();

  constructor(
    private readonly state: Pick<SessionState, 'host' | 'secrets'>,
    private readonly options: Pick<RunOptions, 'environment' | 'variables' | 'rows'>,
  ) {
    const given = new Map<string, GivenValue>();
    for (const [name, text] of options.variables ?? [])
      given.set(name, { json: JSON.stringify(text), origin: 'written' });
    this.inputs = { given, overrides: NO_OVERRIDES };
  }

  contextsFor(file: string): FileContexts {
    const { host, secrets } = this.state;
    const workspace = host.workspaceOf(file);
    return cached(
      this.contexts,
      workspace.root,
      () => new FileContexts(workspace, (name) => host.unsavedText(name), this.options.environment, secrets),
    );
  }

  /** One at a time, so that the rows of a large file are never all in memory. */
  async *rows(): AsyncGenerator<Inputs> {
    if (!this.options.rows) yield this.inputs;
    let row = 0;
    for await (const cells of this.options.rows ?? []) {
      const given = new Map<string, GivenValue>();
      for (const [name, json] of cells) given.set(name, { json, origin: 'row' });
      for (const [name, value] of this.inputs.given) given.set(name, value);
      yield { given, overrides: NO_OVERRIDES, row: row++ };
    }
  }
}
