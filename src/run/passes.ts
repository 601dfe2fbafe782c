import { InputError, located } from '../errors';
import { textOfJson } from '../prepare/environment/entries';
import { LimitError } from '../prepare/errors';
import { lookUp } from '../prepare/variables/lookup';
import type { Scope } from '../prepare/variables/scope';
import { directiveMistake, findDirective, parseLoop } from '../syntax/directives';
import type { Directive, RequestNode } from '../syntax/tree';
import type { Pass } from './request-scope';

const MOST_PASSES = 1_000_000;

/** The passes of `# @loop`. */
export async function loopPasses(loop: Directive, scope: Scope): Promise<Pass[]> {
  try {
    // The list is read as a value, so it may be written with or without braces.
    const isList = /^for\s+\S+\s+of\s/.test(loop.value.text);
    const parsed = parseLoop(isList ? loop.value.text : await scope.text(loop.value));
    if (!parsed) throw new InputError(directiveMistake(loop.name.text, loop.key));
    if ('count' in parsed) {
      if (parsed.count > MOST_PASSES) throw new LimitError(`A loop may have at most ${MOST_PASSES} passes.`);
      return Array.from({ length: parsed.count }, (_, loopIndex) => ({ loopIndex }));
    }
    const { list, item } = parsed;
    const { json, origin } = list.startsWith('[')
      ? { json: await scope.text({ ...loop.value, text: list }), origin: 'row' as const }
      : await scope.json(/^\{\{(.*)\}\}$/.exec(list)?.[1]?.trim() ?? list);
    if (origin === 'unresolved') return [{ loopIndex: 0, item: [item, { json, origin }] }];
    const array = textOfJson(json).trim();
    if (!array.startsWith('[')) throw new InputError(`${list} is not a JSON array, so there is nothing to loop over.`);
    const { selectJson } = await import('../query/json-path');
    const elements = await selectJson(array, '$[*]');
    return elements.map((element, loopIndex) => ({
      loopIndex,
      item: [item, { json: element.json, origin: origin === 'written' || origin === 'row' ? 'row' : 'response' }],
    }));
  } catch (error) {
    throw located(error, scope.context.shared.file.locate(loop.start));
  }
}

/** How many times a request is sent for the array variables that it used; `undefined` if it used none. */
export function elementCount({ arrays }: Scope): number | undefined {
  const lengths = new Set([...arrays.values()].map((elements) => elements.length));
  if (lengths.size <= 1) return [...lengths][0];
  const sizes = [...arrays].map(([name, elements]) => `${name} has ${elements.length}`).join(', ');
  throw new InputError(
    `A request is sent once for each element of its arrays, so they must have one length: ${sizes}.`,
  );
}

/** Why `# @disabled` skips a request. A variable after it, with or without `!`, is a condition; other text is a reason. */
export async function disabledReason(node: RequestNode, scope: Scope): Promise<string | undefined> {
  const directive = findDirective(node, 'disabled');
  if (!directive) return undefined;
  const { text } = directive.value;
  const [, not, braced, bare] = /^(!?)\s*(?:\{\{\s*([\w.-]+)\s*\}\}|([\w.-]+))$/.exec(text) ?? [];
  const name = braced ?? bare;
  const isDefined = name !== undefined && lookUp(name, scope.context) !== undefined;
  if (name !== undefined && (isDefined || not || braced)) {
    const isSet = isDefined && !/^(?:|0|false|null)$/.test(textOfJson((await scope.json(name)).json));
    return isSet === (not === '') ? `Disabled by ${text}.` : undefined;
  }
  if (text === 'false') return undefined;
  return text === '' || text === 'true' ? 'Disabled.' : `Disabled: ${text}`;
}
