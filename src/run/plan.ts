import { InputError, located, ReqlineError, type SourceLocation } from '../errors';
import { LimitError } from '../prepare/errors';
import type { FileContexts } from '../prepare/file-context';
import { DEEPEST_IMPORT } from '../prepare/limits';
import type { FileContext, GivenValue } from '../prepare/variables/context';
import { undefinedRequest } from '../prepare/variables/undefined';
import type { RequestNode, RunNode } from '../syntax/tree';
import type { RunTarget } from './options';

/** The values that stand above a file's own, for a request and for its prerequisites. */
export interface Inputs {
  readonly given: ReadonlyMap<string, GivenValue>;
  /** The row of `--data`, counted from 0. */
  readonly row?: number;
}

/** A request to send, and where. */
export interface Step {
  readonly contexts: FileContexts;
  readonly context: FileContext;
  readonly node: RequestNode;
  readonly inputs: Inputs;
}

export interface Mistake {
  readonly error: ReqlineError;
  readonly location: SourceLocation;
}

/** Resolves the overrides of a `run` line, which may use what earlier requests have set. */
export type OverrideResolver = (run: RunNode, from: Omit<Step, 'node'>) => Promise<Inputs>;

/** The requests of a target in order. Lazy, so that each `run` line is read only when its turn has come. */
export async function* stepsOf(
  target: RunTarget,
  contexts: FileContexts,
  rows: readonly Inputs[],
  overridesOf: OverrideResolver,
): AsyncGenerator<Step | Mistake> {
  let context: FileContext;
  try {
    context = await contexts.open(target.file, target.document);
  } catch (error) {
    yield mistakeOf(error, { file: target.file, line: 1 });
    return;
  }
  const { document } = context.file;
  const { select } = target;
  const chosen = select && document.requests.filter((request) => select(request, document));
  for (const inputs of rows) {
    if (chosen) for (const node of chosen) yield { contexts, context, node, inputs };
    else if (target.runLine) yield* runLine(target.runLine, { contexts, context, inputs }, overridesOf, [target.file]);
    else yield* wholeFile({ contexts, context, inputs }, overridesOf, [target.file]);
  }
}

async function* wholeFile(
  from: Omit<Step, 'node'>,
  overridesOf: OverrideResolver,
  open: readonly string[],
): AsyncGenerator<Step | Mistake> {
  const { file } = from.context;
  const { requests, runs, problems } = file.document;
  const ofRequests = new Set(requests.flatMap((request) => request.problems));
  const loose = problems.filter((problem) => problem.severity === 'error' && !ofRequests.has(problem));
  const placeOf = (item: { start: number } | RequestNode): number =>
    'requestLine' in item ? item.requestLine.start : item.start;
  for (const item of [...requests, ...runs, ...loose].sort((a, b) => placeOf(a) - placeOf(b))) {
    if ('requestLine' in item) yield { node: item, ...from };
    else if ('severity' in item) yield mistakeOf(new InputError(item.message), file.locate(item.start));
    else yield* runLine(item, from, overridesOf, open);
  }
}

async function* runLine(
  run: RunNode,
  from: Omit<Step, 'node'>,
  overridesOf: OverrideResolver,
  open: readonly string[],
): AsyncGenerator<Step | Mistake> {
  const { contexts, context } = from;
  try {
    const inputs = await overridesOf(run, from);
    if (run.kind === 'request') {
      const found = context.file.findRequest(run.target.text, run.start);
      if (!found) throw undefinedRequest(run.target.text);
      yield { contexts, context: await contexts.openFrom(found.owner.file, context), node: found.node, inputs };
      return;
    }
    const { file } = await contexts.access.find(run.target.text, context.file.file);
    if (open.includes(file))
      throw new InputError(`${run.target.text} is already running: files cannot run each other in a circle.`);
    if (open.length > DEEPEST_IMPORT)
      throw new LimitError(`\`run\` lines nest deeper than the limit of ${DEEPEST_IMPORT} files.`);
    yield* wholeFile({ contexts, context: await contexts.openFrom(file, context), inputs }, overridesOf, [
      ...open,
      file,
    ]);
  } catch (error) {
    yield mistakeOf(error, context.file.locate(run.start));
  }
}

export function mistakeOf(error: unknown, location: SourceLocation): Mistake {
  if (!(error instanceof ReqlineError)) throw error;
  located(error, location);
  return { error, location };
}
