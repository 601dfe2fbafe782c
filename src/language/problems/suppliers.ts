import { withImports, type Analysis } from '../analysis';
import { namesSetBy, scriptsOf, setsComputedNames, type Script } from '../scripts';

/** The variables that some files supply only while they run. */
export class Suppliers {
  private readonly names: Set<string>;
  /** The scripts whose names cannot all be read from their text. */
  private readonly computing: readonly Script[];

  private constructor(
    scripts: readonly Script[],
    overrides: readonly string[],
    /** What the files that import this one define. Its definitions are filled in there too. */
    readonly ofImporters: ReadonlySet<string> = new Set(),
  ) {
    this.names = namesSetBy(scripts);
    for (const name of overrides) this.names.add(name);
    this.computing = scripts.filter(setsComputedNames);
  }

  /** The file and its imports. */
  static async own(analysis: Analysis): Promise<Suppliers> {
    const files = withImports(analysis);
    const runs = files.flatMap(({ document }) => document.runs);
    const overrides = runs.flatMap((run) => run.overrides.map(({ name }) => name.text));
    return new Suppliers(await scriptsOf(files, analysis.access), overrides);
  }

  /** All files share `client.global`, and any may `run` this one. */
  static async nearby({ project, file }: Analysis): Promise<Suppliers> {
    const neighbours = await project.neighboursOf(file.file);
    const importers = neighbours.filter(({ imports }) => imports.includes(file.file));
    return new Suppliers(
      neighbours.flatMap(({ scripts }) => scripts),
      neighbours.flatMap(({ overrides }) => overrides),
      new Set(importers.flatMap(({ variables }) => variables)),
    );
  }

  get maySupplyAny(): boolean {
    return this.computing.length > 0;
  }

  supplies(name: string): boolean {
    return this.names.has(name) || this.computing.some(({ code }) => code.text.includes(name));
  }
}
