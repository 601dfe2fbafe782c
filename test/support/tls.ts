// Certificates made for one test run, with the openssl command.
import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { requirePrograms } from './required';

export interface Identity {
  certFile: string;
  keyFile: string;
  cert: string;
  key: string;
  fingerprint: string;
}

const LOOPBACK_NAMES = 'DNS:localhost,IP:127.0.0.1,IP:127.0.0.2';
const NEW_KEY = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes'];

export class Certificates {
  readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), 'certificates-'));
  readonly authority = this.selfSigned('authority', 'basicConstraints=critical,CA:TRUE');
  readonly server = this.issue('server');
  readonly client = this.issue('client');

  path(name: string): string {
    return path.join(this.folder, name);
  }

  openssl(...args: string[]): void {
    execFileSync('openssl', args, { cwd: this.folder, stdio: 'pipe' });
  }

  selfSigned(name: string, extension = `subjectAltName=${LOOPBACK_NAMES}`): Identity {
    fs.writeFileSync(this.path(`${name}.ext`), extension);
    return this.sign(name, ['-signkey', `${name}.key`, '-days', '2']);
  }

  issue(name: string, { names = LOOPBACK_NAMES, days = 2 } = {}): Identity {
    fs.writeFileSync(this.path(`${name}.ext`), `subjectAltName=${names}`);
    return this.sign(name, ['-CA', 'authority.pem', '-CAkey', 'authority.key', '-CAcreateserial', '-days', `${days}`]);
  }

  /** The client's identity as a PFX file. */
  clientPfx(passphrase: string): string {
    const ciphers = ['-keypbe', 'AES-256-CBC', '-certpbe', 'AES-256-CBC'];
    this.openssl(
      'pkcs12',
      '-export',
      '-in',
      'client.pem',
      '-inkey',
      'client.key',
      ...ciphers,
      '-out',
      'client.pfx',
      '-passout',
      `pass:${passphrase}`,
    );
    return this.path('client.pfx');
  }

  private sign(name: string, signer: string[]): Identity {
    const [certFile, keyFile] = [this.path(`${name}.pem`), this.path(`${name}.key`)];
    this.openssl('req', '-new', ...NEW_KEY, '-subj', `/CN=${name}`, '-keyout', keyFile, '-out', `${name}.csr`);
    this.openssl(
      'x509',
      '-req',
      '-sha256',
      '-in',
      `${name}.csr`,
      '-extfile',
      `${name}.ext`,
      ...signer,
      '-out',
      certFile,
    );
    const [cert, key] = [certFile, keyFile].map((file) => fs.readFileSync(file, 'utf8'));
    return { certFile, keyFile, cert, key, fingerprint: new X509Certificate(cert).fingerprint256 };
  }
}

/** Call inside `describe`. The returned function works from the first `before` on. */
export function useCertificates(): () => Certificates {
  let certificates: Certificates | undefined;
  before(function () {
    requirePrograms(this, 'openssl', () => execFileSync('openssl', ['version']));
    certificates = new Certificates();
  });
  after(() => certificates && fs.rmSync(certificates.folder, { recursive: true, force: true }));
  return () => certificates as Certificates;
}
