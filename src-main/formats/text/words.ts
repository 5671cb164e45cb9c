/** Lower-case words, with anything in brackets left out. */
export function wordsOf(name: string): string {
  const bare = name
    .slice(0, 300)
    .replace(/[([][^([)\]]*[)\]]/g, ' ')
    .replace(/([a-z])([A-Z])/g, '$1 $2');
  return bare
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .replace(/ (m|ft|metres|meters|feet|km|mgal|ugal)\s*$/, '')
    .replace(/^([xyz]) wgs/, '$1wgs')
    .trim();
}

/** What the names of channels are run together from, as in GPSALT, FINALMAG and BA267MGAL. */
const TERMS = new Set(
  `mag mg srv tmi tmf tf rtp aero igrf dgrf res resid residual anom anomaly raw final fin tot total comp cmp com uncomp
   uncmp uncom cor corr corrected lev level leveled levelled lvl mlev micro mic tie awags niv bru diur diurnal base filt
   edit lag flux grad valid lock sens field nt grav gravity tgrav obs obsg bouguer boug free air ba sba cba gba cgba scba
   cscba faa gfaa efaa iso mgal ugal gu gps dgps gnss baro rad radar laser las alt ralt lalt balt galt altitude ht hgt
   height elev elevation ortho ell ellip ellipsoid inst meth tc msl ahd navd ngvd dem dtm srtm ground gnd east easting north northing utm mga
   amg coord lat latitude lon long longitude dec deg min sec wgs gda agd nad grs err error acc diff std unit units ft
   feet stn station stat name num no id line flt`.split(/\s+/),
);
/** These take a letter or two more, as in DCMAG, FLUXZ and UTME. */
const STEM = /^(mag|flux|utm|mga|amg|gps|coord|wgs|alt|ralt|balt|ht|elev|grav|lat|lon|long|east|north)$/;
const PLAIN_WORD =
  /^(magma|magic|image|imag|[smh]alt|alter|alto|gravel|grave|late[rx]?|[fps]lat|along|lone|longer|cobalt|dealt|[blfy]east|easter)$/;
const LONGEST = 24;

/** The fewest terms that spell a word. */
function piecesOf(word: string): string[] | undefined {
  if (word === '') return [];
  let best: string[] | undefined;
  for (let end = word.length; end > 0; end--) {
    const rest = TERMS.has(word.slice(0, end)) ? piecesOf(word.slice(end)) : undefined;
    if (rest && (!best || rest.length + 1 < best.length)) best = [word.slice(0, end), ...rest];
  }
  return best;
}

function split(word: string): string {
  if (word.length < 4 || word.length > LONGEST || PLAIN_WORD.test(word)) return word;
  const affixed = [1, 2].flatMap((size) => [
    [...(piecesOf(word.slice(0, -size)) ?? []), word.slice(-size)],
    [word.slice(0, size), ...(piecesOf(word.slice(size)) ?? [])],
  ]);
  const hasStem = (pieces: string[]) => pieces.length > 1 && pieces.some((piece) => STEM.test(piece));
  return (piecesOf(word) ?? affixed.find(hasStem) ?? [word]).join(' ');
}

/** Each English term, then its spellings in the languages that survey files are most often in. */
const TRANSLATIONS = Object.entries({
  latitude: 'latitud|latitudine|breite|breitengrad|breddegrad|breedte(?:graad)?',
  longitude: 'longitud|longitudine|l(?:ä|ae)nge|längengrad|lengdegrad|lengte(?:graad)?',
  north: 'norte|nord|hochwert',
  south: 'sur|su[dl]|süd|zuid',
  east: 'l?este|[oøö]st|rechtswert',
  west: 'oeste|ouest|ovest|vest',
  height:
    'h(?:ö|oe)he|høyde|højde|höjd|hoogte|korkeus|wysokość|cot[ae]|quota|altura|altitud(?:ine)?|elevaci[oó]n|élévation|elevação',
  gravity: 'gravedad|gravidade|gravit[éà]|pesanteur|schwere|tyngde',
  'free air': 'freiluft|friluft|(?:aire?|ar) li[bv]re|aria libera',
  anomaly: 'anomal(?:[ií]a|ie?)',
  'total field': 'totalfeld|totalintensität|cham?p total|campo totale?',
}).map(([term, spellings]) => [new RegExp(`(?<=^| )(?:${spellings})(?= |$)`, 'g'), term] as const);

function inEnglish(words: string): string {
  // German and Scandinavian compounds, such as Bougueranomalie.
  const apart = words.replace(/(?<=\p{L}{4})(anomalie?|schwere)(?= |$)/gu, ' $1');
  return TRANSLATIONS.reduce((text, [pattern, term]) => text.replace(pattern, term), apart);
}

const known = new Map<string, string>();

/** A name's words, with numbers and the terms of the field set apart, in English: CBA267MGAL is "cba 267 mgal". */
export function termsOf(name: string): string {
  if (known.size > 10_000) known.clear();
  if (!known.has(name)) {
    const apart = wordsOf(name).replace(/(?<=\d)(?=\D)|(?<=\D)(?=\d)/g, ' ');
    known.set(name, inEnglish(apart).split(' ').filter(Boolean).map(split).join(' '));
  }
  return known.get(name)!;
}
