import type { Entry, ResultStore } from './results';
import type { Inputs, Step } from './step';

/**
 * The sign-ins behind a result that are the right ones for the inputs, but whose cookies and variables another user's
 * have replaced since. They are sent again before the result is used.
 */
export function displacedSignIns(entry: Entry, inputs: Inputs, results: ResultStore): Step[] {
  return [...entry.lineage.signIns]
    .filter(({ step, lineage }) => {
      const { overrides } = inputs;
      return lineage.suits(overrides, false) && !results.arrived(results.keyOf(step), overrides);
    })
    .map(({ step }) => ({ ...step, inputs }));
}

/** Whether a result was made with a variable that another user's sign-in had set, while there is one for these inputs. */
export function isOfOtherSignIn(entry: Entry, { overrides }: Inputs, results: ResultStore): boolean {
  return [...entry.lineage.signIns].some(
    ({ step, lineage }) => !lineage.suits(overrides, true) && results.arrived(results.keyOf(step), overrides),
  );
}
