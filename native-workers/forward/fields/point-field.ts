import type { FieldKernel } from './field-kernel';

/** The field of a unit point source (1 m³ at unit contrast), at these offsets in metres from the station. */
export type PointField = (east: number, north: number, down: number) => number;

export function pointField([e, n, d, ee, en, ed, nn, nd, dd]: FieldKernel): PointField {
  const trace = ee + nn + dd;
  return (east, north, down) => {
    const squared = east * east + north * north + down * down;
    const form = east * (ee * east + en * north + ed * down) + north * (nn * north + nd * down) + dd * down * down;
    return (e * east + n * north + d * down + (3 * form) / squared - trace) / (squared * Math.sqrt(squared));
  };
}
