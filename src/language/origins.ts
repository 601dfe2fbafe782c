import type { EnvironmentEntry } from '../prepare/environment/entries';
import { SHARED } from '../prepare/environment/entries';
import type { EnvironmentSet } from '../prepare/environment/environment';
import { withImports, type Analysis } from './analysis';
import { placeOf, type Place } from './places';
import { scriptsOf, variablesInScript, type Script } from './scripts';

/** Where scripts set a variable: those of the file and its imports, else those of the files nearby. */
export async function scriptPlaces(name: string, analysis: Analysis): Promise<Place[]> {
  const placesIn = (scripts: readonly Script[]): Place[] =>
    scripts.flatMap(({ file, lines, code }) =>
      variablesInScript(code)
        .filter((variable) => variable.isSet && variable.name.text === name)
        .map((variable) => placeOf(file, lines, variable.name)),
    );
  const own = placesIn(await scriptsOf(withImports(analysis), analysis.access));
  if (own.length > 0) return own;
  return placesIn((await analysis.project.neighboursOf(analysis.file.file)).flatMap(({ scripts }) => scripts));
}

/** In every environment and in `$shared`. */
export function entriesNamed(name: string, set: EnvironmentSet): EnvironmentEntry[] {
  return [SHARED, ...set.names].flatMap((environment) =>
    set.entriesOf(environment).filter((entry) => entry.name === name),
  );
}

/** Its key. An entry of the settings has no place. */
export function placeOfEntry({ location, keys }: EnvironmentEntry): Place | undefined {
  if (!location) return undefined;
  const start = { line: location.line - 1, character: (location.column ?? 1) - 1 };
  const end = { ...start, character: start.character + (keys.at(-1) ?? '').length };
  return { file: location.file, range: { start, end } };
}
