import { cached } from '../cached';
import { ReqlineError } from '../errors';
import { mayRepeat } from '../prepare/array-users';
import { dependenciesOf } from '../prepare/dependencies';
import { FileContexts } from '../prepare/file-context';
import { Secrets } from '../prepare/secrets';
import type { FileContext } from '../prepare/variables/context';
import type { SendCount } from '../run/send-counts';
import { labelOf } from '../run/source';
import type { HttpDocument, RequestNode } from '../syntax/tree';
import type { Services } from './services';

const MOST_NAMED = 5;
const MAY_HAVE_PREREQUISITES = /\.(?:response|request)\.|@(?:force-?)?ref\b|@name\b|\bimport\b|\{\{[^{}.]+\./i;

/** For each request, what a click would send beyond the one request: others first, or itself several times. */
export async function sendNotices(
  file: string,
  document: HttpDocument,
  { documents, environments, sender }: Services,
): Promise<Map<RequestNode, string[]>> {
  const environment = environments.of(file);
  const contexts = new FileContexts(
    documents.workspaceOf(file),
    (name) => documents.unsavedText(name),
    environment,
    new Secrets(),
  );
  const session = await sender.startedSession;
  const collect = async (
    context: FileContext,
    request: RequestNode,
    seen: Set<RequestNode>,
    names: string[],
  ): Promise<void> => {
    for (const { target, isForced } of dependenciesOf(context, request).all) {
      if (seen.has(target.node) || seen.size > MOST_NAMED) continue;
      const owner = await contexts.openFrom(target.owner.file, context);
      if (!isForced && session?.hasAnswered(target, owner.environment)) continue;
      seen.add(target.node);
      await collect(owner, target.node, seen, names);
      names.push(labelOf(target.node));
    }
  };

  const notices = new Map<RequestNode, string[]>();
  try {
    const context = await contexts.open(file, document);
    for (const request of MAY_HAVE_PREREQUISITES.test(document.text) ? document.requests : []) {
      const names: string[] = [];
      await collect(context, request, new Set([request]), names);
      if (names.length > 0) notices.set(request, [`sends ${names.join(', ')} first`]);
    }
    const repeating = new Set(mayRepeat(context, session?.globalsOf(environment) ?? new Map()));
    if (repeating.size === 0) return notices;
    const counts = await (
      await sender.session()
    ).sendCounts(
      { file, document, select: (request) => repeating.has(request) },
      { environment, signal: new AbortController().signal },
    );
    for (const [request, count] of counts)
      if (count !== 1) cached(notices, request, () => []).push(describeCount(count));
  } catch (error) {
    // A broken import or environment file is reported as a problem, and on sending.
    if (!(error instanceof ReqlineError)) throw error;
  }
  return notices;
}

function describeCount(count: SendCount): string {
  if (count === 'unknown') return 'sends once for each element';
  return count === 0 ? 'sends nothing: its list is empty' : `sends ${count} times`;
}
