import { afterDependencies, dependenciesOf, visibleDependencies, type Dependencies } from '../prepare/dependencies';
import type { Token } from '../syntax/tree';
import { isReusable, type ResultStore } from './results';
import { isNamed, stepFor, type Step } from './step';
import { isSafeMethod, type Claims, type Needs } from './turn';

interface GrowingNeeds extends Needs {
  readonly reads: Set<string>;
  readonly writes: Set<string>;
  isOpen: boolean;
}

/** Reads from the text what sending a step may touch. `sent` has the step and the prerequisites that it may send. */
export async function claimsOf(
  step: Step,
  results: ResultStore,
  runId: number,
): Promise<{ claims: Claims; sent: Step[] }> {
  const sent = [step];
  const isAtHand = (other: Step): boolean => {
    const { overrides } = other.inputs;
    const entry = results.find(results.keyOf(other), overrides);
    if (!entry?.result) return entry?.runId === runId && entry.lineage.overrides === overrides;
    return entry.runId === runId || isReusable(entry.result);
  };
  const add = async (
    needs: GrowingNeeds,
    from: Step,
    { all, isOpen }: Dependencies,
    maySend: boolean,
  ): Promise<void> => {
    needs.isOpen ||= isOpen && maySend;
    for (const { target, isForced } of all) {
      const other = await stepFor(from, target);
      const { id } = results.keyOf(other);
      needs.reads.add(id);
      if (!maySend || needs.writes.has(id) || (!isForced && isAtHand(other))) continue;
      needs.writes.add(id);
      sent.push(other);
      await addBefore(needs, other);
      await addAfter(needs, other);
    }
  };
  const addBefore = async (needs: GrowingNeeds, from: Step): Promise<void> => {
    await add(needs, from, dependenciesOf(from.context, from.node), true);
    if (from.node.scriptsBefore.length > 0) await add(needs, from, visibleDependencies(from.context, from.node), false);
  };
  const addAfter = async (needs: GrowingNeeds, from: Step): Promise<void> => {
    const { scriptsAfter, assertions } = from.node;
    await add(needs, from, afterDependencies(from.context, from.node), true);
    if (scriptsAfter.length > 0 || assertions.some(({ text }) => /^js\s/i.test(text)))
      await add(needs, from, visibleDependencies(from.context, from.node), false);
  };

  const [before, after] = [noNeeds(), noNeeds()];
  if (isNamed(step.node)) before.writes.add(results.keyOf(step).id);
  await addBefore(before, step);
  await addAfter(after, step);
  const nodes = sent.map(({ node }) => node);
  const savedTypes = nodes.flatMap(({ saves }) => saves.map(({ path }) => typeOf(path)));
  const sentTypes = nodes.flatMap(({ body, curl }) =>
    [
      ...(body?.lines ?? []).flatMap((line) => (line.kind === 'include' ? line.path : [])),
      ...(curl?.data ?? []).flatMap(({ isFile, content }) => (isFile ? content : [])),
      ...(curl?.fields ?? []).flatMap(({ source, content }) => (source === 'text' ? [] : content)),
    ].map(typeOf),
  );
  const mayChange = savedTypes.length > 0 || nodes.some(({ method }) => !isSafeMethod(method));
  return { claims: { before, after, mayChange, savedTypes, sentTypes }, sent };
}

function noNeeds(): GrowingNeeds {
  return { reads: new Set(), writes: new Set(), isOpen: false };
}

function typeOf(path: Token): string | undefined {
  return /\.(\w+)["']?$/.exec(path.text)?.[1]?.toLowerCase();
}
