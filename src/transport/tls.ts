import net from 'node:net';
import tls from 'node:tls';
import type { Endpoint } from './address';
import { TlsError } from './errors';
import type { CertificateSummary, TlsSettings } from './exchange';
import { handshakeFault } from './faults';

export interface Handshake {
  readonly endpoint: Endpoint;
  readonly context: tls.SecureContext;
  readonly protocols: string[];
  readonly settings: TlsSettings;
}

export interface Secured {
  readonly socket: tls.TLSSocket;
  readonly certificate: CertificateSummary;
}

/** Starts TLS on a connected socket. Resolves only for a trusted peer, so nothing can be written to any other. */
export function secure(plain: net.Socket, { endpoint, context, protocols, settings }: Handshake): Promise<Secured> {
  return new Promise((resolve, reject) => {
    const socket = tls.connect({
      socket: plain,
      host: endpoint.host,
      servername: net.isIP(endpoint.host) ? undefined : endpoint.host.replace(/\.$/, ''),
      secureContext: context,
      // Unused beside a context, but without it VS Code adds its own authorities to that context on every call.
      ca: [],
      ALPNProtocols: protocols,
      // The verdict is read below, where the certificate is at hand to be shown, or matched with a trusted one.
      rejectUnauthorized: false,
    });
    socket.on('error', (error) => {
      reject(handshakeFault(error, endpoint.label));
      // Node leaves the socket open after an alert that follows the handshake.
      socket.destroy();
    });
    socket.once('close', () => reject(handshakeFault(new Error('the connection closed'), endpoint.label)));
    socket.once('secureConnect', () => {
      const peer = socket.getPeerCertificate();
      const certificate = summarise(peer, socket.getProtocol());
      const trusted = settings.trustedCertificates[endpoint.label];
      if (socket.authorized || !settings.verify || isSameFingerprint(trusted, certificate.fingerprint)) {
        return resolve({ socket, certificate });
      }
      const reason = distrustReason(String(socket.authorizationError), peer);
      socket.destroy();
      reject(untrusted(endpoint, certificate, reason, trusted !== undefined));
    });
  });
}

function isSameFingerprint(trusted: string | undefined, actual: string): boolean {
  return !!trusted && !!actual && trusted.replaceAll(':', '').toUpperCase() === actual.replaceAll(':', '');
}

function summarise(peer: Partial<tls.PeerCertificate>, protocol: string | null): CertificateSummary {
  return {
    subject: nameOf(peer.subject) || (peer.subjectaltname ?? ''),
    issuer: nameOf(peer.issuer),
    validTo: peer.valid_to ?? '',
    fingerprint: peer.fingerprint256 ?? '',
    protocol: protocol ?? '',
  };
}

function nameOf(name: tls.Certificate | undefined): string {
  return Object.entries(name ?? {})
    .map(([key, value]) => `${key}=${String(value)}`)
    .join(', ');
}

function distrustReason(code: string, peer: tls.PeerCertificate): string {
  switch (code) {
    case 'DEPTH_ZERO_SELF_SIGNED_CERT':
      return 'it is self-signed';
    case 'SELF_SIGNED_CERT_IN_CHAIN':
    case 'UNABLE_TO_VERIFY_LEAF_SIGNATURE':
    case 'UNABLE_TO_GET_ISSUER_CERT':
    case 'UNABLE_TO_GET_ISSUER_CERT_LOCALLY':
      // A development certificate that may not sign others, such as that of .NET, gets these codes too.
      return nameOf(peer.issuer) === nameOf(peer.subject)
        ? 'it is self-signed'
        : `its issuer, ${nameOf(peer.issuer)}, is not a known authority`;
    case 'CERT_HAS_EXPIRED':
      return Date.parse(peer.valid_to) < Date.now() ? `it expired on ${peer.valid_to}` : 'its issuer has expired';
    case 'CERT_NOT_YET_VALID':
      return `it is not valid before ${peer.valid_from}`;
    case 'ERR_TLS_CERT_ALTNAME_INVALID':
      return `it is for another host (${(peer.subjectaltname ?? nameOf(peer.subject)).slice(0, 200)})`;
    default:
      return code.toLowerCase().replaceAll('_', ' ');
  }
}

function untrusted(
  { label }: Endpoint,
  { fingerprint, subject }: CertificateSummary,
  reason: string,
  hasChanged: boolean,
): TlsError {
  const change = hasChanged ? ', and it is not the one you trusted before' : '';
  return new TlsError(
    `The certificate of ${label} is not trusted: ${reason}${change}. Nothing was sent. If you know the server, trust this certificate, or add its authority to reqline.caFiles.`,
    { remedies: fingerprint ? [{ kind: 'trustCertificate', host: label, fingerprint, subject }] : [] },
  );
}
