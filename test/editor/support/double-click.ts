import { setTimeout } from 'node:timers/promises';

/** Only time tells a second send from the second half of a double click. Call it once the first has left. */
export function outlastDoubleClick() {
  return setTimeout(600);
}
