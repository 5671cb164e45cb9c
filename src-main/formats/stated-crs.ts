const CODE = /\bEPSG\W{0,3}(\d{4,5})\b/gi;
const ZONE_NAME = /\b(?:GDA|AGD|WGS|NAD|ETRS) ?\d{2,4} ?\/ ?(?:MGA|AMG|UTM) zone \d\d?[NS]?/gi;

/** The coordinate system that a file's header names, unless it names several. */
export function statedCrs(header: string): string | undefined {
  const codes = [...header.matchAll(CODE)].map(([, code]) => `EPSG:${code}`);
  const found = new Set(codes.length > 0 ? codes : header.match(ZONE_NAME));
  return found.size === 1 ? [...found][0] : undefined;
}
