import type { Pose } from '#window/state/viewpoints';

const DEGREES_PER_PIXEL = 0.4;
const CLICK_PIXELS = 4;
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

/** The listeners that move a camera: drag to turn, with Shift or another button to slide. */
export function poseListeners(pose: { value: Pose }, { hover, pick }: Pointing) {
  let travelled = 0;

  const drag = (right: number, down: number, slides: boolean) => {
    const { bearing, tilt, shift } = pose.value;
    const turned = {
      bearing: bearing + DEGREES_PER_PIXEL * right,
      tilt: Math.min(89.9, Math.max(-89.9, tilt + DEGREES_PER_PIXEL * down)),
    };
    pose.value = { ...pose.value, ...(slides ? { shift: [shift[0] + right, shift[1] + down] } : turned) };
  };
  const magnify = (factor: number) => {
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
      magnify(Math.exp(-event.deltaY / 600));
    },
    keydown({ key, shiftKey }: KeyboardEvent) {
      if (key in KEY_STEPS) drag(...KEY_STEPS[key], shiftKey);
      else if ('+=-'.includes(key)) magnify(key === '-' ? 0.8 : 1.25);
    },
  };
}
