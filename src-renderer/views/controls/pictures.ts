// A view as a PNG for print: on white, with its title and colour bar.
import { ref } from 'vue';
import { cssColour, type ColourScale } from '#main/figures/colour-scale';
import { truncated } from '#main/figures/display-list';
import { numberText, roundTicks } from '#main/figures/number-text';
import { PRINT_INK, type Ink } from '#window/state/theme';
import { contextOf, write, type Context, type Size } from '../canvas/canvas';

export interface Swatch {
  readonly name: string;
  /** Its value on the colour scale. */
  readonly number: number;
}

export interface Legend {
  readonly scale: ColourScale;
  readonly label: string;
  readonly note?: string;
  /** Rock units, which take the place of the colour bar. */
  readonly swatches?: readonly Swatch[];
}

export interface PrintableView {
  readonly title: string;
  readonly size: Size;
  readonly legends: readonly Legend[];
  paint(context: Context, ink: Ink): void;
}

/** A page's width, 200 mm, at over 300 dots to the inch. */
const PRINT_WIDTH = 2400;
const [HEAD, LEGEND, SWATCH_ROW] = [26, 50, 16];
const MAX_NAME_LENGTH = 40;

/** While it is set, colours are those for white paper. */
export const isPrinting = ref(false);

/** In equal columns, wide enough for the longest name at about 6.6 pixels a character. */
function swatchLayout(swatches: readonly Swatch[], width: number) {
  const names = swatches.map(({ name }) => truncated(name, MAX_NAME_LENGTH));
  const step = 28 + 6.6 * Math.max(0, ...names.map(({ length }) => length));
  const columns = Math.max(1, Math.floor((width - 12) / step));
  return { names, step, columns, height: 12 + SWATCH_ROW * Math.ceil(names.length / columns) };
}

function paintSwatches(context: Context, { scale, swatches = [] }: Legend, top: number, width: number): void {
  const { names, step, columns } = swatchLayout(swatches, width);
  swatches.forEach(({ number }, i) => {
    const [x, y] = [12 + step * (i % columns), top + SWATCH_ROW * Math.floor(i / columns)];
    Object.assign(context, { fillStyle: cssColour(scale, number), strokeStyle: PRINT_INK.frame, lineWidth: 0.7 });
    context.fillRect(x, y, 12, 10);
    context.strokeRect(x, y, 12, 10);
    write(context, PRINT_INK, names[i], [x + 17, y + 5], { align: 'left' });
  });
}

function paintColourBar(context: Context, { scale, label, note }: Legend, top: number, width: number): void {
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
  const tops = [HEAD + size.height];
  for (const { swatches } of legends)
    tops.push(tops.at(-1)! + (swatches ? swatchLayout(swatches, size.width).height : LEGEND));
  const page = { width: size.width, height: tops.at(-1)! };
  const context = contextOf(document.createElement('canvas'), page, PRINT_WIDTH / size.width, PRINT_INK);
  isPrinting.value = true;
  context.save();
  context.fillStyle = PRINT_INK.surface;
  context.fillRect(0, 0, page.width, page.height);
  context.translate(0, HEAD);
  paint(context, PRINT_INK);
  context.restore();
  write(context, PRINT_INK, title, [12, HEAD / 2], { align: 'left', isBold: true, colour: PRINT_INK.strong });
  legends.forEach((legend, i) =>
    (legend.swatches ? paintSwatches : paintColourBar)(context, legend, tops[i] + 8, size.width),
  );
  isPrinting.value = false;
  return new Promise((resolve, reject) =>
    context.canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture could not be made.')))),
  );
}
