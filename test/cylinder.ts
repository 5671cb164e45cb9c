// Readings along a line over a buried horizontal cylinder, from its closed forms.
export const LINE = [
  [500_000, 7_000_000],
  [501_200, 7_001_600],
];
export const CYLINDER = { distance: 900, elevation: -200, radius: 80, density: 0.5 };

export const placeAt = (distance, offset = 0) => [
  LINE[0][0] + 0.6 * distance + 0.8 * offset,
  LINE[0][1] + 0.8 * distance - 0.6 * offset,
];

/** In mGal: gz = 2πGρR²h/r². */
export function cylinderGravity(distance, z = 0) {
  const [x, h] = [distance - CYLINDER.distance, z - CYLINDER.elevation];
  return (2 * Math.PI * 6.6743e-3 * CYLINDER.density * CYLINDER.radius ** 2 * h) / (x * x + h * h);
}

/** A regular polygon of the cylinder's area, whose field outside is the same to high order. */
export function cylinderBody(more = {}, sides = 12) {
  const turn = (2 * Math.PI) / sides;
  const radius = CYLINDER.radius * Math.sqrt(turn / Math.sin(turn));
  const vertices = Array.from({ length: sides }, (_, i) => [
    CYLINDER.distance + radius * Math.cos(i * turn),
    CYLINDER.elevation + radius * Math.sin(i * turn),
  ]);
  return { name: 'Pipe', vertices, density: CYLINDER.density, ...more };
}

export const DISTANCES = Array.from({ length: 41 }, (_, i) => 50 * i);
export const csvOf = (header, rows) => [header, ...rows].join('\n');

/** `regional` is a function of distance. */
export const lineCsv = (regional = (_distance) => 0, distances = DISTANCES) =>
  csvOf(
    'x,y,z,gz,sd',
    distances.map((at) => [...placeAt(at), at / 100, cylinderGravity(at, at / 100) + regional(at), 0.005]),
  );
