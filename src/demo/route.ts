import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';

export interface Call {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly url: URL;
  readonly body: Buffer;
  /** The number in the path, where the route has `:id`. */
  readonly id: number;
}

/** Handlers by method and path, such as `GET /books/:id`. The method `*` stands for any. */
export type Routes = Record<string, (call: Call) => void | Promise<void>>;

/** Becomes a response with that status. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly status: number,
    message: string,
    readonly headers: OutgoingHttpHeaders = {},
  ) {
    super(message);
  }
}

export function sendText(response: ServerResponse, status: number, text: string, headers: OutgoingHttpHeaders): void {
  response.writeHead(status, { ...headers, 'Content-Length': Buffer.byteLength(text) }).end(text);
}

export function sendJson(
  response: ServerResponse,
  status: number,
  value: unknown,
  headers: OutgoingHttpHeaders = {},
): void {
  sendText(response, status, JSON.stringify(value), { 'Content-Type': 'application/json', ...headers });
}

export function jsonObjectOf(body: Buffer): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(body.toString());
  } catch {
    throw new Refusal(400, 'The body is not valid JSON.');
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new Refusal(400, 'Send a JSON object.');
  return value as Record<string, unknown>;
}

/** A whole number from the query. */
export function countIn(url: URL, name: string, usual: number, most: number): number {
  const count = Number(url.searchParams.get(name) ?? usual);
  if (Number.isInteger(count) && count >= 0 && count <= most) return count;
  throw new Refusal(400, `${name} must be a whole number from 0 to ${most}.`);
}
