import path from 'node:path';
import * as vscode from 'vscode';
import { DEMO_HOST } from '../../demo/address';
import { copyExamples } from '../../demo/copy-examples';
import { startDemo, startDemoOnFreePort, type Demo } from '../../demo/server';
import type { Services } from '../services';
import { showRequestFile } from '../columns';

/**
 * The user's own copy of the examples, and the demo API behind it. Each port has a copy of its own, in
 * `<home>/<port>/examples`, so that a change of port never means a change to a file that the user may have edited.
 */
export class Examples {
  private readonly demos: Demo[] = [];
  /** Starts happen one at a time, so that two of them never race for a port. */
  private starting: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly services: Services,
    private readonly home: string,
  ) {
    services.context.subscriptions.push({ dispose: () => this.demos.forEach((demo) => demo.close()) });
  }

  /** Shows the first example and sends its first request, unless the user has made that a different one. */
  async open(): Promise<void> {
    const { documents, sender } = this.services;
    const { port } = await this.demo(() => true, startDemoOnFreePort);
    const folder = path.join(this.home, String(port), 'examples');
    await copyExamples(folder, port);
    const uri = vscode.Uri.file(path.join(folder, 'basics.http'));
    const editor = await showRequestFile(uri, { preview: false });
    const document = documents.parse(editor.document);
    const [first] = document.requests;
    const host = document.variables.find(({ name }) => name.text === 'host')?.value.text;
    if (
      first?.method !== 'GET' ||
      host !== `${DEMO_HOST}:${port}` ||
      !first.url[0]?.text.startsWith('http://{{host}}/')
    )
      return;
    await sender.send([{ file: documents.fileOf(uri), document, select: (request) => request === first }]);
  }

  /** Starts the API for a file of some copy. If the port is taken, as by another window's demo, a send will tell. */
  async resume(file: string): Promise<void> {
    const port = Number(path.relative(this.home, file).split(path.sep)[0]);
    await this.demo(
      (demo) => demo.port === port,
      () => startDemo(port),
    ).catch(() => undefined);
  }

  private demo(suits: (demo: Demo) => boolean, start: () => Promise<Demo>): Promise<Demo> {
    const findOrStart = async (): Promise<Demo> => {
      const running = this.demos.find(suits);
      if (running) return running;
      const started = await start();
      this.demos.push(started);
      return started;
    };
    const demo = this.starting.then(findOrStart, findOrStart);
    this.starting = demo;
    return demo;
  }
}
