import type { Extent } from '#main/figures/mesh-window';
import type { CameraPose } from '#window/state/camera-pose';
import { CLICK_PIXELS } from '../canvas/use-pointer';

export type Vector = [number, number, number];

/** Room for the axes' labels, in pixels. */
const MARGIN = [56, 34];

export const dot = (a: readonly number[], b: readonly number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Points are true metres about the middle of the extent. The camera's own vectors are in the exaggerated space. */
export function cameraFor(
  { bearing, tilt, zoom, shift }: CameraPose,
  extent: Extent,
  exaggeration: number,
  { width, height }: { width: number; height: number },
) {
  const [turn, rise] = [bearing, tilt].map((degrees) => (degrees * Math.PI) / 180);
  const toward: Vector = [Math.sin(turn) * Math.cos(rise), Math.cos(turn) * Math.cos(rise), Math.sin(rise)];
  const right: Vector = [-Math.cos(turn), Math.sin(turn), 0];
  const up: Vector = [-Math.sin(turn) * Math.sin(rise), -Math.cos(turn) * Math.sin(rise), Math.cos(rise)];
  const half = extent.map(([low, high]) => (high - low) / 2);
  // The fit leaves out the bearing, so that the picture keeps its size as it turns.
  const across = Math.hypot(half[0], half[1]);
  const tall = across * Math.abs(Math.sin(rise)) + exaggeration * half[2] * Math.cos(rise);
  const perMetre =
    zoom * Math.min(Math.max(20, width / 2 - MARGIN[0]) / across, Math.max(20, height / 2 - MARGIN[1]) / tall);
  const onScreen = (x: number, y: number) =>
    right.map(
      (part, axis) => (part * (x - width / 2 - shift[0]) - up[axis] * (y - height / 2 - shift[1])) / perMetre,
    ) as Vector;
  const scaled = ([x, y, z]: readonly number[], factor: number): Vector => [x, y, z * factor];
  return {
    width,
    height,
    toward,
    right,
    up,
    half,
    exaggeration,
    radius: Math.hypot(...scaled(half, exaggeration)),
    halfHeight: height / 2 / perMetre,
    focus: onScreen(width / 2, height / 2),
    toScreen: (point: readonly number[]) =>
      [
        width / 2 + shift[0] + perMetre * dot(point, right),
        height / 2 + shift[1] - perMetre * dot(scaled(point, exaggeration), up),
      ] as const,
    /** The line of sight through a pixel, in true metres. */
    rayAt: (x: number, y: number) => ({
      through: scaled(onScreen(x, y), 1 / exaggeration),
      toward: scaled(toward, 1 / exaggeration),
    }),
  };
}

export type Camera = ReturnType<typeof cameraFor>;

const DEGREES_PER_PIXEL = 0.4;

const KEY_STEPS: Readonly<Record<string, [number, number]>> = {
  ArrowLeft: [-20, 0],
  ArrowRight: [20, 0],
  ArrowUp: [0, -20],
  ArrowDown: [0, 20],
};

interface Pointing {
  hover(pixel?: [number, number]): void;
  pick(pixel: [number, number]): void;
}

/** The listeners that move a camera: drag to rotate, with Shift or another button to pan. */
export function poseListeners(pose: { value: CameraPose }, { hover, pick }: Pointing) {
  let travelled = 0;

  const drag = (right: number, down: number, pans: boolean) => {
    const { bearing, tilt, shift } = pose.value;
    const turned = {
      bearing: bearing + DEGREES_PER_PIXEL * right,
      tilt: Math.min(89.9, Math.max(-89.9, tilt + DEGREES_PER_PIXEL * down)),
    };
    pose.value = { ...pose.value, ...(pans ? { shift: [shift[0] + right, shift[1] + down] } : turned) };
  };
  const zoomBy = (factor: number) => {
    const { zoom, shift } = pose.value;
    const next = Math.min(50, Math.max(0.3, zoom * factor));
    pose.value = { ...pose.value, zoom: next, shift: [(shift[0] * next) / zoom, (shift[1] * next) / zoom] };
  };

  return {
    pointerdown({ currentTarget, pointerId }: PointerEvent) {
      travelled = 0;
      (currentTarget as HTMLElement).setPointerCapture(pointerId);
    },
    pointermove({ currentTarget, pointerId, buttons, movementX, movementY, offsetX, offsetY, shiftKey }: PointerEvent) {
      if (!(currentTarget as HTMLElement).hasPointerCapture(pointerId)) return hover([offsetX, offsetY]);
      travelled += Math.hypot(movementX, movementY);
      drag(movementX, movementY, shiftKey || buttons !== 1);
    },
    pointerup: ({ offsetX, offsetY }: PointerEvent) => travelled < CLICK_PIXELS && pick([offsetX, offsetY]),
    pointerleave: () => hover(),
    contextmenu: (event: Event) => event.preventDefault(),
    wheel(event: WheelEvent) {
      event.preventDefault();
      zoomBy(Math.exp(-event.deltaY / 600));
    },
    keydown({ key, shiftKey }: KeyboardEvent) {
      if (key in KEY_STEPS) drag(...KEY_STEPS[key], shiftKey);
      else if ('+=-'.includes(key)) zoomBy(key === '-' ? 0.8 : 1.25);
    },
  };
}
