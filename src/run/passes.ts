import { InputError, located } from '../errors';
import { LimitError } from '../prepare/errors';
import type { GivenValue } from '../prepare/variables/context';
import { lookUp } from '../prepare/variables/lookup';
import type { Scope } from '../prepare/variables/scope';
import { directiveMistake, findDirective, parseLoop } from '../syntax/directives';
import type { Directive, RequestNode } from '../syntax/tree';
import { Skip } from './ledger';
import type { Pass } from './step';

const MOST_PASSES = 1_000_000;

/** The passes of `# @loop`. Throws a Skip if it has none. */
export async function loopPasses(loop: Directive, scope: Scope): Promise<Iterable<Pass>> {
  const { count, items, name = '' } = await readLoop(loop, scope);
  if (count === 0) throw new Skip('Its loop has no passes.');
  return (function* (): Generator<Pass> {
    for (let loopIndex = 0; loopIndex < count; loopIndex++) {
      const item = items?.[loopIndex];
      yield { loopIndex, item: item && [name, item] };
    }
  })();
}

export async function readLoop(
  loop: Directive,
  scope: Scope,
): Promise<{ count: number; name?: string; items?: readonly GivenValue[] }> {
  try {
    // The list is read as a value, so it may be written with or without braces.
    const isList = /^for\s+\S+\s+of\s/.test(loop.value.text);
    const parsed = parseLoop(isList ? loop.value.text : await scope.text(loop.value));
    if (!parsed) throw new InputError(directiveMistake(loop.name.text, loop.key));
    if ('count' in parsed) {
      if (parsed.count > MOST_PASSES) throw new LimitError(`A loop may have at most ${MOST_PASSES} passes.`);
      return parsed;
    }
    const { list, item } = parsed;
    const items = await scope.items({ text: list, start: loop.value.end - list.length, end: loop.value.end });
    if (!items) throw new InputError(`${list} is not a JSON array, so there is nothing to loop over.`);
    return { count: items.length, name: item, items };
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
    const isSet =
      isDefined && !/^(?:|0|false|null)$/.test(await scope.text({ ...directive.value, text: `{{&${name}}}` }));
    return isSet === (not === '') ? `Disabled by ${text}.` : undefined;
  }
  if (text === 'false') return undefined;
  return text === '' || text === 'true' ? 'Disabled.' : `Disabled: ${text}`;
}
