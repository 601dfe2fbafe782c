// GET /N sends N bytes; any other method counts what it gets, and fails unless that is at least N. Prints its port.
const { randomBytes } = require('node:crypto');
const http = require('node:http');

const BLOCK = randomBytes(4 * 2 ** 20);

function send(response, size) {
  let sent = 0;
  const writeNext = () => {
    if (sent === size) return response.end();
    const block = BLOCK.subarray(0, size - sent);
    sent += block.length;
    response.write(block, (error) => error || writeNext());
  };
  response.writeHead(200, { 'Content-Length': size, ETag: `"${size}"` });
  writeNext();
}

const server = http.createServer({ requestTimeout: 0 }, (request, response) => {
  const size = Number(request.url.slice(1));
  if (request.method === 'GET') return send(response, size);
  let received = 0;
  request.on('data', (chunk) => (received += chunk.length));
  request.on('end', () => response.writeHead(received >= size ? 200 : 400).end());
});
server.listen(0, '127.0.0.1', () => console.log(server.address().port));
