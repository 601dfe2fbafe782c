import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

// These are the demo's only credentials. They are also in examples/, and protect nothing.
export const USER = { name: 'reader', password: 'open-sesame' };
export const CLIENT = { id: 'demo-client', secret: 'demo-client-secret' };
export const AWS_KEYS = { accessKeyId: 'DEMOKEYID', secretAccessKey: 'demo-aws-secret' };

const MOST_TICKETS = 10_000;

/** Random names that stand for something: tokens, codes and nonces. The oldest are forgotten. */
export class Tickets<T> {
  private readonly values = new Map<string, T>();

  issue(value: T, ticket: string = randomUUID()): string {
    const [oldest] = this.values.keys();
    if (oldest && this.values.size >= MOST_TICKETS) this.values.delete(oldest);
    this.values.set(ticket, value);
    return ticket;
  }

  get(ticket: string | null | undefined): T | undefined {
    return this.values.get(ticket ?? '');
  }

  /** For a ticket that is good only once. */
  redeem(ticket: string | null): T | undefined {
    const value = this.get(ticket);
    this.values.delete(ticket ?? '');
    return value;
  }
}

/** Whom an access token was issued to, and how. */
export interface Identity {
  readonly user: string;
  readonly via: string;
}

export function hasBasic(request: IncomingMessage, name: string, password: string): boolean {
  return request.headers.authorization === `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}`;
}
