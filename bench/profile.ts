import { pointsFrom } from '#engine/geometry/points';
import { ProfileField, totalsOf } from '#engine/profile/field';
import type { ProfileBody, ProfileLine, ProfileSurvey, Vertex } from '#engine/profile/model';
import { polygonFault } from '#engine/profile/validity';
import { numberText } from '#main/figures/number-text';
import { medianSeconds, printHeader, printRow, secondsOf } from './measure';

const LINE: ProfileLine = [
  [0, 0],
  [8000, 6000],
];

/** Gravity and magnetics at 1,000 stations, over ten bodies of 50 vertices and of finite strike. */
export async function benchProfile(): Promise<void> {
  const stations = pointsFrom(Array.from({ length: 1000 }, (_, i) => [8 * i, 6 * i, 20 * Math.sin(i / 50)]));
  const field = { intensity: 50_000, inclination: 60, declination: 5 };
  const surveys = (['gz', 'tmi'] as const).map((component): ProfileSurvey => ({
    name: component,
    component,
    stations,
    observed: stations.z,
    deviations: null,
    field,
  }));
  const ring = (centre: number) =>
    Array.from({ length: 50 }, (_, i): Vertex => [
      centre + 400 * Math.cos((i * Math.PI) / 25),
      -600 + 400 * Math.sin((i * Math.PI) / 25),
    ]);
  let bodies = Array.from({ length: 10 }, (_, i): ProfileBody => ({
    name: `${i}`,
    vertices: ring(500 + 1000 * i),
    density: 0.3,
    susceptibility: 0.01,
    strike: [800, 2000],
  }));
  const profile = new ProfileField(surveys);
  const redraw = () => (polygonFault(bodies), totalsOf(profile.of({ line: LINE, bodies }), surveys));
  const drag = (moves: (vertex: number) => boolean) => () => {
    bodies = bodies.with(4, {
      ...bodies[4],
      vertices: bodies[4].vertices.map(([x, z], i) => [x, moves(i) ? z - 1 : z]),
    });
    redraw();
  };
  printHeader('Profile of 1,000 stations and 500 vertices', 'Milliseconds');
  printRow('Opening it', numberText(1000 * (await secondsOf(redraw)), 2));
  printRow(
    'Dragging a vertex',
    numberText(
      1000 *
        (await medianSeconds(
          100,
          drag((i) => i === 37),
        )),
      2,
    ),
  );
  printRow(
    'Dragging a body of 50 vertices',
    numberText(
      1000 *
        (await medianSeconds(
          30,
          drag(() => true),
        )),
      2,
    ),
  );
}
