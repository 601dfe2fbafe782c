import { setTimeout } from 'node:timers/promises';

const SEPARATE_MS = 800;

/** Only time tells a second send from the second half of a double click. */
export async function outlastDoubleClick(clickedAt = performance.now()) {
  await setTimeout(Math.max(0, clickedAt + SEPARATE_MS - performance.now()));
}
