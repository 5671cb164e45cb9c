import { InputError } from '#engine/base/input-error';
import { counted, inMetres } from '#engine/base/wording';
import { surfaceThrough } from '#engine/geometry/surface';
import { requirePositions } from '../requirements';
import type { StepDefinition } from '../step';

export const drape: StepDefinition<{ height: number; buriedOnly: boolean }> = {
  label: 'Drape on the terrain',
  aboveGround: true,
  help: "Sets each station's elevation to a constant clearance above the terrain (DEM). The readings are not continued, so apply the reductions first.",
  fields: [
    { key: 'height', label: 'Height above the terrain', type: 'number', unit: 'm', min: 0, max: 20_000, default: 0 },
    { key: 'buriedOnly', label: 'Only stations below the terrain', type: 'switch', default: false },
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
    const change = farthest > 0 ? `, a change of up to ${inMetres(farthest)}` : '';
    return { data: { ...data, z }, note: `Put ${counted(moved, 'station')} ${height} m above the terrain${change}.` };
  },
};
