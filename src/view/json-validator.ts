/** Nesting costs a byte for each level, so it has a limit. */
export const DEEPEST_JSON = 1 << 22;

const STATES = [
  ...['invalid', 'start', 'mark1', 'mark2', 'top', 'value', 'firstItem', 'firstKey', 'key', 'colon', 'afterValue'],
  ...['end', 'minus', 'zero', 'integer', 'point', 'fraction', 'exponent', 'exponentSign', 'exponentDigits'],
  ...['t', 'tr', 'tru', 'f', 'fa', 'fal', 'fals', 'n', 'nu', 'nul'],
  ...['string', 'stringEscape', 'stringHex4', 'stringHex3', 'stringHex2', 'stringHex1'],
  ...['name', 'nameEscape', 'nameHex4', 'nameHex3', 'nameHex2', 'nameHex1'],
  // These need the stack: the loop acts on them at once.
  ...['openArray', 'openObject', 'closeArray', 'closeObject', 'comma', 'newLine'],
] as const;
type StateName = (typeof STATES)[number];

const stateOf = (name: StateName): number => STATES.indexOf(name);
const INVALID = stateOf('invalid');
const TOP = stateOf('top');
const VALUE = stateOf('value');
const FIRST_ITEM = stateOf('firstItem');
const FIRST_KEY = stateOf('firstKey');
const KEY = stateOf('key');
const AFTER_VALUE = stateOf('afterValue');
const END = stateOf('end');
const STRING = stateOf('string');
const NAME = stateOf('name');
const OPEN_ARRAY = stateOf('openArray');
const OPEN_OBJECT = stateOf('openObject');
const CLOSE_ARRAY = stateOf('closeArray');
const COMMA = stateOf('comma');
const NEW_LINE = stateOf('newLine');

const BLANK = ' \t\r\n';
const DIGITS = '0123456789';
const HEX_DIGITS = `${DIGITS}abcdefABCDEF`;
const NUMBER_ENDS = ['zero', 'integer', 'fraction', 'exponentDigits'] as const;
const MAY_END = [...NUMBER_ENDS, 'afterValue', 'end', 'top', 'start'].map((name) => stateOf(name as StateName));

/** The grammar of RFC 8259 as a table: the next state for each state and byte. */
function buildTransitions(): Uint8Array {
  const table = new Uint8Array(STATES.length * 256);
  const on = (from: StateName, moves: Record<string, StateName>): void => {
    for (const [characters, to] of Object.entries(moves)) {
      for (const character of characters) table[stateOf(from) * 256 + character.charCodeAt(0)] = stateOf(to);
    }
  };
  for (const from of ['start', 'top', 'value', 'firstItem'] as const) {
    on(from, { [BLANK]: from, '[': 'openArray', '{': 'openObject', '"': 'string', t: 't', f: 'f', n: 'n' });
    on(from, { '-': 'minus', 0: 'zero', 123456789: 'integer' });
  }
  on('start', { [BLANK]: 'top', '\xef': 'mark1' });
  on('mark1', { '\xbb': 'mark2' });
  on('mark2', { '\xbf': 'top' });
  on('firstItem', { ']': 'closeArray' });
  on('firstKey', { [BLANK]: 'firstKey', '"': 'name', '}': 'closeObject' });
  on('key', { [BLANK]: 'key', '"': 'name' });
  on('colon', { [BLANK]: 'colon', ':': 'value' });
  on('end', { [BLANK]: 'end' });
  for (const from of ['afterValue', ...NUMBER_ENDS] as const) {
    on(from, { ' \t\r': 'afterValue', '\n': 'newLine', ',': 'comma', ']': 'closeArray', '}': 'closeObject' });
  }
  on('minus', { 0: 'zero', 123456789: 'integer' });
  on('zero', { '.': 'point', eE: 'exponent' });
  on('integer', { [DIGITS]: 'integer', '.': 'point', eE: 'exponent' });
  on('point', { [DIGITS]: 'fraction' });
  on('fraction', { [DIGITS]: 'fraction', eE: 'exponent' });
  on('exponent', { '+-': 'exponentSign', [DIGITS]: 'exponentDigits' });
  on('exponentSign', { [DIGITS]: 'exponentDigits' });
  on('exponentDigits', { [DIGITS]: 'exponentDigits' });
  for (const word of ['true', 'false', 'null']) {
    for (let length = 1; length < word.length; length++) {
      const to = length + 1 === word.length ? 'afterValue' : (word.slice(0, length + 1) as StateName);
      on(word.slice(0, length) as StateName, { [word.charAt(length)]: to });
    }
  }
  for (const text of ['string', 'name'] as const) {
    table.fill(stateOf(text), stateOf(text) * 256 + 0x20, (stateOf(text) + 1) * 256);
    on(text, { '"': text === 'name' ? 'colon' : 'afterValue', '\\': `${text}Escape` });
    on(`${text}Escape`, { '"\\/bfnrt': text, u: `${text}Hex4` });
    on(`${text}Hex4`, { [HEX_DIGITS]: `${text}Hex3` });
    on(`${text}Hex3`, { [HEX_DIGITS]: `${text}Hex2` });
    on(`${text}Hex2`, { [HEX_DIGITS]: `${text}Hex1` });
    on(`${text}Hex1`, { [HEX_DIGITS]: text });
  }
  return table;
}

const TRANSITIONS = buildTransitions();

/** Checks JSON as its bytes go by, in any division into chunks. */
export class JsonValidator {
  /** The bytes accepted so far: after a failure, the offset of the byte at fault. */
  accepted = 0;
  private state = stateOf('start');
  private depth = 0;
  /** `OPEN_ARRAY` or `OPEN_OBJECT` for each open container, from index 1. */
  private stack = new Uint8Array(64);

  constructor(private readonly allowsLines: boolean) {}

  get isTooDeep(): boolean {
    return this.depth >= DEEPEST_JSON;
  }

  /** Whether the text may end here. */
  get isComplete(): boolean {
    return this.depth === 0 && MAY_END.includes(this.state);
  }

  /** Returns false once the text cannot be JSON. */
  accept(bytes: Uint8Array, from: number, to: number): boolean {
    let state = this.state;
    let at = from;
    for (; at < to; at++) {
      let byte = bytes[at]!;
      if (state === STRING || state === NAME) {
        while (byte > 0x22 && byte !== 0x5c && at + 1 < to) byte = bytes[++at]!;
      }
      state = TRANSITIONS[(state << 8) | byte]!;
      if (state >= OPEN_ARRAY) state = this.act(state);
      if (state === INVALID) break;
    }
    this.state = state;
    this.accepted += at - from;
    return state !== INVALID;
  }

  private act(action: number): number {
    if (action <= OPEN_OBJECT) return this.open(action);
    if (this.depth === 0) {
      if (action !== NEW_LINE) return INVALID;
      return this.allowsLines ? TOP : END;
    }
    const inArray = this.stack[this.depth] === OPEN_ARRAY;
    if (action === COMMA) return inArray ? VALUE : KEY;
    if (action === NEW_LINE) return AFTER_VALUE;
    if (inArray !== (action === CLOSE_ARRAY)) return INVALID;
    this.depth--;
    return AFTER_VALUE;
  }

  private open(container: number): number {
    if (++this.depth === this.stack.length) {
      if (this.isTooDeep) return INVALID;
      const larger = new Uint8Array(this.depth * 2);
      larger.set(this.stack);
      this.stack = larger;
    }
    this.stack[this.depth] = container;
    return container === OPEN_ARRAY ? FIRST_ITEM : FIRST_KEY;
  }
}
