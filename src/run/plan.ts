import { InputError, located, ReqlineError, type SourceLocation } from '../errors';
import { LimitError } from '../prepare/errors';
import type { FileContexts } from '../prepare/file-context';
import { DEEPEST_IMPORT } from '../prepare/limits';
import type { FileContext } from '../prepare/variables/context';
import { undefinedRequest } from '../prepare/variables/undefined';
import type { RequestNode, RunNode } from '../syntax/tree';
import { Skip } from './ledger';
import type { RunTarget } from './options';
import { stepFor, withOverrides, type Inputs, type Place, type Step } from './step';

/** Why a file, a block or a `run` line sends nothing. */
export interface Unsent {
  readonly error: ReqlineError | Skip;
  readonly location: SourceLocation;
}

/** Resolves the overrides of a `run` line, which may use what earlier requests have set. */
export type OverrideResolver = (run: RunNode, from: Place) => Promise<Inputs>;

export async function openTarget({ file, document }: RunTarget, contexts: FileContexts): Promise<FileContext | Unsent> {
  try {
    return await contexts.open(file, document);
  } catch (error) {
    return mistakeOf(error, { file, line: 1 });
  }
}

/** The requests of a target in order. Lazy, so that each `run` line is read only when its turn has come. */
export function stepsOf(
  { file, select, overrides, runLine: line }: RunTarget,
  from: Place,
  overridesOf: OverrideResolver,
): Iterable<Step> | AsyncIterable<Step | Unsent> {
  const { document } = from.context.file;
  const inputs = overrides ? withOverrides(from.inputs, overrides) : from.inputs;
  if (select)
    return document.requests.filter((request) => select(request, document)).map((node) => ({ node, ...from, inputs }));
  return line ? runLine(line, from, overridesOf, [file]) : wholeFile(from, overridesOf, [file]);
}

/** The files whose requests a target may send or use. */
export async function filesReachedBy(target: RunTarget, contexts: FileContexts): Promise<Set<string>> {
  const reached = new Set<string>();
  const pending = new Set([target.file]);
  for (const file of pending) {
    const context = await openTarget(file === target.file ? target : { file }, contexts);
    if ('error' in context) continue;
    for (const each of [context.file, ...context.file.imported]) reached.add(each.file);
    for (const { kind, target: path } of context.file.document.runs) {
      // A missing file is reported when its line is reached.
      const found = kind === 'file' ? await contexts.access.find(path.text, file).catch(() => undefined) : undefined;
      if (found) pending.add(found.file);
    }
  }
  return reached;
}

async function* wholeFile(
  from: Place,
  overridesOf: OverrideResolver,
  open: readonly string[],
): AsyncGenerator<Step | Unsent> {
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
  from: Place,
  overridesOf: OverrideResolver,
  open: readonly string[],
): AsyncGenerator<Step | Unsent> {
  const { contexts, context } = from;
  try {
    const inputs = await overridesOf(run, from);
    if (run.kind === 'request') {
      const found = context.file.findRequest(run.target.text, run.start);
      if (!found) throw undefinedRequest(run.target.text);
      yield await stepFor({ contexts, context, inputs }, found);
      return;
    }
    const { file } = await contexts.access.find(run.target.text, context.file.file);
    if (open.includes(file))
      throw new InputError(`${run.target.text} is already running: files cannot run each other in a circle.`);
    if (open.length > DEEPEST_IMPORT)
      throw new LimitError(`\`run\` lines nest deeper than the limit of ${DEEPEST_IMPORT} files.`);
    const place = { contexts, context: await contexts.openFrom(file, context), inputs };
    let isEmpty = true;
    for await (const step of wholeFile(place, overridesOf, [...open, file])) {
      isEmpty = false;
      yield step;
    }
    if (isEmpty)
      yield { error: new Skip(`${run.target.text} has no requests.`), location: context.file.locate(run.start) };
  } catch (error) {
    yield mistakeOf(error, context.file.locate(run.start));
  }
}

export function mistakeOf(error: unknown, location: SourceLocation): Unsent {
  if (!(error instanceof ReqlineError)) throw error;
  located(error, location);
  return { error, location };
}
