import { afterDependencies, dependenciesOf, visibleDependencies, type Dependencies } from '../prepare/dependencies';
import type { Token } from '../syntax/tree';
import { isReusable, type ResultStore } from './results';
import { displacedSignIns, isOfOtherSignIn } from './sign-ins';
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
  /** What has to be sent before the other's result can be used. */
  const missingFor = (other: Step): Step[] => {
    const { inputs } = other;
    const entry = results.find(results.keyOf(other), inputs.overrides);
    if (entry?.runId !== runId) return entry?.result && isReusable(entry.result) ? [] : [other];
    if (!entry.result) return entry.lineage.overrides === inputs.overrides ? [] : [other];
    return isOfOtherSignIn(entry, inputs, results) ? [other] : displacedSignIns(entry, inputs, results);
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
      needs.reads.add(results.keyOf(other).id);
      if (!maySend) continue;
      for (const missing of isForced ? [other] : missingFor(other)) {
        const { id } = results.keyOf(missing);
        if (needs.writes.has(id)) continue;
        needs.writes.add(id);
        sent.push(missing);
        await addBefore(needs, missing);
        await addAfter(needs, missing);
      }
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
