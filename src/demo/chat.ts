import type { Server } from 'node:http';
import { WebSocketServer } from 'ws';

/** A WebSocket at /chat that greets, then repeats each message. Returns a function that ends every connection. */
export function serveChat(server: Server, maxPayload: number): () => void {
  const chat = new WebSocketServer({ noServer: true, path: '/chat', maxPayload });
  server.on('upgrade', (request, connection, head) =>
    chat.handleUpgrade(request, connection, head, (socket) => {
      socket.on('error', () => socket.terminate());
      socket.on('message', (data: Buffer) => socket.send(JSON.stringify({ heard: data.toString() })));
      socket.send(JSON.stringify({ greeting: 'Hello. Say something.' }));
    }),
  );
  return () => chat.clients.forEach((socket) => socket.terminate());
}
