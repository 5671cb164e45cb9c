import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withChanges } from '#main/contract/imports';
import { requireReduced } from '#main/workflows/inputs/meter-readings';
import { partsOf } from '#main/workflows/inputs/stored-inputs';
import { inspectFile, interpretFile, parseFile } from '#main/workflows/read/parse-file';
import { Ambiguity } from '../question';
import { termsOf } from '../text/words';

const ROWS = 12;
const [east, north] = [(i) => 300 * (i % 4), (i) => 250 * (i >> 2)];
const bump = (i) => [1, 4, 2, 7, 3, 9, 5, 2, 6, 1.5, 8, 3.5][i];
const height = (i) => 900 + 13 * ((7 * i) % 12);

/** What a column may hold, by row. */
const KINDS = {
  x: (i) => 412_000 + east(i),
  y: (i) => 5_100_000 + north(i),
  lon: (i) => 15 + east(i) / 77_240,
  lat: (i) => 46 + north(i) / 111_200,
  ground: height,
  feet: (i) => height(i) / 0.3048,
  ellipsoidal: (i) => height(i) + 31,
  radar: (i) => 70 + 3 * i,
  air: (i) => height(i) + 70 + 3 * i,
  anomaly: bump,
  bouguer: (i) => bump(i) - 90,
  freeAir: (i) => bump(i) - 90 + 0.112 * height(i),
  absolute: (i) => 980_620 + bump(i) - 0.1966 * height(i),
  residual: (i) => 20 * bump(i),
  total: (i) => 48_000 + 20 * bump(i),
  steady: (i) => 48_100 + i / 10,
  axis: (i) => 9000 * Math.sin(5 * i),
  small: (i) => 0.02 + i / 1000,
  count: (i) => i + 1,
  flag: (i) => i % 2,
  zero: () => 0,
  slab: (i) => 0.112 * height(i),
  misclosure: (i) => 0.01 * Math.sin(i),
};

/** Each column is a kind, a function of the row, or one value for all. */
function tableOf(columns, title = '') {
  const cell = (column, i) => (KINDS[column] ?? (typeof column === 'function' ? column : () => column))(i);
  const rows = Array.from({ length: ROWS }, (_, i) => Object.values(columns).map((column) => cell(column, i)));
  const names = Object.keys(columns);
  return title + [...(names[0] === '0' ? [] : [names]), ...rows].join('\n');
}
const fileOf = (text, name = 'a.csv') => ({ name, bytes: Buffer.from(text) });
const read = (columns, choices = {}, title = '', name?) =>
  parseFile(fileOf(tableOf(columns, title), name), { kind: 'survey', choices });
const warningsOf = ({ inspection }) => inspection.warnings.join('\n');
const PLAN = { x: 'x', y: 'y' };
const PLACE = { ...PLAN, z: 'ground' };
const times = (kind, factor) => (i) => KINDS[kind](i) * factor;

/** A header as "name:kind", with the role that a column must get after "=". */
async function expectRoles(header, component) {
  const cells = header.split(/\s+/).map((cell) => /^(.*):(\w+)(?:=(\w+))?$/.exec(cell).slice(1));
  const parsed = await read(Object.fromEntries(cells.map(([name, kind]) => [name, kind])));
  const roles = ['x', 'y', 'z', 'value', 'sd', 'altimeter', 'ground'];
  expect(Object.fromEntries(roles.map((role) => [role, cells[parsed.choices.columns[role] - 1]?.[0]]))).toEqual(
    Object.fromEntries(cells.filter((cell) => cell[2]).map(([name, , role]) => [role, name])),
  );
  expect(parsed.component).toBe(component);
  return parsed;
}

describe('takes the position, the height and the most processed reading', () => {
  it.each([
    'Latitude:lat=y Longitude:lon=x Mag:total=value MagValid:flag CompassX:axis CompassY:axis CompassZ:axis GyroscopeZ:small Altitude:air=z HeightOverEllipsoid:small MagneticVariation:small',
    'X:axis Y:residual Z:axis F:total=value lat:lat=y lon:lon=x alt:air=z',
    'X:x=x Y:y=y RALTRAW:radar RALT:radar=altimeter BALT:air GPSALT:air=z DEMLEV:ground=ground MAGRAW:total DIURNAL:steady IGRF:steady SRVMGRES:residual=value SRVMGLEV:total',
    'EASTING:x=x NORTHING:y=y EAST_AGD66:x NORTH_AGD66:y GPSALT:air=z RAWMAG:total IGRFMAG:total FINALMAG:total=value FLUXX:axis FLUXZ:axis RADALT:radar=altimeter FINALDEM:ground=ground',
    'EAST:x=x NORTH:y=y elevation:ground=z Mag_raw:total Mag_corr:total Mag_mlev:total=value Mag_lock:flag Mag_nfilt:total',
    'X:x=x Y:y=y BARO:air ALTURA:radar GPSALT:air=z MDT:ground=ground MAGBASE:steady MAGBRU:total MAGCOR:total MAGMIC:total MAGIGRF:residual=value IGRF:steady LONGITUDE:lon LATITUDE:lat',
    'X:x=x Y:y=y Z:air=z RAW_ALTR:radar ALTR_M_F_LAG:radar=altimeter DTM:ground=ground DIURNAL_COR:small MAG2U:total MAGTF_LEV:total MAG_IGRF:residual=value MAGGRADROT_VERTICAL:small',
    'X_mag:x=x Y_mag:y=y NED30_mag:ground galt_mag:air=z lalt:radar=altimeter basemag:steady magU_raw:total magUf:total magUf_igrf:residual=value',
    'Longitude:lon=x Latitude:lat=y Radar:radar=altimeter Barom:air=z Totmag:total Resmag:residual=value',
    'UTMX:x=x UTMY:y=y radar:radar=altimeter baro:air alt:air=z gnd:small rawmag:total dcmag:total cmag:residual mlmag:residual=value',
    'LAT:lat=y LON:lon=x CORR_DEPTH:ground MAG_TOT:total MAG_RES:residual=value MAG_RESSEN:flag MAG_DICORR:small MAG_SDEPTH:count EOTVOS:zero',
    'x:x=x y:y=y z:air=z mag_awagsLevelled:residual=value mag_tieLevelled:residual TMI_1VD:small TMI_RTP:residual',
    'x:x=x y:y=y z:air=z nT:total=value sq:count cor-nT:zero',
    'x:x=x y:y=y z:air=z mag:total=value mag_corr:small',
    'x:x=x y:y=y z:air=z mag_corr:residual=value mag:total',
    'GRID_EAST:x=x GRID_NORTH:y=y GROUND_ELEV:ground=ground MTC:radar=altimeter AOD:air=z MAG_IGRF55:residual MAG_IGRF90:residual=value',
    'x:x=x y:y=y z:air=z MAG_LEV:total=value MAG_IGRF:steady',
    'x:x=x y:y=y BOTTOM_RDG:total TOP_RDG:total=value VRT_GRAD:small',
    'x:x=x y:y=y z:air=z mag:total anomaly:residual=value',
    'x:x=x y:y=y Elevation:ground=ground Altitude:air=z radalt:radar=altimeter tmi:residual=value tmi_err:small=sd',
  ])('of magnetics: %s', (header) => expectRoles(header, 'tmi'));

  it.each([
    'x:x=x y:y=y elevation:ground=z Hgt_err:small bouguer:bouguer=value',
    'x:x=x y:y=y z:ground=z TC_err:small FAA_sd:small CBA_sd:small=sd CBA:bouguer=value FAA:freeAir',
    'Easting:x=x Northing:y=y NGVD29:ground=z Obs_grav:absolute CBA267:bouguer=value CBA220:bouguer SBA267:bouguer Free_Air:freeAir',
    'DECLAT:lat=y DECLONG:lon=x CAV:count ELEV:ground=z EAV:small ADJG:absolute TCOR:small FREEAIR:freeAir BOUGUER:bouguer=value',
    'EAST:x=x NORTH:y=y GDA94LAT:lat GDA94LONG:lon GRS80HTM:air ORTHOHTM:ground=z OBSG84MGAL:absolute TGRAV67MGAL:absolute GFAAMGAL:freeAir GBC267MGAL:small SCBA267MGAL:bouguer CSCBA267MGAL:bouguer=value DIFFEASTM:small DIFFHTM:small DIFFOBSGMGAL:small',
    'LATITUDE:lat=y LONGITUDE:lon=x STATION_ELEV:ground=z OBSERVED_GRAV:absolute FREE_AIR_AN:freeAir BOUGUER_AN:bouguer=value BOUGUER_DENS:small BOUGUER_CORR:small',
    'x:x=x y:y=y ground_elevation:ground=z inst_height:small obs:absolute bouguer:bouguer=value',
    'Lat:lat=y Long:lon=x Grav:absolute Gravacc:small Gndelev:ground=z Gndelevacc:small Insthgt:small Ellipsoidhgt:ellipsoidal Freeair:freeAir Bouguer:bouguer=value Tcerr:small',
    'x:x=x y:y=y z:zero gps_height:ground=z cba:zero sba:bouguer=value',
    'x:x=x y:y=y z:ground=z observed:anomaly=value predicted:anomaly residual:small',
    'X:y=y Y:x=x lat:lat lon:lon H:ground=z gz:anomaly=value',
    'Easting:zero Northing:zero lat:lat=y lon:lon=x H:ground=z gz:anomaly=value',
    'Easting:x Northing:y Zone:count lat:lat=y lon:lon=x H:ground=z gz:anomaly=value',
    'x:x=x y:y=y z:ground=z FREE_AIR:freeAir SPHERICAL_CAP_BOUGUER:bouguer=value N_VALUE:anomaly',
    'x:x=x y:y=y z:ground=z FAA:freeAir=value BouguerSlab:slab Bouguer_cap:small',
    'x:x=x y:y=y z:ground=z Bouguer:bouguer=value LoopResidual:anomaly Residual:misclosure',
    'x:x=x y:y=y z:ground=z Bouguer:bouguer Residual:anomaly=value',
    'Rechtswert:x=x Hochwert:y=y Höhe:ground=z Schwere:absolute Freiluftanomalie:freeAir Bougueranomalie:bouguer=value',
    'Breite:lat=y Länge:lon=x Høyde:ground=z Bougueranomali:bouguer=value',
    'NZTM_E:x=x NZTM_N:y=y Level:ground=z gz:anomaly=value',
    'Est:x=x Nord:y=y Quota:ground=z gz:anomaly=value',
    'x:x=x y:y=y Peg(mOD):ground=z gz:anomaly=value',
  ])('of gravity: %s', (header) => expectRoles(header, 'gz'));

  it('and names the runners-up', async () => {
    const parsed = await read({ ...PLACE, MAGRES: 'residual', MAGLEV: 'total', MAGRAW: 'total' });
    expect(warningsOf(parsed)).toBe('a.csv: took MAGRES as the reading, and not MAGLEV or MAGRAW.');
  });

  it('whatever the order of the columns', () => {
    const header =
      'lat:lat=y lon:lon=x CompassX:axis CompassY:axis GPSALT:air=z BALT:air MAGRAW:total MAGLEV:total MAGRES:residual=value FLUXZ:axis alt_err:small';
    const orders = fc.shuffledSubarray(header.split(' '), { minLength: 11 });
    return fc.assert(
      fc.asyncProperty(orders, async (cells) => void (await expectRoles(cells.join(' '), 'tmi'))),
      { seed: 1, numRuns: 30 },
    );
  });
});

it.each(['magma', 'Magdalena', 'magnitude', 'basalt', 'weight', 'latest', 'least'])('leaves %s whole', (word) => {
  expect(termsOf(word)).toBe(word.toLowerCase());
});

it('takes "Name" for the stations only if it tells them apart', async () => {
  const named = (Name) => read({ Name, ...PLACE, gz: 'anomaly' });
  expect((await named((i) => `P${i}`)).labels.station).toHaveLength(ROWS);
  expect((await named('Ridge')).labels).toBeUndefined();
});

describe('units', () => {
  const gu = (kind) => times(kind, 10);
  const mixed = (i) => (i % 2 ? height(i) : height(i) / 0.3048);
  it.each<[string, object, string?]>([
    ['decimetres', { ...PLAN, 'HT (dm)': times('ground', 10), gz: 'bouguer' }],
    ['feet run into the name', { ...PLAN, ELEVFT: 'feet', gz: 'bouguer' }],
    ['a unit run into the name', { ...PLACE, GRAVGU: gu('absolute'), BA267MGAL: 'bouguer' }],
    ['gravity units', { ...PLACE, BA267GU: gu('bouguer') }],
    ['µN/kg', { ...PLACE, 'Bouguer (µN/kg)': gu('bouguer') }],
    ['nm/s²', { ...PLACE, 'Bouguer (nm/s²)': times('bouguer', 1e4) }],
    ['yards', { ...PLAN, 'Elev (yd)': times('feet', 1 / 3), gz: 'bouguer' }],
    ['tenths', { ...PLACE, 'Bouguer (0.1 mGal)': gu('bouguer') }],
    ['a multiple', { ...PLAN, 'Elev (m*100)': times('ground', 100), 'CBA (mGal x 10)': gu('bouguer') }],
    ['a power of ten', { ...PLACE, 'Bouguer (10^-5 m/s2)': 'bouguer' }],
    ['a column of units', { ...PLAN, GROUND_ELEVATION: 'feet', UNITS_OF_GND_ELEV: 'feet ', gz: 'bouguer' }],
    ['a unit for each row', { ...PLAN, elev: mixed, elev_unit: (i) => (i % 2 ? 'm' : 'f'), gz: 'bouguer' }],
    ['a unit for the readings', { ...PLACE, bouguer: times('bouguer', 1000), units: 'uGal' }],
    [
      'a title',
      { ...PLAN, h: 'feet', bouguer: gu('bouguer') },
      '# Lines 200 m apart\n# Heights in feet, gravity in um/s2.\n',
    ],
    [
      'a line for each column',
      { ...PLAN, ALT: 'feet', BA: 'bouguer' },
      '# X - easting, m\n# ALT: above the sea (ft)\n',
    ],
    ['the slab, in feet', { ...PLAN, elev: 'feet', FAA: 'freeAir', SBA: 'bouguer' }],
    ['the slab, in gravity units', { ...PLACE, FAA: gu('freeAir'), SBA: gu('bouguer') }],
    [
      'absolute gravity',
      { lon: 'lon', lat: 'lat', elev: times('feet', 1), OG: (i) => 980_710 - 0.3 * height(i), gz: 'bouguer' },
    ],
  ])('are read from %s', async (_, columns, title) => {
    const { z, values } = (await read(columns, {}, title)).arrays;
    for (const i of [0, 1])
      expect([z[i], values[i]]).toEqual([expect.closeTo(height(i), 6), expect.closeTo(bump(i) - 90, 6)]);
  });

  it.each([1e-5, 1e-3, 10, 1000])('of absolute gravity are told by its size, here %d to the mGal', async (factor) => {
    expect((await read({ ...PLACE, gravity: times('absolute', factor) })).arrays.values[0]).toBeCloseTo(
      KINDS.absolute(0),
      4,
    );
  });

  it.each([
    ['Observed gravity (-980000 mGal)', ''],
    ['Gobs', '# Observed gravity less 980,000 mGal\n'],
  ])('of %s have the offset that the file states', async (name, title) => {
    const { arrays } = await read({ ...PLACE, [name]: (i) => KINDS.absolute(i) - 980_000 }, {}, title);
    expect(arrays.values[0]).toBeCloseTo(KINDS.absolute(0), 6);
  });

  it.each(['Bouguer (2.67 g/cm3)', 'Bouguer (kg/m3 2670)', 'Bouguer (w/ terrain)', 'TMI (mlev)'])(
    'are not asked of %s',
    async (name) => {
      expect((await read({ ...PLACE, [name]: 'anomaly' })).arrays.values[0]).toBe(1);
    },
  );

  it('of soundings may be fathoms', async () => {
    const file = fileOf(tableOf({ ...PLAN, 'Depth (fathoms)': (i) => -100 - i }));
    expect((await parseFile(file, { kind: 'terrain' })).arrays.z[0]).toBeCloseTo(-182.88, 6);
  });

  it('of an elevation, the ground and an altimeter are those in which they agree', async () => {
    const { arrays } = await read({
      ...PLAN,
      gpsalt: times('air', 1 / 0.3048),
      dem: 'ground',
      radar: times('radar', 1 / 0.3048),
      tmi: 'residual',
    });
    expect([arrays.z[0], arrays.ground[0]]).toEqual([expect.closeTo(970, 6), 900]);
  });

  it('of eastings are told by the degrees beside them', async () => {
    const feet = { X: times('x', 1 / 0.3048), Y: times('y', 1 / 0.3048) };
    const { arrays } = await read({ ...feet, lon: 'lon', lat: 'lat', 'z (m)': 'ground', gz: 'anomaly' });
    expect(arrays.x[1] - arrays.x[0]).toBeCloseTo(300, 6);
  });
});

describe('degrees', () => {
  const REST = { z: 'ground', gz: 'anomaly' };
  const [lat, lon] = [(i) => 33.51 + i / 100, (i) => 70.26 + i / 100];
  const [whole, minutes] = [(of) => (i) => Math.floor(of(i)), (of) => (i) => ((of(i) % 1) * 60).toFixed(4)];
  const packed = (of) => (i) => (100 * whole(of)(i) + Number(minutes(of)(i))).toFixed(4);
  const minus = (of) => (i) => -of(i);
  it.each<[string, object, string?]>([
    ['their names', { 'Latitude (S)': lat, 'Longitude (deg W)': lon, ...REST }],
    ['names over signed values', { Lat_S: minus(lat), Long_W: minus(lon), ...REST }],
    ['a title', { lat: minus(lat), lon, ...REST }, 'Longitude is positive west\n'],
    ['letters beside them', { lat, NS: 'S', lon, EW: 'W', ...REST }],
    ['letters with no header', [lat, 'S', lon, 'W', 'ground', 'anomaly']],
    [
      'columns of minutes',
      { LatD: minus(whole(lat)), LatM: minutes(lat), lon_deg: minus(whole(lon)), min: minutes(lon), ...REST },
    ],
    [
      'minutes, seconds and letters',
      {
        'Lat (deg)': 33,
        'Lat (min)': 30,
        'Lat (sec)': (i) => 36 + i,
        H1: 'S',
        LonD: 70,
        LonM: 15,
        LonS: 36,
        H2: 'W',
        ...REST,
      },
    ],
    ['Spanish names', { 'Latitud Sur': lat, 'Longitud Oeste': lon, ...REST }],
    ['O for west', { 'Latitude Sud': lat, 'Longitude (O)': lon, ...REST }],
    ['O in the cells', { Latitud: minus(lat), Longitud: (i) => `${lon(i).toFixed(2)}°O`, ...REST }],
    ['O beside them', { Latitud: lat, H1: 'Sur', Longitud: lon, H2: 'O', ...REST }],
    ['ddmmss', { 'Lat (S)': (i) => 333_036 + i, 'Long (W)': (i) => 701_536 + i, ...REST }],
    ['dd.mmss', { 'Lat (DD.MMSS)': (i) => -33.3036 - i / 100, 'Long (DD.MMSS)': -70.1536, ...REST }],
    ['NMEA', { lat: packed(lat), lat_dir: 'S', lon: packed(lon), lon_dir: 'W', ...REST }],
  ])('take their sign and parts from %s', async (_, columns, title) => {
    const { arrays } = await read(columns, {}, title);
    expect([arrays.latitude[0], arrays.longitude[0], arrays.z[0]]).toEqual([
      expect.closeTo(-33.51, 6),
      expect.closeTo(-70.26, 6),
      900,
    ]);
  });

  it('are east for the German O, and refused for an O of no known language', async () => {
    const inCells = (i) => `${lon(i).toFixed(2)}°O`;
    expect((await read({ Breite: lat, Länge: inCells, ...REST })).arrays.longitude[0]).toBeCloseTo(70.26, 6);
    await expect(read({ lat, 'lon (O)': lon, ...REST })).rejects.toThrow('could mean west or east');
  });

  it('are dd.mmss if no minute or second of many reaches 60', async () => {
    const rows = Array.from({ length: 50 }, (_, i) => `33.${10 + i}${59 - i},20.${59 - i}${10 + i},900,${i}`);
    const { arrays } = await parseFile(fileOf(['lat,lon,z,gz', ...rows].join('\n')));
    expect(arrays.latitude[0]).toBeCloseTo(33 + 10 / 60 + 59 / 3600, 6);
  });

  it.each([
    ['EPSG:2393', 3_000_000],
    ['EPSG:32635', 0],
  ])('and eastings come second where X only fits %s as a northing', async (crs, zone) => {
    const { arrays } = await read({ X: 'y', Y: (i) => zone + KINDS.x(i), ...REST }, { crs });
    expect([arrays.x[0], arrays.y[0]]).toEqual([zone + 412_000, 5_100_000]);
  });

  it('are west on a North American datum, and east otherwise', async () => {
    expect((await read({ lat, lon, ...REST }, { crs: 'EPSG:4269' })).arrays.longitude[0]).toBeCloseTo(-70.26, 3);
    expect((await read({ lat, lon, ...REST })).arrays.longitude[0]).toBeCloseTo(70.26, 3);
  });

  it.each<[object, string, string | null]>([
    [{ LAT_NAD27: lat, LON_NAD27: minus(lon) }, '', 'EPSG:4267'],
    [{ lat, lon: minus(lon) }, 'Datum: NAD 27\nHeights above the WGS84 ellipsoid\n', 'EPSG:4267'],
    [{ lat, lon: minus(lon), datum: 'NAD83' }, '', 'EPSG:4269'],
    [{ X_NAD27_UTM11: 'x', Y_NAD27_UTM11: 'y' }, '# GPS fixes were in WGS84\n', 'EPSG:26711'],
    [{ E_MGA94: 'x', N_MGA94: 'y', zone: 55 }, '', 'EPSG:28355'],
    [PLAN, '# WGS84, UTM zone 19 South\n', 'EPSG:32719'],
    [{ ...PLAN, 'UTM Zone': '35J' }, '', 'EPSG:32735'],
    [{ ...PLAN, 'UTM Zone': '19S' }, '', 'EPSG:32719'],
    [{ ...PLAN, 'UTM Zone': '19' }, '', null],
    [PLAN, '# EPSG:25833\n', 'EPSG:25833'],
    [PLAN, '# GPS fixes were in EPSG:4326\n', null],
    [PLAN, '# UTM zone 17\n', null],
  ])('and eastings have the system that the file states, case %#', async (columns, title, code) => {
    expect((await read({ ...columns, ...REST }, {}, title)).choices.crs?.split(' ')[0] ?? null).toBe(code);
  });

  it('and eastings have the system of a .prj file, or a warning', async () => {
    const text = tableOf({ ...PLAN, ...REST });
    const beside = (prj) => parseFile({ ...fileOf(text), companions: [fileOf(prj, 'a.prj')] });
    const wkt = 'PROJCS["WGS 84 / UTM zone 33N",GEOGCS["WGS 84"],UNIT["metre",1],AUTHORITY["EPSG","32633"]]';
    expect((await beside(wkt)).inspection.crs).toContain('EPSG:32633');
    expect(warningsOf(await beside('no system'))).toContain('a.prj describes no coordinate system');
  });

  it('are needed where the eastings are in several zones', async () => {
    await expect(read({ ...PLAN, zone: (i) => 54 + (i % 2), ...REST })).rejects.toThrow('several zones (54, 55');
  });
});

it.each<[object, number, string?]>([
  [{ year: 1961 }, 1961.5],
  [{ YEAR: 1981, DOY: 100 }, 1981.27],
  [{ Date: (i) => (i < 9 ? '' : '11/20/1995'), Time: (i) => `35:2${i % 10}.7` }, 1995.88],
  [{ date: '05/14/23' }, 2023.36],
  [{ date: '2008/213' }, 2008.58],
  [{ Date: 'July 22 1990' }, 1990.55],
  [{ Date: '22-Sept-1990' }, 1990.72],
  [{ Date: 38_500 }, 2005.4],
  [{ Date: 980_612 }, 1998.44],
  [{ DATE: 1082007 }, 2007.5],
  [{ DATA: '2005/08/01', date_processed: 20200101 }, 2005.58],
  [{}, 1987.5, '# Exported 2021\n# Flown in 1987 by the state\n'],
])('reads the date from %j', async (columns, year, title) => {
  expect((await read({ ...columns, ...PLACE, tmi: 'residual' }, {}, title)).year).toBeCloseTo(year, 1);
});

describe('leaves out and names', () => {
  const but = (kind, value) => (i) => (i === 4 ? value : KINDS[kind](i));
  it.each<[object, string?]>([
    [{ lon: but('lon', 0), lat: but('lat', 0), gz: 'anomaly' }],
    [{ x: but('x', 0), y: but('y', 0), gz: 'anomaly' }],
    [{ lon: 'lon', lat: but('lat', -99), gz: 'anomaly' }],
    [{ ...PLAN, z: but('ground', -32_768), gz: 'anomaly' }],
    [{ ...PLAN, gz: but('anomaly', 999.99) }],
    [{ ...PLAN, gz: but('anomaly', -99) }],
    [{ ...PLAN, mag: but('total', 0) }],
    [{ ...PLAN, gz: but('bouguer', 0) }],
    [{ ...PLAN, z: but('ground', 0), gz: 'anomaly' }],
    [{ ...PLAN, gz: but('anomaly', '#NV') }],
    [{ ...PLAN, gz: but('anomaly', '#¡DIV/0!') }],
    [{ ...PLAN, mag: but('total', 500_000) }],
    [{ ...PLAN, gz: but('anomaly', -77) }, '# Null value: -77\n'],
  ])('a void or a fix at 0, 0, case %#', async (columns, title) => {
    const parsed = await read(columns, {}, title);
    expect(parsed.inspection).toMatchObject({ count: ROWS - 1, skippedRows: 1 });
    expect(warningsOf(parsed)).toContain(`(line ${title ? 7 : 6})`);
  });

  it('no zero among small anomalies, nor the heights of stations at sea', async () => {
    const parsed = await read({ ...PLAN, z: (i) => (i < 8 ? 0 : height(i)), gz: but('anomaly', 0) });
    expect(parsed.inspection.count).toBe(ROWS);
  });

  it('no origin of a local grid, and no value among its like', async () => {
    const parsed = await read({ x: east, y: north, z: but('ground', 999), gz: but('bouguer', -99) });
    expect(parsed.inspection).toMatchObject({ count: ROWS, warnings: [] });
  });
});

describe('asks', () => {
  it.each<[string, object, string[], string?]>([
    ['x and y like degrees', { x: 'lon', y: 'lat', gz: 'anomaly' }, ['--length-unit deg', '--length-unit km']],
    ['x like a northing', { x: 'y', y: 'x', gz: 'anomaly' }, ['--x-column y --y-column x', '--x-column x']],
    ['Gauss–Krüger order', { X: 'y', Y: (i) => 6e6 + KINDS.x(i), gz: 'anomaly' }, ['--x-column Y --y-column X']],
    ['zone 11S', { x: 'x', y: times('y', 0.8), zone: '11S', gz: 'anomaly' }, ['--crs EPSG:32611', '--crs EPSG:32711']],
    ['unsigned longitudes', { lon: times('lon', 7), lat: 'lat', ELEV_FT: 'feet', gz: 'anomaly' }, ['--crs EPSG:4267']],
    ['an unknown unit of gravity', { ...PLACE, 'Bouguer (mN/t)': 'anomaly' }, ['"mN/t"', '--gravity-unit um/s2']],
    ['an unknown magnetic unit', { ...PLACE, 'TMI (mG)': 'residual' }, ['"mG"', '--magnetic-unit nT']],
    [
      'bare principal facts',
      ['count', (i) => KINDS.x(i) + 0.5, 'y', 'ground', 'absolute', 'freeAir', 'bouguer'],
      ['--channel 5 --z-column 4', '--channel 7 --z-column 4'],
    ],
    ['an unknown unit of gradients', { ...PLACE, 'Gzz (Gal/km)': 'anomaly' }, ['--gradient-unit mGal/km']],
    ['a tiny anomaly', { ...PLACE, gz: times('anomaly', 1e-5) }, ['--gravity-unit m/s2', '--gravity-unit mGal']],
    ['a vast anomaly', { ...PLACE, bouguer: times('bouguer', 15) }, ['--gravity-unit um/s2']],
    ['a steep anomaly', { ...PLACE, value: times('anomaly', 70) }, ['--gravity-unit uGal', '--component tmi']],
    ['gravity in two units', { ...PLACE, GRAVGU: times('absolute', 10), BA: 'anomaly' }, ['--gravity-unit um/s2']],
    ['a field like µT', { ...PLACE, mag: times('total', 1e-3) }, ['--magnetic-unit uT', '--magnetic-unit nT']],
    ['an unknown column', { ...PLACE, ch1: 'anomaly' }, ['--component tmi', '--component gz']],
    ['a file named as magnetic', { ...PLACE, value: 'anomaly' }, ['--component tmi', '--component gz'], 'mag.csv'],
    ['heights like feet', { ...PLAN, elev: times('ground', 8), gz: 'anomaly' }, ['--height-unit ft']],
    ['two heights', { ...PLAN, Elevation: 'ground', Altitude: 'air', tmi: 'residual' }, ['--z-column Altitude']],
    [
      'a height below the ground',
      { ...PLAN, alt: 'radar', dem: 'ground', tmi: 'residual' },
      ['--altimeter-column alt'],
    ],
    ['bare columns out of order', ['x', 'y', 'bouguer', 'ground'], ['--channel 4', '--channel 3']],
    ['a bare fifth column', ['x', 'y', 'ground', 'freeAir', 'bouguer'], ['--sd-column none --channel 5']],
    ['gradients in unstated axes', { ...PLACE, Txz: 'anomaly', Tzz: 'anomaly' }, ['--axes END', '--axes NED']],
  ])('about %s, and reads it once answered', async (_, columns, flags, name) => {
    const error = await read(columns, {}, '', name).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Ambiguity);
    for (const flag of flags) expect(error.message).toContain(flag);
    for (const { choices } of error.question.answers) {
      const next = await read(columns, withChanges({}, choices), '', name).catch((thrown) => thrown);
      expect(next.question?.text).not.toBe(error.question.text);
    }
    expect((await read(columns, error.question.answers[0].choices, '', name)).inspection.count).toBe(ROWS);
  });
});

it.each<[object, string, string?]>([
  [{ ...PLAN, grid_code: 'ground' }, 'terrain'],
  [{ ...PLAN, value: 'ground' }, 'terrain'],
  [{ ...PLAN, dem: 'ground' }, 'terrain'],
  [['x', 'y', 'ground'], 'terrain'],
  [{ ...PLAN, value: 'bouguer' }, 'survey'],
  [{ ...PLAN, value: 'ground' }, 'survey', 'gravity.csv'],
  [{ ...PLAN, z: 'total' }, 'survey', 'dem.csv'],
  [['x', 'y', 'absolute'], 'survey'],
])('tells terrain by its values: %j is %s', async (columns, kind, name) => {
  const interpreted = await interpretFile(fileOf(tableOf(columns), name));
  expect(interpreted.kind).toBe(kind);
  if (kind === 'terrain') expect((await interpreted.parse()).arrays.z[0]).toBe(900);
});

it('asks whether the depths of terrain are below the sea, and says how to answer in a run', async () => {
  const terrain = (choices?) => parseFile(fileOf(tableOf({ ...PLAN, depth: 'radar' })), { choices });
  await expect(terrain()).rejects.toThrow('"topographyTable": {"columns":{"z":"minus_depth"}}');
  expect((await terrain({ columns: { z: 'minus_depth' } })).arrays.z[0]).toBe(-70);
});

it('reads a title that holds numbers, above columns that spaces separate', async () => {
  const title = 'Survey of Hill 7, flown 12 March 1999\nNAD 83 and UTM zone 12\n';
  const parsed = await parseFile(fileOf(title + tableOf({ ...PLACE, tmi: 'residual' }).replaceAll(',', ' ')));
  expect([parsed.inspection.count, parsed.inspection.crs]).toEqual([ROWS, expect.stringContaining('EPSG:26912')]);
  expect(parsed.year).toBeCloseTo(1999.19, 1);
});

it.each([{ Gobs: (i) => KINDS.absolute(i) - 980_000 }, { gravity: (i) => 200 - 0.2 * height(i) + bump(i) / 10 }])(
  'refuses to invert relative observed gravity, case %#',
  async (columns) => {
    const parsed = await read({ ...PLACE, ...columns });
    expect(() => requireReduced('a.csv', parsed, partsOf(parsed)[0])).toThrow('relative observed gravity');
    const anomaly = await read({ ...PLACE, gravity: 'bouguer' });
    expect(partsOf(anomaly)[0].fromMeter).toBe(false);
  },
);

it('lists the units that it converts, and warns of a length that may be the elevation', async () => {
  const inspect = (columns) => inspectFile(fileOf(tableOf({ ...PLAN, ...columns, gz: 'anomaly' })));
  expect((await inspect({ ELEV_FT: 'feet' })).details).toEqual([['Units', 'elevations in ft']]);
  expect((await inspect({ 'Peg (m)': 'ground' })).warnings.join()).toContain('If Peg (m) is one');
});
