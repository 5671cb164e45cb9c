// The window returns to the size and place that it had.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app, screen, type BrowserWindow, type Rectangle } from 'electron';
import { z } from 'zod';
import { log } from './log';

const PLACE = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), isMaximized: z.boolean() });
const FIRST_SIZE = { width: 1440, height: 900 };

const placeFile = () => join(app.getPath('userData'), 'window.json');

function storedPlace() {
  try {
    return PLACE.parse(JSON.parse(readFileSync(placeFile(), 'utf8')));
  } catch {
    return undefined;
  }
}

/** Wholly on the nearest display, since the one that it was on may have been unplugged. */
export function lastPlace(): Rectangle & { isMaximized: boolean } {
  const stored = storedPlace();
  const area = (stored ? screen.getDisplayMatching(stored) : screen.getPrimaryDisplay()).workArea;
  const [width, height] = (['width', 'height'] as const).map((side) =>
    Math.min((stored ?? FIRST_SIZE)[side], area[side]),
  );
  const offset = (axis: 'x' | 'y', spare: number) =>
    area[axis] + (stored ? Math.min(Math.max(stored[axis] - area[axis], 0), spare) : Math.floor(spare / 2));
  const [x, y] = [offset('x', area.width - width), offset('y', area.height - height)];
  return { x, y, width, height, isMaximized: stored?.isMaximized ?? false };
}

export function keepPlace(window: BrowserWindow): void {
  try {
    writeFileSync(placeFile(), JSON.stringify({ ...window.getNormalBounds(), isMaximized: window.isMaximized() }));
  } catch (error) {
    log(error);
  }
}
