import { CancelledError, InputError, located, type SourceLocation } from '../../errors';
import {
  detachedToken,
  parseReference,
  scanTemplate,
  type ExchangeReference,
  type Placeholder,
} from '../../syntax/placeholders';
import type { Token, VariableDefinition } from '../../syntax/tree';
import { encodeComponent } from '../encoding';
import { isSecretEntry, textOfJson, type EnvironmentEntry } from '../environment/entries';
import { CycleError, LimitError, VariableError } from '../errors';
import { DEEPEST_VARIABLE_NESTING } from '../limits';
import type { InFile } from '../request-file';
import { dynamicName, whyNotDynamic } from './catalog';
import type { ScopeContext } from './context';
import { dynamicValue } from './dynamic';
import { lookUp, splitPath, type Binding } from './lookup';
import { ExpansionBuilder, textOf, written, type Expansion, type Origin } from './pieces';
import { undefinedRequest, undefinedVariable } from './undefined';

/** The text that holds a template. */
export interface TemplateSource {
  readonly file: string;
  locate(offset: number): SourceLocation;
}

/** The variables being expanded, innermost first. */
interface Trail {
  readonly name: string;
  readonly identity: object | string;
  readonly definition?: InFile<VariableDefinition>;
  readonly outer?: Trail;
  readonly depth: number;
}

/** Substitutes placeholders for one sending of a request. */
export class Scope {
  /** The elements of each array variable that was met, as JSON text. The request is sent once for each. */
  readonly arrays = new Map<string, readonly string[]>();
  private iterated?: ReadonlyMap<string, unknown>;
  private readonly expansions = new Map<object, Expansion>();

  constructor(readonly context: ScopeContext) {}

  /** Arrays other than those that the request was sent for stand for their whole JSON. */
  iteratingLike(request: Scope): this {
    this.iterated = request.arrays;
    return this;
  }

  expand(token: Token, source: TemplateSource = this.context.shared.file): Promise<Expansion> {
    return this.expandIn(token, source, undefined);
  }

  async text(token: Token, source?: TemplateSource): Promise<string> {
    return token.text.includes('{') ? textOf(await this.expand(token, source)) : token.text;
  }

  async definitionText(definition: InFile<VariableDefinition>): Promise<string> {
    return textOf(await this.fromDefinition(definition, undefined));
  }

  /** Where a value that stands in no request file is said to be. */
  sourceAt(location: SourceLocation | undefined, name: string): TemplateSource {
    const { file } = this.context.shared;
    return { file: `${location?.file ?? ''}#${name}`, locate: () => location ?? file.locate(this.context.offset) };
  }

  /** The JSON of a variable, with an array left whole. */
  async json(expression: string): Promise<{ json: string; origin: Origin }> {
    const { matches, origin, isList } = await this.select(expression, undefined);
    return { json: isList ? `[${matches.join(',')}]` : (matches[0] ?? ''), origin };
  }

  private async expandIn(token: Token, source: TemplateSource, trail: Trail | undefined): Promise<Expansion> {
    const builder = new ExpansionBuilder();
    for (const part of scanTemplate(token)) {
      try {
        builder.add(typeof part === 'string' ? written(part) : await this.substitute(part, source, trail));
      } catch (error) {
        if (typeof part === 'string' || !this.context.isLenient || !(error instanceof InputError)) {
          throw error instanceof CancelledError
            ? error
            : located(error, source.locate(typeof part === 'string' ? token.start : part.start));
        }
        builder.add(unresolved(part));
      }
    }
    return builder.pieces;
  }

  private async substitute(
    placeholder: Placeholder,
    source: TemplateSource,
    trail: Trail | undefined,
  ): Promise<Expansion> {
    const expression = placeholder.expression.text;
    const reference = parseReference(expression);
    let value: Expansion | undefined;
    if (reference.kind === 'exchange') value = await this.fromExchange(reference);
    else if (reference.kind === 'variable' || expression.startsWith('$.'))
      value = await this.fromVariable(expression, trail);
    else value = await this.fromDynamic(reference, `${source.file}:${placeholder.start}`, expression, trail);
    if (!value) return unresolved(placeholder);
    if (!placeholder.encodes) return value;
    return value.map(({ text, origin }) => ({ text: origin === 'unresolved' ? text : encodeComponent(text), origin }));
  }

  private async fromExchange(reference: ExchangeReference): Promise<Expansion | undefined> {
    const target = this.context.shared.file.findRequest(reference.request, this.context.offset);
    if (!target) throw undefinedRequest(reference.request);
    const text = await this.context.live.exchange(target, reference);
    return text === undefined ? undefined : [{ text, origin: 'response' }];
  }

  private async fromVariable(name: string, trail: Trail | undefined): Promise<Expansion | undefined> {
    const binding = lookUp(name, this.context, trail?.definition);
    if (binding?.kind === 'file') return this.fromDefinition(binding.definition, trail);
    if (binding?.kind === 'environment' && !binding.entry.json.startsWith('['))
      return this.fromEntry(binding.entry, trail);
    const { matches, origin, isList } = await this.select(name, trail);
    if (origin === 'unresolved') return undefined;
    let json = isList ? `[${matches.join(',')}]` : (matches[0] ?? '');
    const iterates = origin !== 'row' && origin !== 'response' && (this.iterated?.has(name) ?? true);
    if (iterates && (isList || json.startsWith('['))) {
      const elements = isList ? matches : await selectAll(json, '$[*]');
      this.arrays.set(name, elements);
      json = elements[this.context.element] ?? '""';
    }
    return [{ text: textOfJson(json), origin }];
  }

  /** The JSON that a name, or a path into a variable or a named response, selects. */
  private async select(
    name: string,
    trail: Trail | undefined,
  ): Promise<{ matches: string[]; origin: Origin; isList: boolean }> {
    const whole = lookUp(name, this.context, trail?.definition);
    if (whole) {
      const { json, origin } = await this.jsonOfBinding(whole, trail);
      return { matches: [json], origin, isList: false };
    }
    const { root = name, path = '$' } = splitPath(name) ?? {};
    const binding = lookUp(root, this.context, trail?.definition);
    if (binding) {
      const { json, origin } = await this.jsonOfBinding(binding, trail);
      // A string may hold JSON, as a value from a response or from `JSON.stringify` does.
      const holder = textOfJson(json);
      const isList = /\*|\.\.|\[\?/.test(path);
      const matches = origin !== 'unresolved' && /^\s*[[{]/.test(holder) ? await selectAll(holder, path) : [];
      if (matches.length > 0 || isList || origin === 'unresolved') return { matches, origin, isList };
    }
    const reference = parseReference(name);
    if (
      reference.kind === 'exchange' ||
      (!binding && root !== name && this.context.shared.file.findRequest(root, this.context.offset))
    ) {
      // httpYac writes `login.token` for `login.response.body.$.token`.
      const value = await this.fromExchange(
        reference.kind === 'exchange'
          ? reference
          : { kind: 'exchange', request: root, side: 'response', part: 'body', selector: path },
      );
      return {
        matches: [JSON.stringify(textOf(value ?? []))],
        origin: value ? 'response' : 'unresolved',
        isList: false,
      };
    }
    throw trail?.name === name
      ? new CycleError(`The variable ${name} refers to itself.`)
      : undefinedVariable(name, this.context.shared.environment);
  }

  private async jsonOfBinding(binding: Binding, trail: Trail | undefined): Promise<{ json: string; origin: Origin }> {
    if (binding.kind === 'given') return binding.value;
    if (binding.kind === 'environment' && !binding.entry.json.startsWith('"'))
      return { json: binding.entry.json, origin: 'written' };
    const value = await (binding.kind === 'file'
      ? this.fromDefinition(binding.definition, trail)
      : this.fromEntry(binding.entry, trail));
    return {
      json: JSON.stringify(textOf(value)),
      origin: value.find(({ origin }) => origin !== 'written')?.origin ?? 'written',
    };
  }

  private async fromDefinition(definition: InFile<VariableDefinition>, outer: Trail | undefined): Promise<Expansion> {
    const { owner, node } = definition;
    let value = this.expansions.get(node);
    if (!value) {
      value = await this.expandIn(node.value, owner, enter(outer, node.name.text, node, definition));
      this.expansions.set(node, value);
    }
    return value;
  }

  private async fromEntry(entry: EnvironmentEntry, outer: Trail | undefined): Promise<Expansion> {
    const provider = this.context.shared.environment.get(`${entry.name}.provider`);
    if (
      provider &&
      /^"(?:AspnetUserSecrets|AzureKeyVault|Encrypted)"$/i.test(provider.json) &&
      entry.json.startsWith('{')
    ) {
      throw new VariableError(
        `${entry.name} comes from Visual Studio's ${textOfJson(provider.json)} provider, which is not supported. Put the value in http-client.env.json.user, or use {{$secret ${entry.name}}}.`,
      );
    }
    let value = this.expansions.get(entry);
    if (!value) {
      const source = this.sourceAt(entry.location, `${entry.environment}.${entry.name}`);
      value = await this.expandIn(detachedToken(textOfJson(entry.json)), source, enter(outer, entry.name, entry));
      if (isSecretEntry(entry)) this.context.shared.secrets.add(textOf(value));
      this.expansions.set(entry, value);
    }
    return value;
  }

  private async fromDynamic(
    { name: writtenName, argumentText }: { name: string; argumentText: string },
    place: string,
    expression: string,
    trail: Trail | undefined,
  ): Promise<Expansion | undefined> {
    const { context } = this;
    // `{{$shared key}}`, and likewise for the chosen environment.
    const { environment } = context.shared;
    const section =
      writtenName === '$shared'
        ? writtenName
        : writtenName.slice(1) === environment.name
          ? environment.name
          : undefined;
    const entry =
      section === undefined
        ? undefined
        : environment.set.entriesOf(section).findLast(({ name }) => name === argumentText);
    if (entry) return this.fromEntry(entry, trail);

    const name = dynamicName(writtenName);
    if (!name) throw new VariableError(whyNotDynamic(writtenName, expression));
    // Tokens expire and loops move on, so those are never kept.
    const kept = /^\$(?:auth\.|index$|dotenv$|secret$)/.test(name)
      ? undefined
      : trail
        ? context.shared.runValues
        : context.sendValues;
    const expand = async (text: string): Promise<string> =>
      textOf(
        await this.expandIn(
          detachedToken(text),
          this.sourceAt(undefined, expression),
          enter(trail, expression, expression),
        ),
      );
    const fresh = kept?.get(place) ?? (await dynamicValue({ name, writtenName, argumentText, context, expand }));
    // A request running side by side may have got there first.
    const value = kept?.get(place) ?? fresh;
    if (value === undefined) return undefined;
    kept?.set(place, value);
    return [{ text: value, origin: name.startsWith('$auth.') ? 'response' : 'written' }];
  }
}

function enter(
  outer: Trail | undefined,
  name: string,
  identity: Trail['identity'],
  definition?: Trail['definition'],
): Trail {
  const names = [name];
  for (let step = outer; step; step = step.outer) {
    names.unshift(step.name);
    if (step.identity === identity)
      throw new CycleError(`These variables refer to each other in a circle: ${names.join(' → ')}.`);
  }
  const depth = (outer?.depth ?? 0) + 1;
  if (depth > DEEPEST_VARIABLE_NESTING)
    throw new LimitError(`Variables nest deeper than the limit of ${DEEPEST_VARIABLE_NESTING}.`);
  return { name, identity, definition, outer, depth };
}

function unresolved({ expression, encodes }: Placeholder): Expansion {
  return [{ text: `{{${encodes ? '%' : ''}${expression.text}}}`, origin: 'unresolved' }];
}

async function selectAll(json: string, path: string): Promise<string[]> {
  const { selectJson } = await import('../../query/json-path');
  return (await selectJson(json, path)).map((match) => match.json);
}
