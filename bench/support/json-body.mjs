const RECORDS_IN_CHUNK = 4000;

/** A word that only the last record holds. */
export const LAST_WORD = 'terminus';

const recordOf = (id) =>
  JSON.stringify({
    id,
    name: `Customer ${id}`,
    email: `customer${id}@example.com`,
    active: id % 3 > 0,
    balance: (id * 37) / 100,
    tags: ['retail', `region-${id % 50}`],
    address: { street: `${id % 900} Rue de l'Église`, city: 'Lyon', floor: null },
  });

/** About `size` bytes of minified JSON on one line. Large bodies repeat one chunk, so that serving them costs little. */
export function* jsonChunks(size, firstId = 1) {
  const count = Math.min(RECORDS_IN_CHUNK, Math.ceil(size / recordOf(RECORDS_IN_CHUNK).length));
  const chunk = Buffer.from(Array.from({ length: count }, (_, index) => `${recordOf(firstId + index)},`).join(''));
  yield Buffer.from('{"items":[');
  for (let left = size; left > 0; left -= chunk.length) {
    yield left >= chunk.length ? chunk : chunk.subarray(0, chunk.indexOf('}},', Math.max(0, left - 200)) + 3);
  }
  yield Buffer.from(`{"name":"${LAST_WORD}"}]}`);
}
