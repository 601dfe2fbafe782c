#!/usr/bin/env node
// dist/cli.js. Runs main.ts from the bytecode that the build saved; another version of Node compiles it as usual.
import { existsSync, readFileSync } from 'node:fs';
import Module from 'node:module';
import { Script } from 'node:vm';

/** Set by the build: the chunk that holds main.ts and all that it imports. */
declare const MAIN_CHUNK: string;

type Wrapped = (exports: unknown, require: NodeJS.Require, module: Module, filename: string, dirname: string) => void;

const filename = require.resolve(`./${MAIN_CHUNK}`);
const bytecode = `${filename}.${process.version}-${process.platform}-${process.arch}.cache`;
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
const script = new Script(Module.wrap(readFileSync(filename, 'utf8')), { filename, cachedData });
// The chunks that load later require this one.
const main = (require.cache[filename] = Object.assign(new Module(filename), { filename, loaded: true }));
(script.runInThisContext() as Wrapped)(main.exports, require, main, filename, __dirname);
