/** Values at the nodes of a regular grid. */
export interface Grid {
  readonly columns: number;
  readonly rows: number;
  /** East and north of the south-west node. */
  readonly origin: readonly [number, number];
  /** Between columns and between rows. Both are positive. */
  readonly spacing: readonly [number, number];
  /** Degrees anticlockwise about the origin. */
  readonly rotation: number;
  /** Row by row from the south, each from the west. NaN is no value. */
  readonly values: Float64Array;
}

export function nodeAt(
  { origin, spacing, rotation }: Omit<Grid, 'values'>,
  column: number,
  row: number,
): [number, number] {
  const [along, up, turn] = [column * spacing[0], row * spacing[1], (rotation * Math.PI) / 180];
  return [
    origin[0] + along * Math.cos(turn) - up * Math.sin(turn),
    origin[1] + along * Math.sin(turn) + up * Math.cos(turn),
  ];
}
