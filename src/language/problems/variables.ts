import { InputError } from '../../errors';
import { CycleError, LimitError } from '../../prepare/errors';
import { DEEPEST_VARIABLE_NESTING } from '../../prepare/limits';
import { dynamicName } from '../../prepare/variables/catalog';
import { dynamicValue } from '../../prepare/variables/dynamic';
import { splitPath } from '../../prepare/variables/lookup';
import { Scope } from '../../prepare/variables/scope';
import { undefinedRequest, undefinedVariable } from '../../prepare/variables/undefined';
import { detachedToken, parseReference } from '../../syntax/placeholders';
import { analyse, contextAt, type Analysis } from '../analysis';
import { attempt } from '../attempt';
import { finding, type Finding } from './finding';
import { mayGetByDefault } from './headers';
import { Suppliers } from './suppliers';
import type { Doubt } from './variable-walk';

/** Another machine, such as the one that runs the tests, may have these. */
const FROM_THE_MACHINE = /^\$(?:processEnv\b|env\.|dotenv\b)/i;

type Verdict = Pick<Finding, 'code' | 'message' | 'subject'> & { readonly isCertain: boolean };

export async function variableProblems(doubts: readonly Doubt[], analysis: Analysis): Promise<Finding[]> {
  // What is missing may be in the file that cannot be read.
  if (analysis.obstacles.length > 0) return [];
  const judge = new Judge(analysis);
  const verdicts = new Map<string, Verdict | undefined>();
  const findings = new Map<string, Finding>();
  for (const doubt of doubts) {
    const { kind, expression, blamed } = doubt;
    const key = kind === 'dynamic' ? expression : `${kind} ${doubt.isUnused} ${expression} ${judge.meaningOf(doubt)}`;
    if (!verdicts.has(key)) verdicts.set(key, await judge.verdictOn(doubt));
    const verdict = verdicts.get(key);
    if (!verdict) continue;
    const lead = kind === 'host' || blamed.text.includes(expression) ? '' : `In the value of ${blamed.text}: `;
    const severity = verdict.isCertain ? doubt.severity : 'warning';
    const message = analysis.secrets.mask(lead + verdict.message);
    for (const use of [blamed, ...doubt.repeats]) {
      const place = `${use.start} ${expression}`;
      if (findings.get(place)?.severity !== 'error')
        findings.set(place, finding(severity, verdict.code, use, message, { subject: verdict.subject }));
    }
  }
  return [...findings.values()];
}

/** Settles doubts. Scripts and other files are read only once a variable is missing. */
class Judge {
  private own?: Suppliers;
  private nearby?: Suppliers;
  private alternatives?: Analysis[];

  constructor(private readonly analysis: Analysis) {}

  /** Tells apart the definitions of one name, where the verdict depends on which is meant. */
  meaningOf({ kind, expression, offset }: Doubt): number | undefined {
    if (kind !== 'member' && kind !== 'cycle') return undefined;
    const root = kind === 'member' ? splitPath(expression)?.root : expression;
    return this.analysis.file.findVariable(root ?? expression, offset)?.node.start;
  }

  async verdictOn(doubt: Doubt): Promise<Verdict | undefined> {
    const { kind, expression } = doubt;
    if (kind === 'dynamic') return this.onDynamic(expression);
    if (kind === 'cycle') return this.onCycle(doubt);
    if (kind === 'host') return this.onHost();
    if (kind !== 'request') return this.onVariable(doubt);
    const { message } = undefinedRequest(expression);
    return { code: 'undefined-request', message, subject: expression, isCertain: true };
  }

  private async isSupplied(expression: string, isUnused: boolean): Promise<boolean> {
    const { environment } = this.analysis;
    const names = [expression, splitPath(expression)?.root ?? expression];
    const inSomeEnvironment = (name: string): boolean => environment.set.namesDefining(name).length > 0;
    if (environment.name === undefined && names.some(inSomeEnvironment)) return true;
    const own = (this.own ??= await Suppliers.own(this.analysis));
    if (own.maySupplyAny || names.some((name) => own.supplies(name))) return true;
    const nearby = (this.nearby ??= await Suppliers.nearby(this.analysis));
    return names.some((name) => nearby.supplies(name) || (isUnused && nearby.ofImporters.has(name)));
  }

  private async onVariable({ kind, expression, offset, isUnused }: Doubt): Promise<Verdict | undefined> {
    const { environment, file } = this.analysis;
    const { message } = undefinedVariable(expression, environment);
    if (kind === 'member' && (await failureOf(expression, this.analysis, offset))?.message !== message)
      return undefined;
    if (await this.isSupplied(expression, isUnused)) return undefined;
    const isCertain = !this.nearby?.maySupplyAny;
    if (file.findVariable(expression, offset) && environment.set.namesDefining(expression).length === 0)
      return { code: 'variable-cycle', message: `The variable ${expression} refers to itself.`, isCertain };
    return { code: 'undefined-variable', message, subject: expression, isCertain };
  }

  private async onHost(): Promise<Verdict | undefined> {
    if (mayGetByDefault(this.analysis, 'host') || (await this.isSupplied('host', false))) return undefined;
    const message = 'This URL is only a path. Add a Host header, define `@host`, or write the whole URL.';
    return { code: 'missing-host', message, subject: 'host', isCertain: true };
  }

  private async onCycle({ expression, offset }: Doubt): Promise<Verdict> {
    const error = await failureOf(expression, this.analysis, offset);
    const message =
      error instanceof CycleError || error instanceof LimitError
        ? error.message
        : `The variable ${expression} leads back to itself, or nests deeper than ${DEEPEST_VARIABLE_NESTING} variables.`;
    return { code: 'variable-cycle', message, isCertain: true };
  }

  private async onDynamic(expression: string): Promise<Verdict | undefined> {
    const error = await dynamicFailure(expression, this.analysis);
    if (!error) return undefined;
    for (const alternative of (this.alternatives ??= await inEachEnvironment(this.analysis))) {
      if (!(await dynamicFailure(expression, alternative))) return undefined;
    }
    const isCertain = !FROM_THE_MACHINE.test(expression);
    return { code: 'dynamic-variable', message: error.message, subject: expression, isCertain };
  }
}

/** While none is chosen, any environment may be the one that is meant. */
async function inEachEnvironment({ project, file, environment, choices }: Analysis): Promise<Analysis[]> {
  const names = environment.name === undefined ? environment.set.names : [];
  return Promise.all(
    names.map((name) => analyse(project, file.file, file.document, { ...choices, environment: name })),
  );
}

async function failureOf(expression: string, analysis: Analysis, offset: number): Promise<InputError | undefined> {
  const result = await attempt(new Scope(contextAt(analysis, offset)).text(detachedToken(`{{${expression}}}`)));
  return result instanceof InputError ? result : undefined;
}

async function dynamicFailure(expression: string, analysis: Analysis): Promise<InputError | undefined> {
  const reference = parseReference(expression);
  const name = reference.kind === 'dynamic' ? dynamicName(reference.name) : undefined;
  if (reference.kind !== 'dynamic' || !name?.startsWith('$auth.')) return failureOf(expression, analysis, 0);
  // Only the entry's presence is checked, since scripts may supply the values in it.
  const call = { ...reference, name, writtenName: reference.name, context: contextAt(analysis, 0) };
  const result = await attempt(dynamicValue({ ...call, expand: (text) => Promise.resolve(text) }));
  return result instanceof InputError ? result : undefined;
}
