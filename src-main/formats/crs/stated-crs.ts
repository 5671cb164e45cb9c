// The coordinate system that a title or a column's name states.
const CODE = /\bEPSG\W{0,3}(\d{4,5})\b/gi;

/** Each datum's spellings, its EPSG name and code, and the name of its zones. */
const DATUMS = [
  [/wgs.?(19)?84|world geodetic system.{1,4}1984/i, 'WGS 84', 4326, 'UTM'],
  [/nad.?(19)?27|north.american.(datum.)?(of.)?1927/i, 'NAD27', 4267, 'UTM'],
  [/nad.?(19)?83|north.american.(datum.)?(of.)?1983/i, 'NAD83', 4269, 'UTM'],
  [/[gm][dg]a.?(19)?94/i, 'GDA94', 4283, 'MGA'],
  [/[gm][dg]a.?2020/i, 'GDA2020', 7844, 'MGA'],
  [/a(gd|mg).?(19)?66/i, 'AGD66', 4202, 'AMG'],
  [/a(gd|mg).?(19)?84/i, 'AGD84', 4203, 'AMG'],
  [/etrs.?(19)?89/i, 'ETRS89', 4258, 'UTM'],
  [/(?<![a-z])ed.?(19)?50(?!\d)/i, 'ED50', 4230, 'UTM'],
  [/psad.?(19)?56/i, 'PSAD56', 4248, 'UTM'],
  [/(?<![a-z])sad.?(19)?69/i, 'SAD69', 4618, 'UTM'],
  [/sirgas.?2000/i, 'SIRGAS 2000', 4674, 'UTM'],
  [/osgb.?(19)?36/i, 'OSGB36', 4277, ''],
  [/nzgd.?(19)?49/i, 'NZGD49', 4272, 'UTM'],
  [/nzgd.?2000/i, 'NZGD2000', 4167, 'UTM'],
] as const;

/** Those that lie in one hemisphere, where a zone needs no letter. */
const HEMISPHERES: Readonly<Record<string, string>> = { NAD27: 'N', NAD83: 'N', ETRS89: 'N', ED50: 'N' };

const ZONE =
  /(?:utm|mga|amg|zone|(?<![a-z])z(?=\d\d?[ns]))[ _:=-]{0,3}(\d\d?)(?![\d.])[ _]?(north|south|[a-z](?![a-z]))?/gi;

/** An ellipsoid for heights or for normal gravity is not the datum of the positions. */
const withoutHeights = (text: string) =>
  text
    .split(/[\n;]/)
    .filter(
      (clause) =>
        /lat|lon|coord|utm|zone|east|horiz/i.test(clause) || !/height|elev|alti|gravity|vertical/i.test(clause),
    )
    .join('\n');

function datumIn(text: string) {
  const found = DATUMS.filter(([pattern]) => pattern.test(withoutHeights(text)));
  return found.length === 1 ? found[0] : undefined;
}

/** The geographic system on the one datum that text names. */
export function statedDatum(text: string): string | undefined {
  const datum = datumIn(text);
  return datum && `EPSG:${datum[2]}`;
}

/** The projection that text names by a datum and a zone. The datum may be named `elsewhere`. */
export function statedZone(text: string, elsewhere = ''): string | undefined {
  const [, name, , family] = datumIn(text) ?? datumIn(elsewhere) ?? [];
  if (!name || !/utm|mga|amg/i.test(text + elsewhere)) return undefined;
  // In MGA94 and AMG66 the number is the datum's year.
  const zones = [...text.matchAll(ZONE)].filter(([, number]) => Number(number) <= 60);
  if (!family || new Set(zones.map(([, number]) => Number(number))).size !== 1) return undefined;
  const letter = zones.find((zone) => zone[2])?.[2].toUpperCase() ?? /\b(north|south)ern hemi/i.exec(text)?.[1] ?? '';
  // Past N, a letter is a band of latitude in the north. S is taken as south.
  const side = HEMISPHERES[name] ?? (/^(s|[c-m]$)/i.test(letter) ? 'S' : /^[n-x]/i.test(letter) ? 'N' : undefined);
  if (family !== 'UTM') return `${name} / ${family} zone ${Number(zones[0][1])}`;
  return side && `${name} / UTM zone ${Number(zones[0][1])}${side}`;
}

/** The coordinate system that a file's header names, unless it names several. */
export function statedCrs(header: string): string | undefined {
  const codes = new Set([...header.matchAll(CODE)].map(([, code]) => `EPSG:${code}`));
  return codes.size === 0 ? statedZone(header) : codes.size === 1 ? [...codes][0] : undefined;
}
