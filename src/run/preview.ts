import { InputError } from '../errors';
import { resolveConnection, type Connection } from '../prepare/connection';
import { prepareMessage, type PreparedMessage } from '../prepare/message/message';
import type { Secrets } from '../prepare/secrets';
import type { Scope } from '../prepare/variables/scope';
import type { RequestNode } from '../syntax/tree';
import { Lineage } from './lineage';
import type { RunTarget } from './options';
import { RequestScope } from './request-scope';
import { scriptHeaders, type RunContext } from './run-context';
import { RunFiles } from './run-files';
import type { Place } from './step';
import { Waiter } from './waiter';

/** A resolved request that was not sent. Authorization stands as written, after substitution. */
export interface Preview extends PreparedMessage {
  readonly connection: Connection;
  readonly secrets: Secrets;
}

export async function placeOf({ state, options }: RunContext, { file, document }: RunTarget): Promise<Place> {
  const files = new RunFiles(state, options);
  const contexts = files.contextsFor(file);
  return { contexts, context: await contexts.open(file, document), inputs: files.inputs };
}

/** Variables that send nothing to get a value. */
export function variablesAt(run: RunContext, place: Place, offset: number, node?: RequestNode): RequestScope {
  return new RequestScope(
    run,
    { ...place, node },
    offset,
    {},
    {
      results: run.state.results,
      runId: run.ledger.runId,
      signal: run.options.signal,
      waiter: new Waiter(place.context.file.file),
      lineage: new Lineage(place.inputs.overrides),
    },
  );
}

/** Sends no prerequisite and runs no script; what only they could supply stays a placeholder. */
export async function previewRequest(run: RunContext, target: RunTarget, mayAsk: boolean): Promise<Preview> {
  const place = await placeOf(run, target);
  const { file } = place.context;
  const node = file.document.requests.find((request) => target.select?.(request, file.document) ?? true);
  if (!node) throw new InputError('There is no request here.');
  const mistake = node.problems.find(({ severity }) => severity === 'error');
  if (mistake) throw new InputError(mistake.message, { location: file.locate(mistake.start) });
  const variables = variablesAt(run, place, node.requestLine.start, node);
  const reach = mayAsk ? 'ask' : 'look';
  await variables.askPrompts(reach, new Map());
  const hasScripts = file.document.requests.some(
    ({ scriptsBefore, scriptsAfter }) => scriptsBefore.length + scriptsAfter.length > 0,
  );
  const scope = variables.open(reach, hasScripts || node.directives.some(({ key }) => key === 'loop'));
  const message = await prepareMessage(node, scope, scriptHeaders(run.globals));
  return {
    ...message,
    connection: await resolveConnection(node, message.request.url, scope, run.options),
    secrets: run.state.secrets,
  };
}

/** The variables as a request at the offset would see them now. Nothing is sent or asked. */
export async function scopeAt(run: RunContext, target: RunTarget, offset: number): Promise<Scope> {
  return variablesAt(run, await placeOf(run, target), offset).open('look');
}
