import { VariableError } from '../prepare/errors';
import { bodyParts } from '../prepare/message/body';
import { Scope } from '../prepare/variables/scope';
import { formatOfFirstLine } from '../syntax/body-format';
import { findDirective } from '../syntax/directives';
import { detachedToken } from '../syntax/placeholders';
import { parse } from '../syntax/parser';
import type { Attempt } from './events';
import { socketScopes } from './socket-scopes';

/**
 * A message typed for an open WebSocket, with its placeholders filled as in the request's own messages. It is never a
 * `===` line or a file. `present` gives the variables at the request as its file and environment have them now.
 */
export async function resolveTypedMessage(
  text: string,
  attempt: Attempt,
  present: () => Promise<Scope>,
): Promise<string> {
  const opened = socketScopes.get(attempt);
  if (!opened || !/\{\\?\{/.test(text)) return text;
  const [request] = parse(attempt.source.text).requests;
  if (request && findDirective(request, 'nosubstitution')) return text;
  const scope = updated(opened, await present());
  const parts = await bodyParts(
    text.split('\n').map((line) => ({ kind: 'line', ...detachedToken(line) })),
    {
      scope,
      format: formatOfFirstLine(text.trim().split('\n', 1)[0] ?? '') === 'json' ? 'json' : 'text',
      isGuessed: true,
      substitutes: true,
      substitutesFiles: false,
      formEncoding: 'never',
      notes: [],
      warn: () => undefined,
    },
  );
  return parts.map((part) => ('bytes' in part ? part.bytes.toString() : '')).join('');
}

/** Keeps what belongs to the sending, such as answers to prompts and what its scripts set. */
function updated(opened: Scope, { context: present }: Scope): Scope {
  const { context } = opened;
  return new Scope({
    ...context,
    shared: { ...present.shared, runValues: context.shared.runValues },
    offset: present.offset,
    sendValues: new Map(),
    selections: undefined,
    warn: undefined,
    live: {
      ...context.live,
      async exchange(target, reference) {
        const piece = await present.live.exchange(target, reference);
        if (piece) return piece;
        throw new VariableError(`The request ${reference.request} has no response yet. Send it first.`);
      },
    },
  }).iteratingLike(opened);
}
