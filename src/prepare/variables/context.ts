import type { Warning } from '../../errors';
import type { ExchangeReference } from '../../syntax/placeholders';
import type { RequestNode } from '../../syntax/tree';
import type { Dotenv } from '../environment/dotenv';
import type { Environment } from '../environment/environment';
import type { FileAccess } from '../file-access';
import type { InFile, RequestFile } from '../request-file';
import type { Secrets } from '../secrets';
import type { Piece } from './pieces';
import type { Selection } from './selection';
import type { GivenValue } from './value';

export type { GivenValue };

export interface Question {
  readonly name: string;
  readonly hint?: string;
  readonly masked: boolean;
  readonly defaultValue?: string;
  readonly choices?: readonly string[];
}

/** Values that take a request or a question to get. Each gives `undefined` in a preview, where that may not be done. */
export interface LiveValues {
  exchange(target: InFile<RequestNode>, reference: ExchangeReference): Promise<Piece | undefined>;
  token(id: string, kind: 'access' | 'id', configuration: Record<string, unknown>): Promise<string | undefined>;
  namedSecret(name: string): Promise<string | undefined>;
  ask(question: Question): Promise<string | undefined>;
}

/** What is fixed for all requests of a file during one send or run. */
export interface FileContext {
  readonly file: RequestFile;
  readonly environment: Environment;
  readonly access: FileAccess;
  readonly secrets: Secrets;
  /** The dynamic values inside definitions, by place, shared by the whole run. */
  readonly runValues: Map<string, string>;
  dotenv(): Promise<Dotenv>;
}

export type Selections = Map<string, { readonly source: object | string; readonly selection: Selection }>;

/** What placeholders can see in one sending of a request. */
export interface ScopeContext {
  readonly shared: FileContext;
  /** Where the request stands, which decides between definitions of one name. */
  readonly offset: number;
  /** `--var`, prompts, `run` overrides, loop items and data rows. */
  readonly given: Pick<ReadonlyMap<string, GivenValue>, 'get'>;
  /** Set by scripts, as JSON text. */
  readonly requestVariables: ReadonlyMap<string, string>;
  readonly globals: Pick<ReadonlyMap<string, string>, 'get'>;
  /** The request's own dynamic values, by place, so that a script signs the same value that is then sent. */
  readonly sendValues: Map<string, string>;
  /** Which element of each array variable is used. */
  readonly element: number;
  /** The arrays that earlier elements of the request have read, each with what it was read from. */
  readonly selections?: Selections;
  readonly loopIndex: number;
  readonly live: LiveValues;
  /** A placeholder without a value stays as it is, where otherwise it would be an error. */
  readonly isLenient: boolean;
  /** Absent where nothing is about to be sent. */
  readonly warn?: (warning: Warning) => void;
  /** Whether a response is saved to the file, which makes its content data. */
  readonly isSaved?: (file: string) => Promise<boolean>;
}
