import type { Connection, Route } from './connection';
import { clientCertificateFor } from './connector';
import type { TlsSettings } from './exchange';

/** Every open connection, busy or not, by what it may be used for. */
export class Pool {
  private readonly connections = new Map<string, Set<Connection>>();

  /** A connection made with one identity, or one degree of trust, never serves a request with another. */
  static keyOf({ address, socketPath, version, proxy, isForwarded }: Route, tls: TlsSettings): string {
    const key = `${address.origin} ${version} ${socketPath ?? ''}`;
    if (!address.secure && !proxy) return key;
    const trust = [address, proxy].map(
      (endpoint) => endpoint && [clientCertificateFor(endpoint, tls), tls.trustedCertificates[endpoint.label]],
    );
    return key + JSON.stringify([proxy?.url, proxy?.authorization, isForwarded, tls.verify, tls.caFiles, trust]);
  }

  take(key: string): Connection | undefined {
    for (const connection of this.connections.get(key) ?? []) if (connection.take()) return connection;
    return undefined;
  }

  add(key: string, connection: Connection): void {
    const group = this.connections.get(key) ?? new Set();
    this.connections.set(key, group.add(connection));
    connection.onClose(() => {
      if (group.delete(connection) && group.size === 0) this.connections.delete(key);
    });
  }

  close(): void {
    for (const group of this.connections.values()) for (const connection of group) connection.close();
  }
}
