/** Below this the optimizer has hardly begun; above it, its work pays off. */
const SHORT_RUN = { fewest: 100, most: 4000 };

/**
 * Node 20 optimizes a function after a few hundred calls, which costs a short run a third of its processor time for
 * code that it has little more use for. With a higher threshold, long loops over a body are still optimized.
 */
export async function spareOptimizer(requests: number): Promise<void> {
  if (requests < SHORT_RUN.fewest || requests > SHORT_RUN.most || !process.versions.v8.startsWith('11.')) return;
  (await import('node:v8')).setFlagsFromString('--interrupt-budget=2000000');
}
