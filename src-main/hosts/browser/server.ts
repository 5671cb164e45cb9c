import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { InputError } from '#engine/base/input-error';
import { forkWorker } from '#main/app/queue/fork-worker';
import { Application } from '#main/app/services/application';
import { UserFolders } from '#main/app/store/user-folders';
import { fromWire, toWire, type Request } from '#main/contract/wire';
import { LIMITS } from '#main/formats/limits';
import { pageAt } from '#main/hosts/pages';
import { codeOf } from '#main/runtime/errors';
import { printInChromium } from './print';

/** Any port, since an SSH tunnel may use another. A name that someone else's DNS could point here is refused. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/;

const isFromHere = ({ headers: { host = '', origin } }: IncomingMessage) =>
  LOOPBACK_HOST.test(host) && (origin === undefined || origin === `http://${host}`);

const newSecret = () => randomBytes(24).toString('hex');

/** The path that a request may have, or undefined. The page has the token in its query, and its files in their path. */
function authorizedPath(request: IncomingMessage, token: string): string | undefined {
  if (!isFromHere(request)) return undefined;
  const [, queryPath, queryToken, pathToken, assetPath] =
    /^\/(?:(|socket)\?token=(\w+)|(\w+)\/(assets\/[^?]+))$/.exec(request.url!) ?? [];
  const offered = Buffer.from(queryToken ?? pathToken ?? '');
  return offered.length === token.length && timingSafeEqual(offered, Buffer.from(token))
    ? (assetPath ?? (queryPath || 'index.html'))
    : undefined;
}

function answerCalls(socket: WebSocket, application: Application): void {
  socket.on('error', () => socket.terminate());
  socket.on('message', async (data: Buffer) => {
    try {
      const { id, name, argument } = fromWire(data) as Request;
      socket.send(toWire({ id, reply: await application.call(name, argument) }));
    } catch {
      socket.close(1003);
    }
  });
}

export async function serve(port: number) {
  const token = newSecret();
  const invitations = new Set<string>();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LIMITS.fileBytes + 2 ** 20 });
  const application = new Application({
    startWorker: forkWorker,
    folders: new UserFolders(),
    printPdf: printInChromium,
    emit(event) {
      const message = toWire({ event });
      for (const socket of sockets.clients) socket.send(message);
    },
  });

  const server = createServer((request, response) => {
    if (isFromHere(request) && invitations.delete(request.url!))
      return response.writeHead(303, { Location: `/?token=${token}` }).end();
    const path = authorizedPath(request, token);
    const page = path && request.method === 'GET' ? pageAt(path, `ws://${request.headers.host}`) : undefined;
    if (!page)
      return response
        .writeHead(path ? 404 : 403)
        .end(path ? 'Not found.' : 'Open the address that Plumbline printed, with its token.');
    response
      .writeHead(200, page.headers)
      .end(path === 'index.html' ? page.body.toString().replaceAll('"./assets/', `"/${token}/assets/`) : page.body);
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (authorizedPath(request, token) !== 'socket') socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    else sockets.handleUpgrade(request, socket, head, (opened) => answerCalls(opened, application));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    throw /EADDRINUSE|EACCES/.test(codeOf(error))
      ? new InputError(`Port ${port} is in use or not allowed. Choose another, or leave --port out.`)
      : error;
  });
  application.session.fileWorker.warmUp();
  application.session.solverWorker.warmUp();

  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    application,
    address: `${origin}/?token=${token}`,
    /** An address that works once. It is for a browser's command line, which the machine's other users can read. */
    invite: () => {
      const path = `/?invitation=${newSecret()}`;
      invitations.add(path);
      return origin + path;
    },
    closed: new Promise((resolve) => server.once('close', resolve)),
    close: () => {
      application.session.close();
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
