import { InputError } from '../errors';
import { prepareMessage } from '../prepare/message/message';
import { findDirective } from '../syntax/directives';
import type { RequestNode } from '../syntax/tree';
import type { RunTarget } from './options';
import { elementCount, readLoop } from './passes';
import { placeOf, variablesAt } from './preview';
import type { RunContext } from './run-context';
import type { Place } from './step';

/** `unknown` is a list that only a response or a script will give. */
export type SendCount = number | 'unknown';

const SETS_AN_ARRAY = /\.set\(\s*["'`]([^"'`]+)["'`]\s*,\s*\[/g;

/** How often each selected request would go out, as far as can be told without sending, asking or running a script. */
export async function sendCounts(run: RunContext, target: RunTarget): Promise<Map<RequestNode, SendCount>> {
  const place = await placeOf(run, target);
  const { document } = place.context.file;
  const counts = new Map<RequestNode, SendCount>();
  for (const node of document.requests) {
    if (target.select?.(node, document) === false) continue;
    try {
      counts.set(node, await countOf(run, place, node));
    } catch (error) {
      // The mistake shows as a problem, and on sending.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return counts;
}

async function countOf(run: RunContext, place: Place, node: RequestNode): Promise<SendCount> {
  const scope = variablesAt(run, place, node.requestLine.start, node).open('look', true);
  const text = place.context.file.document.text.slice(node.requestLine.start, node.end);
  for (const script of node.scriptsBefore) {
    const settings = 'code' in script ? [...script.code.text.matchAll(SETS_AN_ARRAY)] : [];
    if (settings.some(([, name]) => text.includes(`{{${name}`))) return 'unknown';
  }
  const directive = findDirective(node, 'loop');
  const loop = directive && (await readLoop(directive, scope));
  if (loop?.items?.[0]?.origin === 'unresolved') return 'unknown';
  await prepareMessage(node, scope, []);
  return (loop?.count ?? 1) * (elementCount(scope) ?? 1);
}
