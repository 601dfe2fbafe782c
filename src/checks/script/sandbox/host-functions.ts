import { randomBytes } from 'node:crypto';
import { jwtPart } from '../../../jwt';
import { dynamicName, whyNotDynamic } from '../../../prepare/variables/catalog';
import { randomValue } from '../../../prepare/variables/random';
import { selectJsonSync } from '../../../query/json-path';
import { parseFilter } from '../../../query/parse-filter';
import { parseJsonPath } from '../../../query/parse-path';
import type { ScriptLog } from '../../results';
import type { ScriptRequest } from '../../script-call';
import { ScriptError } from '../errors';
import type { Ask, Job, ResponseHead } from '../messages';
import { type BodyKind, BodyReader } from './body-reader';
import { DomBridge } from './dom-bridge';
import { LongNumbers } from './long-numbers';
import type { Recorder, Scope } from './recorder';
import { bytesOf, digest, type Encoded, isJwtSignature, signJwt } from './signatures';

/** Something thrown in a script. */
export interface Thrown {
  readonly message: string;
  readonly stack: string;
}

/** How a script's progress is reported, and how it waits. */
export interface Control {
  /** Gives the number of the stage that begins. */
  readonly testStarted: () => number;
  /** `stack` is that of the `client.test` call. Gives the number by which a later call `replaces` the result. */
  readonly testEnded: (name: string, stack: string, failure: Thrown | null, replaces?: number) => number | undefined;
  readonly fail: (failure: Thrown) => void;
  readonly setValue: (json: string) => void;
  readonly sleep: (milliseconds: number) => void;
}

/** All that code inside QuickJS can reach. Arguments and results cross as JSON. */
export interface HostFunctions extends Control {
  setup(): {
    mark: string;
    isExpression: boolean;
    response: ResponseHead | undefined;
    bodyKind: BodyKind;
  };
  request(): ScriptRequest;
  log(level: ScriptLog['level'], text: string): void;
  names(scope: Scope): string[];
  get(scope: Scope, name: string): string | undefined;
  set(scope: Scope, name: string, markedJson: string | null): void;
  markLongIntegers: LongNumbers['markIn'];
  bodyText(): string;
  openStream: BodyReader['openStream'];
  nextOfStream: BodyReader['nextOfStream'];
  /** The JSON of the match, or of a list where the path can have several. */
  jsonPath(json: string, path: string): string;
  parseDom: DomBridge['parse'];
  getDom: DomBridge['get'];
  callDom: DomBridge['call'];
  xpath: DomBridge['xpath'];
  recode(bytes: Encoded, to: 'hex' | 'base64' | 'base64url' | 'utf8'): string;
  digest(algorithm: string, secret: Encoded | null, parts: readonly Encoded[]): string;
  jwtPart: typeof jwtPart;
  signJwt: typeof signJwt;
  isJwtSignature: typeof isJwtSignature;
  subtle(method: string, args: unknown[]): unknown;
  randomHex(byteCount: number): string;
  random(name: string, args: number[]): string;
  atob(text: string): string;
  btoa(text: string): string;
  parseQuery(text: string): [string, string][];
  formatQuery(pairs: [string, string][]): string;
}

const MOST_RANDOM_BYTES = 65_536;

export function hostFunctions(job: Job, recorder: Recorder, control: Control, ask: Ask): HostFunctions {
  const numbers = new LongNumbers();
  const body = new BodyReader(job.response, ask, job.script.isExpression ?? false);
  const dom = new DomBridge();
  return {
    ...control,
    setup: () => ({
      mark: numbers.mark,
      isExpression: job.script.isExpression ?? false,
      response: job.response,
      bodyKind: body.kind,
    }),
    request: () => job.request,
    log: (level, text) => recorder.log(level, text),
    names: (scope) => recorder.names(scope),
    get: (scope, name) => recorder.get(scope, name),
    set: (scope, name, json) =>
      recorder.set(scope, name, json === null ? undefined : numbers.unmarkChecked(name, json)),
    markLongIntegers: (json) => numbers.markIn(json),
    bodyText: () => body.text(),
    openStream: (unit) => body.openStream(unit),
    nextOfStream: (stream) => body.nextOfStream(stream),
    jsonPath(json, pathText) {
      const path = parseJsonPath(pathText, parseFilter);
      const matches = selectJsonSync(json, path);
      return path.isSingular ? (matches[0] ?? 'null') : `[${matches.join(',')}]`;
    },
    parseDom: (text, isHtml) => dom.parse(text, isHtml),
    getDom: (id, property) => dom.get(id, property),
    callDom: (id, method, args) => dom.call(id, method, args),
    xpath: (id, expression) => dom.xpath(id, expression),
    recode: (bytes, to) => bytesOf(bytes).toString(to),
    digest: (algorithm, secret, parts) => digest(algorithm, secret, parts).toString('hex'),
    jwtPart,
    signJwt,
    isJwtSignature,
    subtle: (method, args) => ask('subtle', method, args),
    randomHex: (byteCount) => randomBytes(Math.min(byteCount, MOST_RANDOM_BYTES)).toString('hex'),
    random(member, args) {
      const name = dynamicName(`$random.${member}`);
      if (!name) throw new ScriptError(whyNotDynamic(`$random.${member}`, ''));
      return randomValue(name, args.join(', '));
    },
    atob: (text) => atob(text),
    btoa: (text) => btoa(text),
    parseQuery: (text) => [...new URLSearchParams(text)],
    formatQuery: (pairs) => new URLSearchParams(pairs).toString(),
  };
}
