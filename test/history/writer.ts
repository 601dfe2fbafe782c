// Stands for a second window: adds entries to a history, trimming after each.
import { Spool } from '../../src/body/spool';
import { HistoryStore } from '../../src/history/store';
import { Secrets } from '../../src/prepare/secrets';

const [folder, name] = process.argv.slice(2);
const limits = { entries: 10, bytes: 1_000_000 };

async function main() {
  const store = new HistoryStore(folder);
  for (let id = 0; id < 60; id++) {
    const url = `http://localhost/${name}/${id}`;
    const source = { file: 'a.http', line: 1, key: url, method: 'GET', url, text: url };
    const attempt = {
      id,
      runId: id,
      source,
      environment: undefined,
      isPrerequisite: false,
      mayLog: true,
      startedAt: Date.now(),
      secrets: new Secrets(),
    };
    const head = {
      url,
      status: 200,
      statusText: 'OK',
      httpVersion: '1.1',
      headers: [],
      trailers: [],
      hops: [],
      contentType: undefined,
    };
    const response = { ...head, transferredBytes: url.length, body: Spool.ofBytes(Buffer.from(url)) };
    const request = { method: 'GET', url, headers: [], version: '1.1' } as const;
    await store.add(
      { attempt, outcome: 'passed', request, response, checks: [], logs: [], notes: [], durationMs: 1 },
      limits,
    );
    await store.trim(limits);
  }
}

void main();
