// A profile's bodies as the solids that regions and designs are made of.
import { DEGREE } from '#engine/base/angles';
import { InputError } from '#engine/base/input-error';
import type { Position } from '#engine/geometry/desurvey';
import { directionAlong, type ProfileBody, type ProfileModel, type Vertex } from '#engine/profile/model';
import { outlineOf } from '#engine/profile/outline';
import type { Profile, SENT_AS } from '#main/contract/profile';
import type { InputRequest } from '#main/workflows/import/make-input';
import { lengthOf, placeOn } from './line';
import { requireSound } from './modelling';

/** In metres. It stands for no end, since no mesh is so wide. */
const BEYOND_ANY_MESH = 1e6;

/** Its outline, with a layer going on for `reach` beyond the line and its own vertices. */
export function outlineWithin(body: ProfileBody, model: ProfileModel, reach: number): Vertex[] {
  const distances = [0, lengthOf(model.line), ...body.vertices.map(([distance]) => distance)];
  const [first, last] = [Math.min(...distances) - reach, Math.max(...distances) + reach];
  return outlineOf(body, model)
    .map(([distance, z]): Vertex => [Math.min(last, Math.max(first, distance)), z])
    .filter(([distance, z], i, all) => distance !== all.at(i - 1)![0] || z !== all.at(i - 1)![1]);
}

/** A `section` shape, but for its `length`. `reach` stands for what has no end. */
export function sectionOf(body: ProfileBody, model: ProfileModel, reach: number) {
  const [east, north] = directionAlong(model.line);
  const [left, right] = [0, 1].map((side) => body.strike?.[side] ?? reach);
  return {
    corners: outlineWithin(body, model, reach).map(([at, z]): Position => [...placeOn(model.line, at), z]),
    length: left + right,
    strike: (Math.atan2(east, north) / DEGREE + (body.strikeAngle ?? 90) + 360) % 360,
    ahead: right / (left + right),
  };
}

/** They are not cut by the ground along the line, since a run has its own ground everywhere. */
export function regionsOf(
  name: string,
  { line, bodies }: Pick<Profile, 'line' | 'bodies'>,
  sentAs: (typeof SENT_AS)[number],
): InputRequest[] {
  if (bodies.length === 0) throw new InputError(`${name} has no bodies to give a 3-D run.`);
  requireSound(name, bodies);
  // A property that no body has was not modelled, and is left free. Otherwise zero is a value like any other.
  const has = (property: 'density' | 'susceptibility') => bodies.some((body) => body[property] !== 0);
  if (!has('density') && !has('susceptibility'))
    throw new InputError(`No body of ${name} has a density or a susceptibility to give a 3-D run.`);
  return bodies.map((body) => {
    const { length, ...section } = sectionOf(body, { line, bodies }, BEYOND_ANY_MESH);
    const given = (value: number) => ({ value, firm: sentAs === 'fixed' });
    const effect = {
      ...(has('density') && given(body.density)),
      ...(has('susceptibility') && { susceptibility: given(body.susceptibility) }),
    };
    const shape = { type: 'section', ...section, width: length } as const;
    return { name: `${body.name} of ${name}`.slice(0, 200), kind: 'region', region: { shape, effect } };
  });
}
