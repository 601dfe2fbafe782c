import { createHash, createPrivateKey, X509Certificate } from 'node:crypto';
import fs from 'node:fs/promises';
import tls from 'node:tls';
import { codeOf, InputError, messageOf } from '../errors';
import type { ClientCertificate } from './exchange';
import { reasonOf } from './faults';
import { certificatesIn, systemAuthorities } from './system-authorities';

const MAX_CONTEXTS = 16;
const PEM_START = '-----BEGIN ';

/** Builds TLS contexts and keeps them, since each takes tens of milliseconds. A changed file makes a new one. */
export class SecureContexts {
  private system: Promise<string[]> | undefined;
  private readonly contexts = new Map<string, tls.SecureContext>();

  async get(caFiles: readonly string[], client: ClientCertificate = {}): Promise<tls.SecureContext> {
    const system = await (this.system ??= systemAuthorities());
    const extra = (await Promise.all(caFiles.map(readAuthorities))).flat();
    const [cert, key, pfx] = await Promise.all(
      [client.cert, client.key, client.pfx].map(async (file) => (file ? read(file, 'client certificate') : undefined)),
    );
    const id = createHash('sha256')
      .update(JSON.stringify([extra, cert, key, pfx, client.passphrase]))
      .digest('hex');
    let context = this.contexts.get(id);
    if (context) return context;
    try {
      const identity = pfx ? { pfx } : pemIdentity(cert, key, client.passphrase);
      context = tls.createSecureContext({ ca: [...extra, ...system], passphrase: client.passphrase, ...identity });
    } catch (cause) {
      throw identityFault(client, cause);
    }
    if (this.contexts.size === MAX_CONTEXTS) this.contexts.clear();
    this.contexts.set(id, context);
    return context;
  }
}

async function read(file: string, role: string): Promise<Buffer> {
  try {
    return await fs.readFile(file);
  } catch (cause) {
    const reason = codeOf(cause) === 'ENOENT' ? 'there is no such file' : messageOf(cause);
    throw new InputError(`Could not read the ${role} ${file}: ${reason}.`, { cause });
  }
}

async function readAuthorities(file: string): Promise<string[]> {
  const bytes = await read(file, 'CA file');
  try {
    const first = new X509Certificate(bytes).toString();
    return bytes.includes(PEM_START) ? certificatesIn(bytes.toString('latin1')) : [first];
  } catch (cause) {
    throw new InputError(`The CA file ${file} holds no certificate in PEM or DER form.`, { cause });
  }
}

/** One PEM file may hold both the certificate and its key. */
function pemIdentity(cert: Buffer | undefined, key = cert, passphrase?: string): tls.SecureContextOptions {
  if (!key) return {};
  if (!cert) throw new Error('a key needs its certificate');
  return {
    cert: cert.includes(PEM_START) ? cert : new X509Certificate(cert).toString(),
    key: key.includes(PEM_START) ? key : derKeyAsPem(key, passphrase),
  };
}

function derKeyAsPem(key: Buffer, passphrase: string | undefined): string | Buffer {
  for (const type of ['pkcs8', 'pkcs1', 'sec1'] as const) {
    try {
      return createPrivateKey({ key, format: 'der', type, passphrase }).export({ format: 'pem', type: 'pkcs8' });
    } catch {
      // DER does not say which of the three it is.
    }
  }
  throw new Error('the key is neither PEM nor DER');
}

function identityFault(client: ClientCertificate, cause: unknown): InputError {
  const reason = reasonOf(cause);
  let advice = 'Check that the files hold a certificate and its key.';
  if (/mac verify|bad decrypt|password|interrupted/i.test(reason)) advice = 'Check its passphrase.';
  else if (client.pfx && /unsupported/i.test(reason)) advice = 'Export it again with AES in place of RC2.';
  const file = client.pfx ?? client.cert ?? client.key;
  return new InputError(`Could not use the client certificate ${file}: ${reason}. ${advice}`, { cause });
}
