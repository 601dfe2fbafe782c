import { InputError } from '../errors';
import { resolveConnection, type Connection } from '../prepare/connection';
import { prepareMessage, type PreparedMessage } from '../prepare/message/message';
import type { Secrets } from '../prepare/secrets';
import type { Scope } from '../prepare/variables/scope';
import type { RequestNode } from '../syntax/tree';
import type { RunTarget } from './options';
import { RequestScope } from './request-scope';
import type { Run } from './run';

/** A resolved request that was not sent. Authorization stands as written, after substitution. */
export interface Preview extends PreparedMessage {
  readonly connection: Connection;
  readonly secrets: Secrets;
}

async function variablesAt(
  run: Run,
  { file, document }: RunTarget,
  offset: number,
  node?: RequestNode,
): Promise<RequestScope> {
  const contexts = run.contextsFor(file);
  const context = await contexts.open(file, document);
  const [inputs = { given: new Map() }] = run.rows();
  return new RequestScope(run, { contexts, context, node, inputs }, offset, {}, { label: file }, () =>
    Promise.resolve(),
  );
}

/** Sends no prerequisite and runs no script; what only they could supply stays a placeholder. */
export async function previewRequest(run: Run, target: RunTarget, mayAsk: boolean): Promise<Preview> {
  const { file } = await run.contextsFor(target.file).open(target.file, target.document);
  const node = file.document.requests.find((request) => target.select?.(request, file.document) ?? true);
  if (!node) throw new InputError('There is no request here.');
  const mistake = node.problems.find(({ severity }) => severity === 'error');
  if (mistake) throw new InputError(mistake.message, { location: file.locate(mistake.start) });
  const variables = await variablesAt(run, target, node.requestLine.start, node);
  const reach = mayAsk ? 'ask' : 'look';
  await variables.askPrompts(reach, new Map());
  const hasScripts = file.document.requests.some(
    ({ scriptsBefore, scriptsAfter }) => scriptsBefore.length + scriptsAfter.length > 0,
  );
  const scope = variables.open(reach, hasScripts || node.directives.some(({ key }) => key === 'loop'));
  const message = await prepareMessage(node, scope, run.scriptHeaders());
  return {
    ...message,
    connection: await resolveConnection(node, message.request.url, scope, run.options),
    secrets: run.state.secrets,
  };
}

/** The variables as a request at the offset would see them now. Nothing is sent or asked. */
export async function scopeAt(run: Run, target: RunTarget, offset: number): Promise<Scope> {
  return (await variablesAt(run, target, offset)).open('look');
}
