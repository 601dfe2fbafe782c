import path from 'node:path';
import type { SourceLocation } from '../../../errors';
import type { ScriptSource } from '../../script-call';
import { ScriptError } from '../errors';
import type { Ask } from '../messages';

const MOST_MODULES = 100;
const NODE_MODULE = /^(node:.*|https?:.*|assert|child_process|crypto|fs|https?|net|os|path|process|util)$/;

/** The script and its imports. QuickJS knows each by a short name, so that its stack traces are easy to read back. */
export class Sources {
  static readonly MAIN = 'source-0';
  private readonly all: ScriptSource[];

  constructor(
    private readonly main: ScriptSource,
    private readonly ask: Ask,
  ) {
    this.all = [main];
  }

  /** Reads a module once, and gives its name. */
  resolve(importerName: string, specifier: string): string {
    if (NODE_MODULE.test(specifier)) {
      throw new ScriptError(`Importing "${specifier}" is not supported: a script can import only local files.`);
    }
    const { file, code } = this.ask('module', specifier, this.named(importerName).location.file);
    const known = this.all.findIndex((source) => source.location.file === file);
    if (known >= 0) return `source-${known}`;
    if (this.all.length > MOST_MODULES) throw new ScriptError(`A script may import ${MOST_MODULES} files at most.`);
    return `source-${this.all.push({ code, location: { file, line: 1 } }) - 1}`;
  }

  named(name: string): ScriptSource {
    return this.all[Number(name.slice('source-'.length))] ?? this.main;
  }

  /** The innermost place in the script itself. */
  locate(stack: string): SourceLocation {
    const { file, line } = this.main.location;
    return this.frames(stack).find((frame) => frame.file === file) ?? { file, line };
  }

  /** Adds the place in an imported file, if the stack starts in one. */
  describe(message: string, stack: string): string {
    const text = message.replace(/source-\d+/g, (name) => path.basename(this.named(name).location.file));
    const [top] = this.frames(stack);
    return top && top.file !== this.main.location.file ? `${text} (${path.basename(top.file)}:${top.line})` : text;
  }

  private frames(stack: string): SourceLocation[] {
    return [...stack.matchAll(/(source-\d+):(\d+)/g)].map(([, name = '', line]) => {
      const { code, location } = this.named(name);
      // The wrapper around a script ends on a line of its own.
      const lineCount = code.trimEnd().split('\n').length;
      return { file: location.file, line: location.line + Math.min(Number(line), lineCount) - 1 };
    });
  }
}
