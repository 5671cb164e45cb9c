import { rangeOf } from '../../../native-workers/geometry/points';
import { cssColour, type ColourScale } from '../../../src-main/figures/colour-scale';
import { numberText, roundTicks } from '../../../src-main/figures/number-text';
import { ink } from '../../app/theme';

export interface MapPoints {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly values: Float64Array;
}

const MARGIN = { left: 28, right: 10, top: 4, bottom: 24 };

/** Where the points fall in a canvas, at one scale east and north. */
export function fitMap({ x, y }: MapPoints, width: number, height: number) {
  const [east, north] = [rangeOf(x), rangeOf(y)];
  const room = { width: width - MARGIN.left - MARGIN.right, height: height - MARGIN.top - MARGIN.bottom };
  const perMetre = Math.min(
    (room.width - 20) / (east[1] - east[0] || 1),
    (room.height - 56) / (north[1] - north[0] || 1),
  );
  const west = (east[0] + east[1] - room.width / perMetre) / 2;
  const top = (north[0] + north[1] + room.height / perMetre) / 2;
  const spacing = perMetre * Math.sqrt(((east[1] - east[0]) * (north[1] - north[0])) / x.length);
  return {
    ...room,
    perMetre,
    west,
    top,
    radius: Math.min(6, Math.max(1.2, 0.5 * spacing)),
    across: (easting: number) => MARGIN.left + (easting - west) * perMetre,
    down: (northing: number) => MARGIN.top + (top - northing) * perMetre,
  };
}

type Fit = ReturnType<typeof fitMap>;

function drawAxes(context: CanvasRenderingContext2D, { west, top, width, height, perMetre, across, down }: Fit): void {
  context.beginPath();
  for (const easting of roundTicks(west, west + width / perMetre, width / 110)) {
    context.moveTo(across(easting), MARGIN.top);
    context.lineTo(across(easting), MARGIN.top + height);
    if (across(easting) < MARGIN.left + width - 20)
      context.fillText(numberText(easting, 8), across(easting), MARGIN.top + height + 15);
  }
  for (const northing of roundTicks(top - height / perMetre, top, height / 110)) {
    context.moveTo(MARGIN.left, down(northing));
    context.lineTo(MARGIN.left + width, down(northing));
    context.save();
    context.translate(MARGIN.left - 7, down(northing));
    context.rotate(-Math.PI / 2);
    if (down(northing) > 28) context.fillText(numberText(northing, 8), 0, 0);
    context.restore();
  }
  context.rect(MARGIN.left, MARGIN.top, width, height);
  context.stroke();
}

function drawScaleAndNorth(context: CanvasRenderingContext2D, { width, height, perMetre }: Fit): void {
  const metres = roundTicks(0, width / perMetre, 5)[1];
  const [left, base] = [MARGIN.left + 10, MARGIN.top + height - 10];
  context.fillRect(left, base - 3, metres * perMetre, 3);
  context.textAlign = 'left';
  context.fillText(metres >= 1000 ? `${metres / 1000} km` : `${metres} m`, left + metres * perMetre + 6, base + 2);
  context.fillText('N ↑', MARGIN.left + width - 28, MARGIN.top + 17);
}

export function drawMap(
  context: CanvasRenderingContext2D,
  fit: Fit,
  { x, y, values }: MapPoints,
  scale: ColourScale,
): void {
  Object.assign(context, {
    font: `11px ${ink.value.font}`,
    textAlign: 'center',
    fillStyle: ink.value.text,
    strokeStyle: ink.value.grid,
  });
  drawAxes(context, fit);
  drawScaleAndNorth(context, fit);
  const { radius } = fit;
  // A rim keeps pale points visible on a pale ground.
  context.strokeStyle = '#8888';
  for (let i = 0; i < x.length; i++) {
    context.fillStyle = cssColour(scale, values[i]);
    if (radius < 2) context.fillRect(fit.across(x[i]) - radius, fit.down(y[i]) - radius, 2 * radius, 2 * radius);
    else {
      context.beginPath();
      context.arc(fit.across(x[i]), fit.down(y[i]), radius, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
  }
}
