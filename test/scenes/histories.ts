// Random geology made by a history. Contrasts are in g/cm³, and of the sizes that such rocks have.
import { DEGREE } from '#engine/base/angles';
import type { GroundKind } from '#engine/priors/histories/ground-kinds';
import {
  chance,
  deviate,
  dike,
  dippingSurface,
  eitherSign,
  fault,
  fold,
  geologyOf,
  intrusion,
  lenses,
  logBetween,
  pipe,
  randomAxes,
  roughField,
  sheet,
  sizeOf,
  strata,
  terrane,
  tilt,
  unconformity,
  warp,
  type Block,
  type GeologicalEvent,
  type Place,
} from './events';
import type { Geology } from './geology';

const CRUST = 2.67;

const repeated = <T>(count: number, make: (i: number) => T) =>
  Array.from({ length: Math.max(0, Math.floor(count)) }, (_, i) => make(i));

/** Adds uneven density, of this standard deviation, to every unit, or with `isShare` in proportion to its contrast. */
function uneven(block: Block, geology: Geology, deviation: number, isShare = false): Geology {
  const across = sizeOf(block) * logBetween(block.between, 0.06, 0.3);
  const field = geologyOf([
    roughField(block, across, Math.min(block.depth, across) * logBetween(block.between, 0.3, 1.5)),
  ]);
  return (x, y, z) => {
    const density = geology(x, y, z);
    const size = isShare ? deviation * density : deviation;
    return size ? density + size * field(x, y, z) : density;
  };
}

function cover(block: Block, density: number): GeologicalEvent {
  const thickness = Math.min(block.depth, 0.4 * sizeOf(block)) * logBetween(block.between, 0.02, 0.15);
  return unconformity(block, thickness * block.between(-0.3, 1), thickness * block.between(0.2, 0.8), () => density);
}

/** Strata that were tilted, folded and faulted, and then perhaps eroded, buried, intruded and covered. */
function layered(given: Block): Geology {
  const { between, depth } = given;
  const section = chance(between, 0.5) ? between(0, Math.PI) : (Math.PI / 2) * Math.floor(between(0, 2));
  const block = chance(between, 0.15) ? { ...given, section } : given;
  const size = sizeOf(block);
  const relief = Math.min(depth, 0.4 * size);
  const dip = chance(between, 0.15)
    ? DEGREE * between(25, 90)
    : Math.atan((relief / size) * Math.max(0, between(-1, 2)));
  const reach = 0.4 * size * Math.sin(dip);
  const mean = CRUST + 0.05 * deviate(between);
  const rock = () => CRUST + between(-0.15, 0.3);
  const base = depth * between(0.4, 1.1) + reach;
  const events = [
    strata(block, -0.3 * relief - reach, base, mean, Math.floor(logBetween(between, 2, 9) + reach / (0.06 * size))),
    tilt(block, dip),
  ];
  const deformations = [
    ...repeated(between(0.4, 2.4), (i) => fold(block, (relief * logBetween(between, 0.1, 0.6)) / (1 + i))),
    ...repeated(between(0.5, 1.6), () => warp(block, relief * logBetween(between, 0.08, 0.4))),
    ...repeated(between(-0.5, 3.8), () => fault(block, 0.7 * relief)),
  ];
  events.push(...(deformations.length > 0 ? deformations : [warp(block, 0.25 * relief)]));
  events.push(...repeated(between(-3, 2.5), () => terrane(block, rock())));
  events.push(...repeated(between(-2.5, 2.7), () => intrusion(block, rock(), 0)));
  if (chance(between, 0.35)) {
    const thickness = relief * between(0, 0.5);
    const younger = strata(
      block,
      -0.2 * relief,
      thickness + 0.2 * relief,
      mean - between(0, 0.3),
      Math.floor(between(1, 4)),
    );
    events.push(unconformity(block, thickness, relief * between(0.08, 0.35), younger));
    events.push(...repeated(between(0, 2), () => fold(block, relief * between(0.05, 0.25))));
    events.push(...repeated(between(-1, 2.5), () => fault(block, 0.4 * relief)));
  }
  events.push(...repeated(between(-5, 2.5), () => dike(block, CRUST + between(0.1, 0.4))));
  if (chance(between, 0.15)) events.push(cover(block, CRUST - between(0.15, 0.6)));

  const densities = chance(between, 0.35) ? uneven(block, geologyOf(events), between(0.005, 0.03)) : geologyOf(events);
  // Users take contrasts against the mean, the commonest rock or the usual crust.
  const samples = repeated(200, () => densities(between(0, block.width), between(0, block.length), between(0, depth)));
  const backgrounds = [samples.reduce((sum, one) => sum + one) / samples.length, samples[0], CRUST];
  const background = backgrounds[Math.floor(between(0, backgrounds.length))];
  return (x, y, z) => densities(x, y, z) - background;
}

/** A basin's thickness as a share of its greatest, and about how far it is from rim to middle, in metres. */
function depocentres(block: Block): { share: (place: Place) => number; radius: number } {
  const { between, width, length } = block;
  const size = sizeOf(block);
  const [floor, unevenness] = [roughField(block, size * logBetween(between, 0.1, 0.35)), between(0.03, 0.35)];
  const power = logBetween(between, 0.4, 2);
  const form = between(0, 1);
  if (form < 0.25) {
    // A margin or a shelf, open to the sides.
    const [{ ahead }, slope, level] = [randomAxes(block, 0.1), between(0, 1.6) / size, between(-0.1, 0.6)];
    const share = (place: Place) => level + slope * ahead(place) + (0.1 + 0.6 * unevenness) * floor(place);
    return { share, radius: size / 2 };
  }
  const isValley = form < 0.4;
  const bowls = repeated(chance(between, 0.7) ? 1 : between(2, 4), (i) => {
    const alongBlock = (width > length ? 0 : Math.PI / 2) + 0.25 * deviate(between);
    const isAligned = i === 0 && chance(between, Math.abs(Math.log(width / length)) + 0.3);
    const { ahead, aside } = randomAxes(block, i ? 0.3 : 0.1, isAligned ? alongBlock : undefined);
    const short = Math.min(width, length) * (isValley ? between(0.08, 0.3) : between(0.18, 0.5)) * (i ? 0.7 : 1);
    const long = isValley
      ? 3 * size
      : Math.max(short, (isAligned ? Math.max(width, length) : size) * between(0.25, 0.52));
    const [skew, slant, bend] = [between(0, 0.8), between(0, 0.6), between(-1, 1) / size];
    const [deepest, squareness] = [i ? between(0.3, 1) : 1, between(0, 1) ** 2];
    const share = (place: Place) => {
      const along = aside(place) / long;
      const across = (ahead(place) + bend * aside(place) ** 2) / short;
      const out = along ** 2 + across ** 2 - squareness * Math.min(along ** 2, across ** 2);
      const inside = 1 - out + unevenness * floor(place);
      return inside > 0
        ? (deepest * inside ** power * (1 + skew * across) * (1 + slant * along)) / (1 + 0.3 * skew)
        : 0;
    };
    return { share, short };
  });
  return {
    share: (place) => bowls.reduce((most, { share }) => Math.max(most, share(place)), 0),
    radius: bowls[0].short,
  };
}

/** Lowers a basin beneath cover of no contrast. */
function burial({ between, depth }: Block, deepest: number): GeologicalEvent {
  const thickness = Math.min(depth - deepest, deepest * logBetween(between, 0.1, 1));
  return (place) => ((place.z -= thickness) < 0 ? 0 : undefined);
}

/** Fill that is compacted with depth, often against a fault. Most crop out, and a few are keels of dense rock. */
function basin(block: Block): Geology {
  const { between } = block;
  const { share, radius } = depocentres(block);
  const deepest = Math.min(block.depth * between(0.3, 0.95), radius * logBetween(between, 0.15, 1.3));
  const kind = between(0, 1);
  const contrast = kind < 0.1 ? between(0.1, 0.4) : kind < 0.13 ? -between(1.6, 1.8) : -logBetween(between, 0.18, 0.95);
  const compaction = kind < 0.13 ? 0 : Math.max(0, between(-0.7, 1.8));
  const [beds, drape] = [chance(between, 0.4) ? between(2, 6) : 50, chance(between, 0.7) ? 0 : between(0, 1)];
  // The floor is the same all down a column, which is visited from its top.
  const column = { x: NaN, y: NaN, floor: 0 };
  const fill: GeologicalEvent = (place) => {
    if (place.x !== column.x || place.y !== column.y)
      Object.assign(column, { x: place.x, y: place.y, floor: deepest * share(place) });
    if (place.z >= column.floor) return;
    const buried = Math.max(0, place.z) / (deepest + drape * (column.floor - deepest));
    return contrast * Math.exp((-compaction * Math.floor(beds * buried)) / beds);
  };
  const shoulders = repeated(between(-0.8, 2.6), (): GeologicalEvent => {
    const { beyond, ahead } = dippingSurface(block, DEGREE * between(45, 85), 0.3);
    const isFacing = ahead({ x: block.width / 2, y: block.length / 2, z: 0 }) > 0;
    const uplift = deepest * between(0.2, 1);
    return (place) => (isFacing && beyond(place) < 0 && place.z + uplift >= deepest * share(place) ? 0 : undefined);
  });
  let geology = geologyOf([
    ...repeated(between(-6, 2.2), () => intrusion(block, between(-0.12, 0.25), 0)),
    fill,
    ...shoulders,
    ...repeated(between(0, 1.12), () => burial(block, deepest)),
  ]);
  if (chance(between, 0.25)) geology = uneven(block, geology, between(0.03, 0.15), true);
  return chance(between, 0.15) ? uneven(block, geology, between(0.005, 0.03)) : geology;
}

/** Lenses, pipes, intrusions or sheets in one host, which may be uneven, and then folded, faulted and covered. */
function bodies(block: Block): Geology {
  const { between } = block;
  const size = Math.min(sizeOf(block), 2.5 * block.depth);
  const top = size * Math.max(0, between(-0.03, 0.09));
  const mostly = (sign: number) => (chance(between, 0.8) ? sign : -sign);
  const form = between(0, 1);
  const [sign, least, most] =
    form < 0.27 ? [1, 0.25, 1.7] : form < 0.47 ? [mostly(-1), 0.15, 1] : [eitherSign(between), 0.08, 0.8];
  const contrast = sign * logBetween(between, least, most);
  const other = (i: number) => contrast * (i ? between(0.15, 1) * mostly(1) : 1);
  const events: GeologicalEvent[] = [];
  if (form < 0.27) events.push(lenses(block, contrast));
  else if (form < 0.47) {
    const pipes = repeated(between(1, 3.3), (i) =>
      pipe(block, other(i), top * (i ? between(1, 2) : 1), i ? 0.25 : 0.12),
    );
    events.push(...pipes.reverse());
  } else if (form < 0.75) {
    const zoned = (density: number, reach: number) =>
      intrusion(block, density, -density * Math.max(0, between(-1, 1)), reach);
    events.push(...repeated(logBetween(between, 1, 4), (i) => zoned(other(i), i ? 0.35 : 0.2)));
  } else events.push(...repeated(between(1, 2.25), (i) => sheet(block, other(i), i ? 0.3 : 0.1)));
  if (chance(between, 0.2)) events.push(fold(block, size * between(0.02, 0.08)));
  events.push(...repeated(between(-3, 2.3), () => fault(block, 0.15 * size)));
  if (chance(between, 0.4)) events.push((place) => (place.z < top ? 0 : undefined));
  if (chance(between, 0.06)) events.push(cover(block, -Math.abs(contrast) * between(0.1, 0.5)));
  const geology = chance(between, 0.4) ? uneven(block, geologyOf(events), between(0.05, 0.3), true) : geologyOf(events);
  return chance(between, 0.15)
    ? uneven(block, geology, Math.abs(contrast) * logBetween(between, 0.005, 0.04))
    : geology;
}

/** Density that varies with no contacts: evenly about the mean, or in patches of one sign, as alteration leaves it. */
function gradual(block: Block): Geology {
  const { between } = block;
  const across = sizeOf(block) * logBetween(between, 0.08, 0.35);
  const field = geologyOf([roughField(block, across, Math.min(across, block.depth) * logBetween(between, 0.3, 2))]);
  const deviation = eitherSign(between) * logBetween(between, 0.03, 0.15);
  const least = chance(between, 0.35) ? between(0, 1) : -Infinity;
  return (x, y, z) => deviation * (Math.max(least, field(x, y, z)) - Math.max(0, least));
}

export const HISTORIES: Readonly<Record<GroundKind, (block: Block) => Geology>> = { bodies, basin, layered, gradual };
