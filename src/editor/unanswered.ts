import { ReqlineError } from '../errors';
import { dependenciesOf } from '../prepare/dependencies';
import { FileContexts } from '../prepare/file-context';
import { Secrets } from '../prepare/secrets';
import type { FileContext } from '../prepare/variables/context';
import { labelOf } from '../run/source';
import type { HttpDocument, RequestNode } from '../syntax/tree';
import type { Services } from './services';

const MOST_NAMED = 5;

/** For each request, the names of those that sending it now would send first. */
export async function unansweredPrerequisites(
  file: string,
  document: HttpDocument,
  { documents, environments, sender }: Services,
): Promise<Map<RequestNode, string[]>> {
  const contexts = new FileContexts(
    documents.workspaceOf(file),
    (name) => documents.unsavedText(name),
    environments.current,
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

  const unanswered = new Map<RequestNode, string[]>();
  try {
    const context = await contexts.open(file, document);
    for (const request of document.requests) {
      const names: string[] = [];
      await collect(context, request, new Set([request]), names);
      if (names.length > 0) unanswered.set(request, names);
    }
  } catch (error) {
    // A broken import or environment file is reported as a problem, and on sending.
    if (!(error instanceof ReqlineError)) throw error;
  }
  return unanswered;
}
