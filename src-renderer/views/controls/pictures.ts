// A view as a PNG for print: on white, with its title and colour bar.
import { ref } from 'vue';
import { cssColour, type ColourScale } from '#main/figures/colour-scale';
import { numberText, roundTicks } from '#main/figures/number-text';
import { PRINT_INK, type Ink } from '#window/state/theme';
import { contextOf, write, type Context, type Size } from '../canvas/canvas';

export interface Legend {
  readonly scale: ColourScale;
  readonly label: string;
  readonly note?: string;
}

export interface PrintableView {
  readonly title: string;
  readonly size: Size;
  readonly legends: readonly Legend[];
  paint(context: Context, ink: Ink): void;
}

/** A page's width, 200 mm, at over 300 dots to the inch. */
const PRINT_WIDTH = 2400;
const [HEAD, LEGEND] = [26, 50];

/** While it is set, colours are those for white paper. */
export const isPrinting = ref(false);

function paintLegend(context: Context, { scale, label, note }: Legend, top: number, width: number): void {
  const [low, high] = scale.range;
  const length = Math.min(320, width - 200);
  const left = (width - length - 160) / 2;
  for (let step = 0; step < length; step++) {
    context.fillStyle = cssColour(scale, low + ((high - low) * (step + 0.5)) / length);
    context.fillRect(left + step, top, Math.min(2, length - step), 10);
  }
  for (const tick of roundTicks(low, high, 5))
    write(context, PRINT_INK, numberText(tick), [left + (length * (tick - low)) / (high - low), top + 19]);
  write(context, PRINT_INK, label, [left + length + 12, top + 5], { align: 'left' });
  if (note) write(context, PRINT_INK, note, [left, top + 33], { align: 'left' });
}

export function pngOf({ title, size, legends, paint }: PrintableView): Promise<Blob> {
  const page = { width: size.width, height: HEAD + size.height + LEGEND * legends.length };
  const context = contextOf(document.createElement('canvas'), page, PRINT_WIDTH / size.width, PRINT_INK);
  isPrinting.value = true;
  context.save();
  context.fillStyle = PRINT_INK.surface;
  context.fillRect(0, 0, page.width, page.height);
  context.translate(0, HEAD);
  paint(context, PRINT_INK);
  context.restore();
  write(context, PRINT_INK, title, [12, HEAD / 2], { align: 'left', isBold: true, colour: PRINT_INK.strong });
  legends.forEach((legend, i) => paintLegend(context, legend, HEAD + size.height + LEGEND * i + 8, size.width));
  isPrinting.value = false;
  return new Promise((resolve, reject) =>
    context.canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture could not be made.')))),
  );
}
