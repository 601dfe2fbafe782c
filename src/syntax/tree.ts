import type { LineIndex } from './lines';

/** UTF-16 offsets into the document's text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Text and where it stands. It is the document's own text, except in a curl command, where quoting is removed. */
export interface Token extends Span {
  readonly text: string;
}

export type Severity = 'error' | 'warning' | 'hint';

export type ProblemCode =
  | 'unsupported'
  | 'invalid-request-line'
  | 'invalid-directive'
  | 'unclosed-script'
  | 'missing-blank-line'
  | 'missing-separator'
  | 'stray-text'
  | 'cut-body'
  | 'dropped-text'
  | 'unexpected-body'
  | 'unclosed-definition'
  | 'missing-colon'
  | 'missing-boundary'
  | 'wrong-delimiter'
  | 'unclosed-multipart'
  | 'part-without-blank-line'
  | 'part-header-in-content'
  | 'misplaced-directive'
  | 'never-runs'
  | 'invalid-run'
  | 'curl';

export interface Problem extends Span {
  readonly code: ProblemCode;
  readonly severity: Severity;
  readonly message: string;
  /** What a quick fix needs, such as the text that was meant. */
  readonly subject?: string;
}

/** `@name = value`. A value that opens a bracket goes on, over line ends, until it is closed. */
export interface VariableDefinition extends Span {
  readonly name: Token;
  readonly value: Token;
  /** The value plainly goes on below, but its closing bracket is missing. It must not be sent. */
  readonly isUnclosed?: boolean;
}

/** `# @name value`. `key` is the name in lower case without hyphens, so `no-log` and `noLog` are one. */
export interface Directive extends Span {
  readonly key: string;
  readonly name: Token;
  readonly value: Token;
}

export interface HeaderNode extends Span {
  /** Absent where a placeholder stands for whole header lines. */
  readonly name?: Token;
  /** More than one piece when the value is folded over lines. */
  readonly value: readonly Token[];
}

/** `< path`, `<@ path` or `<@latin1 path` */
export interface Include extends Span {
  readonly kind: 'include';
  readonly path: Token;
  readonly substitutes: boolean;
  readonly encoding?: string;
}

/** A line of a body without its line end. Comment lines that are not sent are not in the tree's body. */
export interface BodyLine extends Token {
  readonly kind: 'line';
}

/** How the lines of a body are put together, from the method, the headers as written and the first line. */
export type BodyFormat = 'json' | 'ndjson' | 'xml' | 'form' | 'multipart' | 'graphql' | 'websocket' | 'text';

export interface BodyNode extends Span {
  readonly format: BodyFormat;
  readonly lines: readonly (BodyLine | Include)[];
}

/** `{% code %}` or the path of a file, after `<` or `>`. */
export type ScriptNode = Span & ({ readonly code: Token } | { readonly path: Token });

/** `>> path` or `>>! path` */
export interface SaveNode extends Span {
  readonly path: Token;
  readonly overwrite: boolean;
}

/** One argument of curl's `--data` family. */
export interface CurlData {
  /** Goes before the content as it is: the `name=` of `--data-urlencode`. */
  readonly prefix: string;
  readonly content: Token;
  readonly isFile: boolean;
  readonly treatment: 'raw' | 'strip-line-ends' | 'url-encode';
}

/** One `-F` argument. */
export interface CurlField {
  readonly name: Token;
  readonly content: Token;
  /** `upload` is `@file`, sent with a file name; `file-text` is `<file`, sent without. */
  readonly source: 'text' | 'upload' | 'file-text';
  readonly fileName?: string;
  readonly contentType?: string;
}

/** What a curl command says beyond the method, URL, headers and directives that it is turned into. */
export interface CurlDetails {
  readonly data: readonly CurlData[];
  /** What joins the data: `&`, or nothing for `--json`. */
  readonly dataSeparator: string;
  /** `-G` */
  readonly dataInQuery: boolean;
  readonly fields: readonly CurlField[];
  readonly socketPath?: Token;
}

/** The span runs from the `###` line, or the request's first comment, to its last line that is not blank. */
export interface RequestNode extends Span {
  /** Unique in the document, and the same after lines move. */
  readonly key: string;
  /** The same object after a reparse that only moved the request, so what its text alone decides can be remembered. */
  readonly identity: object;
  readonly requestLine: Span;
  readonly title?: Token;
  /** From `# @name`. */
  readonly name?: Token;
  /** In upper case, `GET` where none is written; a placeholder stays as written. */
  readonly method: string;
  readonly methodSpan?: Span;
  /** The request line's target and its continuation lines, to be joined directly. */
  readonly url: readonly Token[];
  readonly version?: Token;
  readonly headers: readonly HeaderNode[];
  readonly body?: BodyNode;
  readonly curl?: CurlDetails;
  /** Its multipart body is not closed, so an edit far below could still extend it. */
  readonly isOpenEnded?: boolean;
  readonly directives: readonly Directive[];
  readonly scriptsBefore: readonly ScriptNode[];
  readonly scriptsAfter: readonly ScriptNode[];
  /** The text after `??`, above or below the request. */
  readonly assertions: readonly Token[];
  readonly saves: readonly SaveNode[];
  /** The paths of `<>` lines. */
  readonly responseLinks: readonly Token[];
  /** Its share of the document's problems. An error among them stops this request alone. */
  readonly problems: readonly Problem[];
}

/** The part of a request that describes the message itself. */
export type Message = Pick<
  RequestNode,
  | 'requestLine'
  | 'method'
  | 'methodSpan'
  | 'url'
  | 'version'
  | 'headers'
  | 'body'
  | 'isOpenEnded'
  | 'curl'
  | 'directives'
>;

/** `import ./other.http` or `# @import ./other.http` */
export interface ImportNode extends Span {
  readonly path: Token;
}

/** `run #name` or `run ./other.http`, with any `(@name=value)` overrides. */
export interface RunNode extends Span {
  readonly kind: 'request' | 'file';
  readonly target: Token;
  readonly overrides: readonly VariableDefinition[];
}

/** Every list is in the order of the text. */
export interface HttpDocument {
  readonly text: string;
  readonly lines: LineIndex;
  readonly requests: readonly RequestNode[];
  readonly variables: readonly VariableDefinition[];
  readonly imports: readonly ImportNode[];
  readonly runs: readonly RunNode[];
  readonly problems: readonly Problem[];
}
