// The least a Node program can do to send COUNT requests in turn and read each body.
const http = require('node:http');

const [origin, count] = process.argv.slice(2);
const agent = new http.Agent({ keepAlive: true });

function send(index) {
  if (index === Number(count)) return agent.destroy();
  http.get(`${origin}/items/${index}`, { agent, headers: { Accept: 'application/json' } }, (response) => {
    const chunks = [];
    response.on('data', (chunk) => chunks.push(chunk)).on('end', () => send(index + 1));
  });
}

send(0);
