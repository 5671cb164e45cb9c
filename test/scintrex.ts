// A day's loop with a CG-5, made forward from a known Bouguer anomaly.
import proj4 from 'proj4';
import { tideCorrection } from '#engine/survey/reduction/longman';

export const LOOP_CRS = 'EPSG:32734';
const toDegrees = proj4('+proj=utm +zone=34 +south +datum=WGS84', 'WGS84').forward;

export const LOOP_STATIONS = Array.from({ length: 16 }, (_, i) => {
  const [x, y, z] = [400_000 + 300 * (i % 4), 6_680_000 + 300 * (i >> 2), 900 + ((37 * i) % 50)];
  const [longitude, latitude] = toDegrees([x, y]);
  const anomaly = -80 + 1e8 / Math.hypot(x - 400_450, y - 6_680_450, 400) ** 3;
  const sine2 = Math.sin((latitude * Math.PI) / 180) ** 2;
  const normal = (978032.53359 * (1 + 0.00193185265241 * sine2)) / Math.sqrt(1 - 0.00669437999014 * sine2);
  const fall = (0.3087691 - 0.0004398 * sine2) * z - 7.2125e-8 * z * z + 0.874 - 9.9e-5 * z + 3.56e-9 * z * z;
  const cap = 0.1119688 * z + 1.464139e-3 * z - 3.533047e-7 * z * z;
  return { name: String(i + 1), x, y, z, longitude, latitude, anomaly, gravity: normal - fall + cap + anomaly };
});
export const LOOP_TIE = { station: '1', gravity: Number(LOOP_STATIONS[0].gravity.toFixed(3)) };

export const loopTable = (
  header = 'station,easting,northing,elevation',
  row = ({ name, x, y, z }) => [name, x, y, z],
) => [header, ...LOOP_STATIONS.map(row)].join('\n');

/** With no tide applied and no DATE column. The clock is two hours ahead of UTC, and passes midnight. */
export function loopDump(): string {
  const route = [...LOOP_STATIONS.slice(0, 8), LOOP_STATIONS[0], ...LOOP_STATIONS.slice(8), LOOP_STATIONS[0]];
  const rows = route.map(({ name, gravity, latitude, longitude, z }, stop) => {
    const clock = Date.UTC(2021, 10, 30, 20, 10 + 25 * stop);
    const reading = gravity - 976_000 + 0.01 * stop - tideCorrection(clock - 7_200_000, latitude, longitude, z);
    const [time, days] = [new Date(clock).toISOString().slice(11, 19), (clock / 86_400_000).toFixed(5)];
    return ` 1.0000000 ${name}.0000000 0.0000 ${reading.toFixed(3)} 0.010 0.2 1.7 -2.33 0.000 60 0 ${time} ${days} 0.0000`;
  });
  return [
    '/\tCG-5 SURVEY',
    '/\tDate:          \t2021/11/30',
    '/\tTime:          \t20:02:00',
    '/\tLONG:        \t19.9700000 E',
    '/\tLAT:         \t30.0000000 S',
    '/\tGMT DIFF.:   \t-2.0',
    '/\tTide Correction:    NO',
    '/------LINE-----STATION-----ALT.------GRAV.---SD.--TILTX--TILTY-TEMP---TIDE---DUR-REJ-----TIME----DEC.TIME+DATE--TERRAIN',
    ...rows,
  ].join('\r\n');
}
