import * as vscode from 'vscode';
import type { CookieJar } from '../transport/cookie-jar';
import { identityOf, type StoredCookie } from '../transport/stored-cookie';
import { countOf } from '../units';
import { requestEditor } from './cursor-request';
import { pickFolder } from './environment-picker';
import { plainText } from './plain-text';
import type { Services } from './services';
import { COOKIES_PAGE, PAGE_SCHEME, type ShowPage } from './show-page';

/** Each environment has a jar. */
interface JarName {
  readonly environment: string | undefined;
}

export interface CookieInJar extends JarName {
  readonly identity: string;
}

interface Listing extends JarName {
  readonly text: string;
  readonly cookies: readonly { readonly cookie: StoredCookie; readonly line: number }[];
}

/** The commands on cookies, and the page that lists a jar. */
export class Cookies {
  private listed: Listing | undefined;

  constructor(
    private readonly services: Services,
    private readonly showPage: ShowPage,
    private readonly updatePage: (name: string, text: string) => void,
  ) {}

  async show(): Promise<void> {
    const name = await this.jarInView();
    if (name) await this.showPage(COOKIES_PAGE, (await this.list(name)).text);
  }

  async clear(): Promise<void> {
    const name = await this.jarInView();
    if (!name) return;
    await (await this.open(name)).clear();
    await this.refreshPage(name);
    void vscode.window.showInformationMessage(plainText(`The cookies of ${describe(name)} are cleared.`));
  }

  /** The cookie of a lens, or else one that the user picks. */
  async delete(given: CookieInJar | undefined): Promise<void> {
    const chosen = given ?? (await this.pick());
    if (!chosen) return;
    const jar = await this.open(chosen);
    const cookie = (await jar.list()).find((each) => identityOf(each) === chosen.identity);
    if (cookie) await jar.delete(cookie);
    await this.refreshPage(chosen);
    const message = cookie ? `Deleted the cookie ${cookie.name} of ${cookie.domain}.` : 'That cookie is gone already.';
    vscode.window.setStatusBarMessage(`$(check) ${plainText(message)}`, 5000);
  }

  lenses(page: vscode.TextDocument): vscode.CodeLens[] {
    const { listed } = this;
    // Until the page has the new text, a lens would stand above another cookie than its own.
    if (listed?.text !== page.getText()) return [];
    return listed.cookies.map(({ cookie, line }) => {
      const subject: CookieInJar = { environment: listed.environment, identity: identityOf(cookie) };
      const command = { title: 'Delete', tooltip: 'Delete this cookie', command: 'reqline.deleteCookie' };
      return new vscode.CodeLens(new vscode.Range(line, 0, line, 0), { ...command, arguments: [subject] });
    });
  }

  private async pick(): Promise<CookieInJar | undefined> {
    const name = await this.jarInView();
    if (!name) return undefined;
    const items = byDomain(await (await this.open(name)).list()).map((cookie) => ({
      label: plainText(cookie.name || '(no name)'),
      description: plainText(cookie.domain + cookie.path),
      identity: identityOf(cookie),
    }));
    if (items.length === 0) {
      void vscode.window.showInformationMessage(plainText(`There are no cookies in ${describe(name)}.`));
      return undefined;
    }
    const placeHolder = `Delete a cookie of ${describe(name)}`;
    const item = await vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true });
    return item && { environment: name.environment, identity: item.identity };
  }

  /** That of the page or the request file in front of the user, who is asked where that leaves a doubt. */
  private async jarInView(): Promise<JarName | undefined> {
    const { documents, environments } = this.services;
    const active = vscode.window.activeTextEditor?.document.uri;
    if (this.listed && active?.scheme === PAGE_SCHEME && active.path === `/${COOKIES_PAGE}`) return this.listed;
    const jarOf = (uri: vscode.Uri | undefined): JarName => ({
      environment: environments.of(uri && documents.fileOf(uri)),
    });
    const file = requestEditor()?.document.uri;
    const inUse = new Set(vscode.workspace.workspaceFolders?.map(({ uri }) => jarOf(uri).environment));
    if (file || inUse.size <= 1) return jarOf(file);
    const folder = await pickFolder(this.services, 'The cookies of which folder?');
    return folder && jarOf(folder.uri);
  }

  private async open({ environment }: JarName): Promise<CookieJar> {
    return (await this.services.sender.session()).cookieJar(environment);
  }

  private async list(name: JarName): Promise<Listing> {
    return (this.listed = listingOf(await (await this.open(name)).list(), name));
  }

  private async refreshPage(name: JarName): Promise<void> {
    if (this.listed && this.listed.environment === name.environment)
      this.updatePage(COOKIES_PAGE, (await this.list(name)).text);
  }
}

function describe({ environment }: JarName): string {
  return environment === undefined ? 'this workspace (no environment)' : `the environment ${environment}`;
}

function byDomain(cookies: readonly StoredCookie[]): StoredCookie[] {
  return cookies.toSorted((a, b) => a.domain.localeCompare(b.domain));
}

function listingOf(all: readonly StoredCookie[], jar: JarName): Listing {
  const lines = [
    `${countOf(all.length, 'cookie')} in ${describe(jar).replace(/\s/g, ' ')}.`,
    '"Reqline: Clear cookies" empties the jar.',
  ];
  let lastDomain: string | undefined;
  const cookies = byDomain(all).map((cookie) => {
    const { domain, name, value, path, hostOnly, secure, httpOnly, expires } = cookie;
    if (domain !== lastDomain) lines.push('', (lastDomain = domain));
    const attributes = [
      `Path=${path}`,
      !hostOnly && 'subdomains too',
      secure && 'Secure',
      httpOnly && 'HttpOnly',
      expires !== undefined && `Expires=${new Date(expires).toUTCString()}`,
    ];
    const line = lines.length;
    lines.push(`  ${name}=${value}`, `    ${attributes.filter(Boolean).join('; ')}`);
    return { cookie, line };
  });
  return { environment: jar.environment, text: `${lines.join('\n')}\n`, cookies };
}
