import { execFile } from 'node:child_process';
import fs from 'node:fs/promises';
import path from 'node:path';
import tls from 'node:tls';
import { promisify } from 'node:util';

const LINUX_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
const WINDOWS_EXPORT = `Get-ChildItem Cert:\\CurrentUser\\Root | ForEach-Object { '-----BEGIN CERTIFICATE-----';
  [Convert]::ToBase64String($_.RawData, 'InsertLineBreaks'); '-----END CERTIFICATE-----' }`.replace(/\s+/g, ' ');

/** Node's authorities, the system's, and those of `NODE_EXTRA_CA_CERTS` and `SSL_CERT_FILE`: each once, as PEM. */
export async function systemAuthorities(): Promise<string[]> {
  const files = [process.env.NODE_EXTRA_CA_CERTS, process.env.SSL_CERT_FILE].map(readOrEmpty);
  const texts = [...tls.rootCertificates, ...(await Promise.all([systemStore(), ...files]))];
  // Parsing a certificate is slow, and the lists mostly repeat each other.
  return [...new Map(texts.flatMap(certificatesIn).map((pem) => [pem.replace(/\s/g, ''), pem])).values()];
}

export function certificatesIn(text: string): string[] {
  return text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];
}

async function systemStore(): Promise<string> {
  const { getCACertificates } = tls as { getCACertificates?: (type: 'system') => string[] };
  if (getCACertificates) return getCACertificates('system').join('\n');
  if (process.platform === 'darwin') {
    return outputOf('/usr/bin/security', ['find-certificate', '-a', '-p', '/Library/Keychains/System.keychain']);
  }
  if (process.platform === 'win32') {
    const shell = path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32/WindowsPowerShell/v1.0/powershell.exe');
    return outputOf(shell, ['-NoProfile', '-NonInteractive', '-Command', WINDOWS_EXPORT]);
  }
  for (const bundle of LINUX_BUNDLES) {
    const text = await readOrEmpty(bundle);
    if (text) return text;
  }
  return '';
}

async function readOrEmpty(file: string | undefined): Promise<string> {
  return file ? fs.readFile(file, 'latin1').catch(() => '') : '';
}

function outputOf(program: string, args: string[]): Promise<string> {
  return promisify(execFile)(program, args, { timeout: 10_000, maxBuffer: 2 ** 25, windowsHide: true }).then(
    ({ stdout }) => stdout,
    () => '',
  );
}
