import { cached } from '../cached';
import { parse } from '../syntax/parser';
import { analyse, type Analysis } from './analysis';
import { ifPossible } from './attempt';
import { mentionsInBodyFiles, mentionsInEnvironments, mentionsInScriptFiles, type Mentions } from './mentions';
import { occurrenceAt, occurrencesIn, viewpointOf, type Occurrence } from './occurrences';
import { placeOf, type Place } from './places';

export interface Reference extends Place {
  readonly defines: boolean;
}

/** A request file, with the other files through which it shares a name. */
export interface Sharer {
  readonly analysis: Analysis;
  readonly mentions: readonly Mentions[];
  /** Two request files mean the same by the name if they have one of these in common. */
  readonly links: readonly string[];
}

/** Stands among the links for the one store that all scripts write to. */
const GLOBALS = 'client.global';
/** Without one of these or the name itself, a file cannot have to do with the name. */
const REACHES_OTHER_FILES = /^[ \t]*(?:<@?[\w-]*|>|import|run)[ \t]|@import\b/m;

export async function findReferences(analysis: Analysis, offset: number): Promise<Reference[]> {
  const symbol = occurrenceAt(analysis, offset);
  return symbol ? referencesOf(await sharersOf(symbol, analysis)) : [];
}

export function referencesOf(sharers: readonly Sharer[]): Reference[] {
  const references = new Map<string, Reference>();
  for (const { file, lines, occurrences } of sharers.flatMap(({ mentions }) => mentions)) {
    for (const { name, defines } of occurrences.toSorted((a, b) => a.name.start - b.name.start))
      references.set(`${name.start} ${file}`, { ...placeOf(file, lines, name), defines });
  }
  return [...references.values()];
}

/** The request files in which the name means the same. Another file's own variable of that name is not among them. */
export async function sharersOf(symbol: Occurrence, analysis: Analysis): Promise<Sharer[]> {
  const isSame = samenessWith(symbol, analysis);
  const candidates: Sharer[] = [];
  for (const other of await filesAround(symbol.name.text, analysis)) candidates.push(await sharerOf(other, isSame));
  const isGlobal = candidates.some(setsByScript);
  const byLink = new Map<string, Sharer[]>();
  for (const candidate of candidates)
    for (const link of candidate.links) cached(byLink, link, () => []).push(candidate);
  if (!isGlobal) byLink.delete(GLOBALS);
  const found = new Set(candidates.slice(0, 1));
  // The set grows while it is walked.
  for (const { links } of found) {
    for (const link of links) {
      for (const sharer of byLink.get(link) ?? []) found.add(sharer);
      byLink.delete(link);
    }
  }
  return [...found];
}

type Sameness = (occurrence: Occurrence, analysis: Analysis) => boolean;

/** Two requests of one name in a file are two symbols, while a variable that is defined twice is one. */
function samenessWith(symbol: Occurrence, home: Analysis): Sameness {
  const { kind, name } = symbol;
  const targetOf = (occurrence: Occurrence, { file }: Analysis): { file: string; start: number } | undefined => {
    if (occurrence.defines && occurrence.request) return { file: file.file, start: occurrence.request.start };
    const target = file.findRequest(name.text, viewpointOf(occurrence));
    return target && { file: target.owner.file, start: target.node.start };
  };
  const wanted = kind === 'request' ? targetOf(symbol, home) : undefined;
  return (occurrence, analysis) => {
    if (occurrence.kind !== kind || occurrence.name.text !== name.text) return false;
    const target = wanted && targetOf(occurrence, analysis);
    return !target || target.file !== wanted.file || target.start === wanted.start;
  };
}

/** The file itself first. */
async function filesAround(name: string, analysis: Analysis): Promise<Analysis[]> {
  const { project, file, choices } = analysis;
  const others = new Set([
    ...file.imported.map((imported) => imported.file),
    ...(await project.host.requestFiles(file.file)),
  ]);
  others.delete(file.file);
  const analyses = [analysis];
  for (const other of others) {
    const text = await ifPossible(project.accessFor(other).readText(other));
    if (text !== undefined && (text.includes(name) || REACHES_OTHER_FILES.test(text)))
      analyses.push(await analyse(project, other, parse(text), choices));
  }
  return analyses;
}

async function sharerOf(analysis: Analysis, isSame: Sameness): Promise<Sharer> {
  const { file } = analysis;
  const narrowed = (all: readonly Mentions[]): Mentions[] =>
    all
      .map((mentions) => ({ ...mentions, occurrences: mentions.occurrences.filter((one) => isSame(one, analysis)) }))
      .filter(({ occurrences }) => occurrences.length > 0);
  const own = [
    ...narrowed([{ file: file.file, lines: file.document.lines, occurrences: occurrencesIn(analysis) }]),
    ...narrowed(await mentionsInScriptFiles(analysis)),
    ...narrowed(await mentionsInBodyFiles(analysis)),
  ];
  const occurrences = own.flatMap((mentions) => mentions.occurrences);
  const [first] = occurrences;
  if (!first) return { analysis, mentions: [], links: [] };

  const reachesOutside = occurrences.some((occurrence) => looksPastTheFile(occurrence, analysis));
  const environments = narrowed(await mentionsInEnvironments(analysis)).filter(
    (mentions) => reachesOutside || mentions.occurrences.some(({ defines }) => !defines),
  );
  const mentions = [...own, ...environments];
  const links = [...mentions, ...file.imported].map((linked) => linked.file).concat(await filesRunBy(analysis));
  const sharer = { analysis, mentions, links };
  const usesGlobals = first.kind === 'variable' && (reachesOutside || setsByScript(sharer));
  return usesGlobals ? { ...sharer, links: [...links, GLOBALS] } : sharer;
}

/** False where a definition in the file or its imports hides the environment's. */
function looksPastTheFile({ kind, name, expression, inside, defines }: Occurrence, { file }: Analysis): boolean {
  if (kind === 'request' || defines) return false;
  if (!file.findVariable(name.text, 0) || /^\$[^.]/.test(expression?.text ?? '')) return true;
  return inside !== undefined && inside === file.definitionsOf(name.text)[0];
}

function setsByScript({ mentions }: Sharer): boolean {
  return mentions.some(({ occurrences }) => occurrences.some(({ defines, isInScript }) => defines && isInScript));
}

/** Those to which a `run` line passes values. */
async function filesRunBy({ file, access }: Analysis): Promise<string[]> {
  const runs = file.document.runs.filter(({ kind, overrides }) => kind === 'file' && overrides.length > 0);
  const found = await Promise.all(runs.map(({ target }) => ifPossible(access.find(target.text, file.file))));
  return found.flatMap((one) => one?.file ?? []);
}
