// Whether a table is terrain or a survey, where the user has not said.
import type { TableChoices } from '#main/contract/imports';
import { baseName } from '../archive';
import type { Table } from '../tables/table';
import { gravityUnitIn, lengthUnitIn } from '../units';
import { resolveChoices } from './choices';
import { componentNamed } from './component-names';
import { componentOfFile } from './measures';
import { profileOf } from './profile';
import { namesGravity } from './reading-names';
import { namesDepth, namesTerrain } from './roles';
import { unitsInTitle } from './title';

/** In metres. */
const GROUND = { deepestSea: -11_000, highest: 8850 };
/** An anomaly lies about zero or below it, and few that stand higher than this have no low beside them. */
const LEAST_LAND_LEVEL = 50;

/** It is terrain if it has one column besides its positions, and the values of that are like the ground. */
export function holdsTerrain(table: Table, choices: TableChoices = {}): boolean {
  const { value, z, sd } = resolveChoices(table, choices, []).columns;
  const width = table.columns.filter((column) => !column.isQualifier && profileOf(column).count > 0).length;
  if (width > 4 || sd !== null) return false;
  if (value === null) return z !== null;
  if (choices.columns?.value || choices.component) return false;
  const { name } = table.columns[value - 1];
  if (z !== null || namesDepth(name)) return namesDepth(name);

  const title = unitsInTitle(table);
  if (componentNamed(name) || namesGravity(name) || gravityUnitIn(name) || /anom|resid|obs|reading/i.test(name))
    return false;
  const { low, high, median } = profileOf(table.columns[value - 1]);
  if (low < GROUND.deepestSea || high > (lengthUnitIn(name) ? Infinity : GROUND.highest)) return false;
  if (componentOfFile(table) || title.namesGravity || title.namesMagnetics) return false;
  // Three bare columns are x, y and z. Low ground and the sea floor are like an anomaly, and need a name to tell.
  if (name === '' || namesTerrain(baseName(table.name))) return true;
  return median >= LEAST_LAND_LEVEL && low >= 0;
}
