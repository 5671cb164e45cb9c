import type { AppEvent, Reply, Transport } from '#main/contract/contract';
import { fromWire, toWire, type Bridge, type Response } from '#main/contract/wire';

const LOST = 'Plumbline has stopped, and this window is disconnected. Your project is saved. Start Plumbline again.';

function socketTransport(): Transport {
  const socket = new WebSocket(`ws://${location.host}/socket${location.search}`);
  socket.binaryType = 'arraybuffer';
  const settled = new Promise((resolve) =>
    ['open', 'close'].forEach((event) => socket.addEventListener(event, resolve)),
  );
  const waiting = new Map<number, (reply: Reply) => void>();
  let listener: (event: AppEvent) => void = () => {};
  let lastId = 0;

  socket.addEventListener('message', ({ data }: MessageEvent<ArrayBuffer>) => {
    const response = fromWire(data) as Response;
    if ('event' in response) return listener(response.event);
    waiting.get(response.id)?.(response.reply);
    waiting.delete(response.id);
  });
  socket.addEventListener('close', () => {
    for (const resolve of waiting.values()) resolve({ error: LOST });
    listener({ type: 'stopped', message: LOST });
  });

  return {
    listen: (next) => void (listener = next),
    async call(name, argument) {
      await settled;
      if (socket.readyState !== WebSocket.OPEN) return { error: LOST };
      socket.send(toWire({ id: ++lastId, name, argument }));
      return new Promise((resolve) => waiting.set(lastId, resolve));
    },
  };
}

const bridgeTransport = (bridge: Bridge): Transport => ({
  listen: (listener) => bridge.listen((message) => listener((fromWire(message) as { event: AppEvent }).event)),
  call: async (name, argument) =>
    (fromWire(await bridge.call(toWire({ id: 0, name, argument }).slice())) as { reply: Reply }).reply,
  locate: (files) => bridge.locate(files),
});

/** Electron's preload script supplies a bridge. Otherwise this page came from the browser host. */
const { plumbline: bridge } = window as { plumbline?: Bridge };
export const transport = bridge ? bridgeTransport(bridge) : socketTransport();
