import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { surfaceThrough } from '#engine/geometry/surface';
import { requirePositions } from '../requirements';
import type { StepType } from '../step';

export const drape: StepType<{ height: number; buriedOnly: boolean }> = {
  label: 'Drape on the terrain',
  group: 'Quality control',
  aboveGround: true,
  help: 'Puts the stations at a height above the terrain. The readings stay as they are, so reduce them first.',
  fields: [
    { key: 'height', label: 'Height above the terrain', type: 'number', unit: 'm', min: 0, max: 20_000, default: 0 },
    { key: 'buriedOnly', label: 'Only those under the terrain', type: 'switch', default: false },
  ],
  apply(data, { height, buriedOnly }, { terrain }) {
    requirePositions(data);
    if (!terrain) throw new InputError('There is no terrain to drape on. Import a grid or points of the ground.');
    const ground = surfaceThrough(terrain);
    let [moved, farthest] = [0, 0];
    const z = data.z.map((elevation, i) => {
      const level = ground(data.x[i], data.y[i]);
      if (buriedOnly && !(elevation < level)) return elevation;
      moved++;
      farthest = Math.max(farthest, Math.abs(level + height - elevation) || 0);
      return level + height;
    });
    const change = farthest > 0 ? `, a change of up to ${Number(farthest.toPrecision(3))} m` : '';
    return { data: { ...data, z }, note: `Put ${counted(moved, 'station')} ${height} m above the terrain${change}.` };
  },
};
