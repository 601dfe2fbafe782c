import type { FileContexts } from '../prepare/file-context';
import type { FileContext, GivenValue } from '../prepare/variables/context';
import type { InFile } from '../prepare/request-file';
import type { RequestNode } from '../syntax/tree';

/** What `run` lines have set, as JSON text by name. */
export type Overrides = ReadonlyMap<string, string>;

export const NO_OVERRIDES: Overrides = new Map();

/** The values that stand above a file's own, for a request and for its prerequisites. */
export interface Inputs {
  readonly given: ReadonlyMap<string, GivenValue>;
  readonly overrides: Overrides;
  /** The row of `--data`, counted from 0. */
  readonly row?: number;
  /** The file that the run was started in. */
  readonly startedIn?: string;
  /** Each `run` line has inputs of its own; these are the ones around it. */
  readonly outer?: Inputs;
}

export function withOverrides(outer: Inputs, values: ReadonlyMap<string, GivenValue>): Inputs {
  if (values.size === 0) return { ...outer, outer };
  const overrides = new Map(outer.overrides);
  for (const [name, { json }] of values) overrides.set(name, json);
  return { ...outer, given: new Map([...outer.given, ...values]), overrides, outer };
}

/** A file in a run, with what it is given. */
export interface Place {
  readonly contexts: FileContexts;
  readonly context: FileContext;
  readonly inputs: Inputs;
}

/** A request to send, and where. */
export interface Step extends Place {
  readonly node: RequestNode;
}

/** One pass of a request's loop. */
export interface Pass {
  readonly loopIndex?: number;
  readonly item?: readonly [name: string, value: GivenValue];
}

/** A request that another refers to gets the other's inputs, but not the item of its loop. */
export async function stepFor(
  { contexts, context, inputs }: Place,
  { owner, node }: InFile<RequestNode>,
): Promise<Step> {
  return { contexts, context: await contexts.openFrom(owner.file, context), node, inputs };
}

/** No other request can refer to one that has neither a name nor a title. */
export function isNamed({ name, title }: RequestNode): boolean {
  return (name ?? title) !== undefined;
}
