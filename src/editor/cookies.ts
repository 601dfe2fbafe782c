import * as vscode from 'vscode';
import type { StoredCookie } from '../transport/stored-cookie';
import { countOf } from '../units';
import { plainText } from './plain-text';
import type { Services } from './services';
import type { ShowPage } from './show-page';

const PAGE = 'Cookies.txt';

function jarName(environment: string | undefined): string {
  return environment === undefined ? 'this workspace (no environment)' : `the environment ${environment}`;
}

function describeJar(cookies: readonly StoredCookie[], environment: string | undefined): string {
  const lines = [
    `${countOf(cookies.length, 'cookie')} in ${jarName(environment)}.`,
    '"Reqline: Clear cookies" empties the jar.',
  ];
  let lastDomain: string | undefined;
  for (const { domain, name, value, path, hostOnly, secure, httpOnly, expires } of cookies.toSorted((a, b) =>
    a.domain.localeCompare(b.domain),
  )) {
    if (domain !== lastDomain) lines.push('', (lastDomain = domain));
    const attributes = [
      `Path=${path}`,
      !hostOnly && 'subdomains too',
      secure && 'Secure',
      httpOnly && 'HttpOnly',
      expires !== undefined && `Expires=${new Date(expires).toUTCString()}`,
    ];
    lines.push(`  ${name}=${value}`, `    ${attributes.filter(Boolean).join('; ')}`);
  }
  return `${lines.join('\n')}\n`;
}

export async function showCookies({ environments, sender }: Services, show: ShowPage): Promise<void> {
  const current = environments.of(undefined);
  const jar = await (await sender.session()).cookieJar(current);
  await show(PAGE, describeJar(await jar.list(), current));
}

export async function clearCookies(
  { environments, sender }: Services,
  updatePage: (name: string, text: string) => void,
): Promise<void> {
  const current = environments.of(undefined);
  await (await (await sender.session()).cookieJar(current)).clear();
  updatePage(PAGE, describeJar([], current));
  void vscode.window.showInformationMessage(plainText(`The cookies of ${jarName(current)} are cleared.`));
}
