import type { Leftover } from '../model';
import { recordOf, recordsOf, textOf } from './data';

const STATUS_CHECK = [
  String.raw`pm\.response\.to\.have\.status\((\d{3})\)`,
  String.raw`pm\.expect\(pm\.response\.code\)\.to\.(?:be\.)?(?:eql|equal|eq)\((\d{3})\)`,
].join('|');
const TITLE = String.raw`(?:"[^"\\\n]*"|'[^'\\\n]*')`;
const CALLBACK = String.raw`(?:function\s*\(\)|\(\)\s*=>)`;
const STATUS_TEST = new RegExp(
  String.raw`^(?:pm\.test\(${TITLE},\s*${CALLBACK}\s*\{\s*(?:${STATUS_CHECK});?\s*\}\)` +
    String.raw`|${STATUS_CHECK}|tests\[${TITLE}\] *= *responseCode\.code *===? *(\d{3})) *(?:;|\n\s*(?=\w|\/\/)|$)`,
);

/** The statuses that an item's tests expect. The rest of its scripts are added to the leftovers. */
export function readEvents(events: unknown, leftovers: Leftover[]): number[] {
  const statuses: number[] = [];
  for (const event of recordsOf(events)) {
    const source = typeof event.script === 'string' ? event.script : recordOf(event.script).exec;
    let script = [source]
      .flat()
      .map(textOf)
      .join('\n')
      .replace(/\r+\n?/g, '\n')
      .trim();
    const isTest = event.listen === 'test';
    // Only tests at the very start are sure to run whatever else the script does.
    while (isTest && event.disabled !== true) {
      const match = STATUS_TEST.exec(script);
      if (!match) break;
      statuses.push(Number(match.slice(1).find(Boolean)));
      script = script.slice(match[0].length).trimStart();
    }
    if (script) leftovers.push({ summary: `A ${isTest ? 'test' : 'pre-request'} script.`, original: script });
  }
  return statuses;
}
