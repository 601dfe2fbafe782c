import { located, type SourceLocation } from '../errors';
import { locationOf } from '../syntax/locate';
import { parse } from '../syntax/parser';
import type { HttpDocument, RequestNode, Span, VariableDefinition } from '../syntax/tree';
import { LimitError } from './errors';
import type { FileAccess } from './file-access';
import { DEEPEST_IMPORT } from './limits';

/** A node and the file that holds it. */
export interface InFile<Node> {
  readonly owner: RequestFile;
  readonly node: Node;
}

/** A parsed file with the files that it imports, and what its names refer to. */
export class RequestFile {
  /** Imports of imports too, nearest first. Filled by `RequestFileLoader`. */
  imported: readonly RequestFile[] = [];
  private variableIndex?: Map<string, VariableDefinition[]>;
  private nameIndex?: Map<string, RequestNode[]>;
  private titleIndex?: Map<string, RequestNode[]>;

  constructor(
    readonly file: string,
    readonly document: HttpDocument,
  ) {}

  locate(offset: number): SourceLocation {
    return locationOf(this.file, this.document, offset);
  }

  /** The nearest definition above the offset; else the first below; else an imported file's last. */
  findVariable(name: string, offset: number): InFile<VariableDefinition> | undefined {
    return this.find((file) => file.definitionsOf(name), offset);
  }

  /** By `# @name` or title, in the same order as variables. */
  findRequest(name: string, offset: number): InFile<RequestNode> | undefined {
    return this.find((file) => file.requestsNamed(name), offset);
  }

  definitionsOf(name: string): readonly VariableDefinition[] {
    this.variableIndex ??= indexBy(this.document.variables, (definition) => definition.name.text);
    return this.variableIndex.get(name) ?? [];
  }

  requestsNamed(name: string): readonly RequestNode[] {
    const { requests } = this.document;
    // A name wins over a title of the same text.
    const named = (this.nameIndex ??= indexBy(requests, (request) => request.name?.text)).get(name);
    return named ?? (this.titleIndex ??= indexBy(requests, ({ title }) => title?.text)).get(name) ?? [];
  }

  private find<Node extends Span>(
    nodesOf: (file: RequestFile) => readonly Node[],
    offset: number,
  ): InFile<Node> | undefined {
    const own = nodesOf(this);
    const nearest = lastEndingBy(own, offset) ?? own[0];
    if (nearest) return { owner: this, node: nearest };
    for (const owner of this.imported) {
      const node = nodesOf(owner).at(-1);
      if (node) return { owner, node };
    }
    return undefined;
  }
}

/** The last of the ordered nodes that ends at or before the offset. */
export function lastEndingBy<Node extends Span>(nodes: readonly Node[], offset: number): Node | undefined {
  let low = 0;
  let high = nodes.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((nodes[middle]?.end ?? Infinity) <= offset) low = middle + 1;
    else high = middle;
  }
  return low > 0 ? nodes[low - 1] : undefined;
}

function indexBy<Node>(nodes: readonly Node[], keyOf: (node: Node) => string | undefined): Map<string, Node[]> {
  const index = new Map<string, Node[]>();
  for (const node of nodes) {
    const key = keyOf(node);
    if (key !== undefined && !index.get(key)?.push(node)) index.set(key, [node]);
  }
  return index;
}

/** Reads each file once. Files may import each other in a circle. */
export class RequestFileLoader {
  private readonly files = new Map<string, Promise<RequestFile>>();

  constructor(private readonly access: FileAccess) {}

  /** `document` stands in for the file's own text. */
  async load(file: string, document?: HttpDocument): Promise<RequestFile> {
    const loaded = await this.read(file, document);
    const seen = new Set([loaded]);
    let level = [loaded];
    for (let depth = 1; level.length > 0; depth++) {
      const next: RequestFile[] = [];
      for (const importer of level) {
        for (const imported of await this.readImports(importer, depth)) {
          if (!seen.has(imported)) next.push(imported);
          seen.add(imported);
        }
      }
      level = next;
    }
    loaded.imported = [...seen].slice(1);
    return loaded;
  }

  /** The last import first, since it wins. */
  private async readImports(importer: RequestFile, depth: number): Promise<RequestFile[]> {
    const imported: RequestFile[] = [];
    for (const { path } of importer.document.imports) {
      try {
        if (depth > DEEPEST_IMPORT)
          throw new LimitError(`Imports nest deeper than the limit of ${DEEPEST_IMPORT} files.`);
        imported.unshift(await this.read((await this.access.find(path.text, importer.file)).file));
      } catch (error) {
        throw located(error, importer.locate(path.start));
      }
    }
    return imported;
  }

  private read(file: string, document?: HttpDocument): Promise<RequestFile> {
    let reading = this.files.get(file);
    if (!reading) {
      const parsing = document ? Promise.resolve(document) : this.access.readText(file).then(parse);
      reading = parsing.then((parsed) => new RequestFile(file, parsed));
      this.files.set(file, reading);
    }
    return reading;
  }
}
