import { findDirective } from '../syntax/directives';
import { urlAsWritten } from '../syntax/request-templates';
import type { RequestNode, ScriptNode } from '../syntax/tree';
import { claimsOf } from './claims';
import type { Company } from './pool';
import type { ResultStore } from './results';
import type { Step } from './step';
import { isSafeMethod } from './turn';

const ABOUT_SESSIONS = /log-?(?:in|out|on|off)|sign-?(?:in|out)|auth(?!or)|authori[sz]e|session|cookie|[cx]srf/i;
const MAY_SET_GLOBALS = /\bglobal\b(?!\s*\.\s*(?:get|isEmpty)\b)|\bimport\b/;

/**
 * Nobody can know beforehand which response sets a cookie, so the likely ones keep their place in the order: the
 * first request to each host, any that looks like part of a sign-in, and any that changes something. Only a batch of
 * like changes, such as `POST /items/1` and `POST /items/2`, goes together.
 */
export class Ordering {
  private readonly hosts = new Set<string>();

  constructor(
    private readonly results: ResultStore,
    private readonly runId: number,
  ) {}

  /** A request is held back by what it does itself, and by what its prerequisites will do. */
  async companyOf(step: Step): Promise<Company> {
    const { claims, sent } = await claimsOf(step, this.results, this.runId);
    const companies = sent.map((each) => this.ownCompanyOf(each));
    const groups = new Set(companies.flatMap(({ group }) => group ?? []));
    return { isAlone: companies.some(({ isAlone }) => isAlone), group: [...groups].join('\n') || undefined, claims };
  }

  private ownCompanyOf({ node, context }: Step): Company {
    if (findDirective(node, 'sleep') || [...node.scriptsBefore, ...node.scriptsAfter].some(maySetGlobals))
      return { isAlone: true };
    if (!context.access.workspace.settings.rememberCookies || findDirective(node, 'nocookiejar'))
      return { isAlone: false };
    const { host, path } = partsOf(node);
    const isFirst = !this.hosts.has(host);
    this.hosts.add(host);
    const group = isSafeMethod(node.method) ? 'read' : `${node.method} ${host}${path.replace(/\d+/g, '')}`;
    return { isAlone: isFirst || ABOUT_SESSIONS.test(`${path} ${node.name?.text ?? ''}`), group };
  }
}

function maySetGlobals(script: ScriptNode): boolean {
  return 'path' in script || MAY_SET_GLOBALS.test(script.code.text);
}

function partsOf(node: RequestNode): { host: string; path: string } {
  const [, host = '', path = ''] = /^((?:\w+:\/\/)?[^/?]*)([^?]*)/.exec(urlAsWritten(node)) ?? [];
  return { host, path };
}
