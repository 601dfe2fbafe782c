import assert from 'node:assert/strict';
import { SecretTable } from '../../src/auth/secret-table';
import { memoryStore } from './oauth/provider';

const tableIn = (store) => new SecretTable(store, 'key', (value) => typeof value === 'string');

describe('SecretTable', () => {
  it('keeps changes that race, in version 1 of its format', async () => {
    const store = memoryStore();
    const table = tableIn(store);
    await Promise.all(['a', 'b'].map((name) => table.update((entries) => entries.set(name, name))));
    assert.equal(await store.get('key'), '{"version":1,"entries":{"a":"a","b":"b"}}');
  });

  it('leaves a newer format untouched and works from memory', async () => {
    const store = memoryStore();
    await store.set('key', '{"version":2,"entries":{"a":"theirs"}}');
    const table = tableIn(store);
    await table.update((entries) => entries.set('b', 'ours'));
    assert.deepEqual([...(await table.read())], [['b', 'ours']]);
    assert.equal(await store.get('key'), '{"version":2,"entries":{"a":"theirs"}}');
  });

  it('reads what it can of a damaged value', async () => {
    const store = memoryStore();
    await store.set('key', '{"version":1,"entries":{"a":1,"b":"b"}}');
    assert.deepEqual([...(await tableIn(store).read())], [['b', 'b']]);
    await store.set('key', '{"vers');
    assert.equal((await tableIn(store).read()).size, 0);
  });
});
