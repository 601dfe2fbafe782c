import { CancelledError, InputError, located, type SourceLocation } from '../../errors';
import { unclosedDefinition } from '../../syntax/definitions';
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
import { CycleError, UndefinedError, VariableError } from '../errors';
import type { InFile } from '../request-file';
import { chooseArrays } from './arrays';
import { dynamicName, whyNotDynamic } from './catalog';
import type { ScopeContext } from './context';
import { dynamicValue, promptLabel, traitsOf } from './dynamic';
import { lookUp, splitPath, type Binding } from './lookup';
import { expressionOf } from './nested';
import { ExpansionBuilder, isUnresolved, textOf, written, type Expansion, type Piece } from './pieces';
import { select, type Selection } from './selection';
import { enter, type Trail } from './trail';
import { requireClosed } from './unclosed';
import { undefinedRequest, undefinedVariable } from './undefined';
import { piecesOf, selectIn, stringValue, type GivenValue, type Value } from './value';

/** The text that holds a template. */
export interface TemplateSource {
  readonly file: string;
  locate(offset: number): SourceLocation;
}

/** Substitutes placeholders for one sending of a request. Each piece keeps its origin; `placement` encodes it. */
export class Scope {
  /** The elements of each array variable that was met. The request is sent once for each. */
  readonly arrays = new Map<string, readonly Value[]>();
  private iterated?: ReadonlyMap<string, unknown>;
  private readonly expansions = new Map<object, Expansion>();

  constructor(readonly context: ScopeContext) {}

  /** Arrays other than those that the request was sent for stand for their whole JSON. */
  iteratingLike(request: Scope): this {
    this.iterated = request.arrays;
    return this;
  }

  async expand(token: Token, source?: TemplateSource): Promise<Expansion> {
    return chooseArrays(await this.expandWithArrays(token, source), 'element');
  }

  /** Leaves each array open, for `chooseArrays`. */
  expandWithArrays(token: Token, source: TemplateSource = this.context.shared.file): Promise<Expansion> {
    return this.expandIn(token, source, undefined);
  }

  async text(token: Token, source?: TemplateSource): Promise<string> {
    return token.text.includes('{') ? textOf(await this.expand(token, source)) : token.text;
  }

  async definitionText(definition: InFile<VariableDefinition>): Promise<string> {
    return textOf(await chooseArrays(await this.fromDefinition(definition, undefined), 'element'));
  }

  /** Where a value that stands in no request file is said to be. */
  sourceAt(location: SourceLocation | undefined, name: string): TemplateSource {
    const { file } = this.context.shared;
    return { file: `${location?.file ?? ''}#${name}`, locate: () => location ?? file.locate(this.context.offset) };
  }

  /** The items of a loop: a JSON array written in place, or an expression for one. `undefined` if it is no array. */
  async items(list: Token): Promise<GivenValue[] | undefined> {
    const template = /^[[{]/.test(list.text) ? list : { ...list, text: `{{${list.text}}}` };
    const pieces = await chooseArrays(await this.expandWithArrays(template), 'whole');
    if (pieces.some(isUnresolved)) return [{ json: '""', origin: 'unresolved' }];
    if (!textOf(pieces).trimStart().startsWith('[')) return undefined;
    return selectIn({ ...stringValue(pieces), isItem: true }, '$[*]');
  }

  private async expandIn(token: Token, source: TemplateSource, trail: Trail | undefined): Promise<Expansion> {
    const builder = new ExpansionBuilder();
    for (const part of scanTemplate(token)) {
      try {
        if (typeof part === 'string') requireClosed(part, this.context);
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
    const { encodes, isVerbatim, start } = placeholder;
    let expression = placeholder.expression.text;
    if (placeholder.inner.length > 0) {
      const parts = await chooseArrays(await this.expandIn(placeholder.expression, source, trail), 'element');
      if (parts.some(isUnresolved)) return unresolved(placeholder);
      expression = expressionOf(parts);
    }
    const reference = parseReference(expression);
    let value: Expansion | undefined;
    if (reference.kind === 'exchange') value = await this.fromExchange(reference);
    else if (reference.kind === 'variable' || expression.startsWith('$.'))
      value = await this.fromVariable(expression, trail);
    else value = await this.fromDynamic(reference, `${source.file}:${start}:${expression}`, expression, trail);
    if (!value) return unresolved(placeholder);

    if (encodes || isVerbatim) value = await chooseArrays(value, encodes ? 'element' : 'whole');
    const locate = (): SourceLocation => source.locate(start);
    return value.map((piece) => {
      if (isUnresolved(piece)) return piece;
      const text = encodes ? encodeComponent(piece.text) : piece.text;
      const form = encodes ? 'component' : isVerbatim ? 'verbatim' : piece.form;
      return { ...piece, text, form, name: piece.name ?? placeholder.expression.text, locate };
    });
  }

  private async fromExchange(reference: ExchangeReference): Promise<Expansion | undefined> {
    const target = this.context.shared.file.findRequest(reference.request, this.context.offset);
    if (!target) throw undefinedRequest(reference.request);
    const piece = await this.context.live.exchange(target, reference);
    return piece && [piece];
  }

  private async fromVariable(name: string, trail: Trail | undefined): Promise<Expansion | undefined> {
    const { context } = this;
    const whole = lookUp(name, context, trail?.definition);
    if (whole?.kind === 'file') return this.fromDefinition(whole.definition, trail);
    if (whole?.kind === 'environment' && !whole.entry.json.startsWith('[')) return this.fromEntry(whole.entry, trail);

    const { root, path } = (!whole && splitPath(name)) || { root: name, path: undefined };
    const binding = whole ?? lookUp(root, context, trail?.definition);
    if (binding) {
      if (binding.kind === 'given' && binding.value.origin === 'unresolved') return undefined;
      const selection = await this.selectOnce(name, binding, path, trail);
      if (selection?.value.origin === 'unresolved') return undefined;
      if (selection) return this.fromSelection(name, selection, trail);
    } else if (path !== undefined && context.shared.file.findRequest(root, context.offset)) {
      // httpYac writes `login.token` for `login.response.body.$.token`.
      return this.fromExchange({ kind: 'exchange', request: root, side: 'response', part: 'body', selector: path });
    }
    throw trail?.name === name
      ? new CycleError(`The variable ${name} refers to itself.`)
      : undefinedVariable(name, context.shared.environment);
  }

  /** The sendings for an array's elements share what they select, so that the array is not read again for each. */
  private async selectOnce(
    name: string,
    binding: Binding,
    path: string | undefined,
    trail: Trail | undefined,
  ): Promise<Selection | undefined> {
    const { selections } = this.context;
    const source =
      binding.kind === 'given' ? binding.value.json : binding.kind === 'file' ? binding.definition.node : binding.entry;
    const known = selections?.get(name);
    if (known?.source === source) return known.selection;
    const fresh = await select(await this.valueOf(binding, trail), path);
    // The sendings are counted already, so a script that shortens the array must not shift its elements under them.
    const counted = typeof source === 'string' ? known?.selection.elements : undefined;
    const isResized = fresh?.elements && counted && fresh.elements.length !== counted.length;
    const selection = isResized ? { ...fresh, elements: counted } : fresh;
    if (selection?.elements) selections?.set(name, { source, selection });
    return selection;
  }

  private async fromSelection(name: string, selection: Selection, trail: Trail | undefined): Promise<Expansion> {
    const { value, elements, loopsInJson } = selection;
    const whole = (): Promise<Expansion> => this.fill(value, name, trail);
    if (!elements || this.iterated?.has(name) === false) return whole();
    const element = (): Promise<Expansion> => {
      const { element: index } = this.context;
      this.arrays.set(name, elements);
      return this.fill(elements[index] ?? { json: '""', origin: 'written' }, `${name}[${index}]`, trail);
    };
    return [{ text: '', origin: value.origin, array: { loopsInJson, element, whole } }];
  }

  /** What was selected from an environment's JSON may hold placeholders, like any other of its values. */
  private async fill(value: Value, name: string, trail: Trail | undefined): Promise<Expansion> {
    const { entry, json } = value;
    return entry
      ? chooseArrays(await this.expandEntry(entry, name, json, enter(trail, name, name)), 'element')
      : piecesOf(value);
  }

  private async valueOf(binding: Binding, trail: Trail | undefined): Promise<Value> {
    if (binding.kind === 'given') return binding.value;
    if (binding.kind === 'environment' && !binding.entry.json.startsWith('"'))
      return { json: binding.entry.json, origin: 'written', entry: binding.entry };
    const pieces = await (binding.kind === 'file'
      ? this.fromDefinition(binding.definition, trail)
      : this.fromEntry(binding.entry, trail));
    return stringValue(await chooseArrays(pieces, 'whole'));
  }

  private async fromDefinition(definition: InFile<VariableDefinition>, outer: Trail | undefined): Promise<Expansion> {
    const { owner, node } = definition;
    if (node.isUnclosed)
      throw new InputError(unclosedDefinition(node.name.text), { location: owner.locate(node.start) });
    let value = this.expansions.get(node);
    if (!value) {
      value = await this.expandIn(node.value, owner, enter(outer, node.name.text, node, definition));
      if (node.value.text.includes('\r')) value = value.map(withLineFeeds);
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
      value = await this.expandEntry(entry, entry.name, entry.json, enter(outer, entry.name, entry));
      this.expansions.set(entry, value);
    }
    return value;
  }

  /** `json` is the entry's own, or the part of it that `name` selects. */
  private async expandEntry(entry: EnvironmentEntry, name: string, json: string, trail: Trail): Promise<Expansion> {
    const source = this.sourceAt(entry.location, `${entry.environment}.${name}`);
    const value = await this.expandIn(detachedToken(textOfJson(json)), source, trail);
    if (!isSecretEntry(entry)) return value;
    this.context.shared.secrets.add(textOf(value));
    return value.map((piece) => ({ ...piece, isSecret: true }));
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
    if (!name) throw new UndefinedError(whyNotDynamic(writtenName, expression));
    const label = promptLabel(name, argumentText);
    const answer = label === undefined ? undefined : context.given.get(label);
    if (answer) {
      if (name === '$password') context.shared.secrets.add(textOfJson(answer.json));
      return answer.origin === 'unresolved' ? undefined : piecesOf(answer);
    }
    // Tokens expire and loops move on, so those are never kept.
    const kept = /^\$(?:auth\.|index$|dotenv$|secret$)/.test(name)
      ? undefined
      : trail
        ? context.shared.runValues
        : context.sendValues;
    const expand = async (text: string): Promise<string> => {
      const source = this.sourceAt(undefined, expression);
      const pieces = await this.expandIn(detachedToken(text), source, enter(trail, expression, expression));
      return textOf(await chooseArrays(pieces, 'element'));
    };
    const fresh = kept?.get(place) ?? (await dynamicValue({ name, writtenName, argumentText, context, expand }));
    // A request running side by side may have got there first.
    const text = kept?.get(place) ?? fresh;
    if (text === undefined) return undefined;
    kept?.set(place, text);
    return [{ text, ...traitsOf(name) }];
  }
}

/** The lines of a definition end like those of a body, whatever the file's own line ends are. */
function withLineFeeds(piece: Piece): Piece {
  return piece.name === undefined ? { ...piece, text: piece.text.replace(/\r\n?/g, '\n') } : piece;
}

function unresolved({ expression, encodes, isVerbatim }: Placeholder): Expansion {
  return [{ text: `{{${encodes ? '%' : isVerbatim ? '&' : ''}${expression.text}}}`, origin: 'unresolved' }];
}
