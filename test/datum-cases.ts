// Points on old datums, each with its system as Esri writes it, and where PROJ 9 puts it when it has no grids.

const DEGREE = 'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]';
const CLARKE = 'SPHEROID["Clarke_1866",6378206.4,294.9786982]';

export const esriGeographic = (name, spheroid, angles = DEGREE, datum = name) =>
  `GEOGCS["GCS_${name}",DATUM["D_${datum}",${spheroid}],${angles}]`;

export const esriProjected = (name, geographic, method, parameters, unit = '"Meter",1.0') =>
  `PROJCS["${name}",${geographic},PROJECTION["${method}"],${Object.entries(parameters)
    .map(([key, value]) => `PARAMETER["${key}",${value}]`)
    .join()},UNIT[${unit}]]`;

const transverse = (name, geographic, meridian, northing, { scale = 0.9996, latitude = 0, unit = undefined } = {}) =>
  esriProjected(
    name,
    geographic,
    'Transverse_Mercator',
    {
      False_Easting: 500000,
      False_Northing: northing,
      Central_Meridian: meridian,
      Scale_Factor: scale,
      Latitude_Of_Origin: latitude,
    },
    unit,
  );

export const NAD27 = esriGeographic('North_American_1927', CLARKE);
export const US_FOOT = '"Foot_US",0.3048006096012192';

export const DATUM_CASES = [
  {
    from: 'EPSG:20354',
    to: 'EPSG:28354',
    given: [452_565, 7_551_597],
    right: [452_687.8, 7_551_773.2],
    shift: 'AGD84 to GDA94 (2) (EPSG:1280); accurate to 1 m',
    prj: transverse(
      'AGD_1984_AMG_Zone_54',
      esriGeographic('Australian_1984', 'SPHEROID["Australian",6378160.0,298.25]'),
      141,
      1e7,
    ),
  },
  {
    from: 'EPSG:24879',
    to: 'EPSG:32719',
    given: [364_883, 6_009_401],
    right: [364_698.5, 6_009_024.3],
    shift: 'PSAD56 to WGS 84 (17)',
    prj: transverse(
      'PSAD_1956_UTM_Zone_19S',
      esriGeographic('Provisional_S_American_1956', 'SPHEROID["International_1924",6378388.0,297.0]'),
      -69,
      1e7,
    ),
  },
  {
    from: 'EPSG:26711',
    to: 'EPSG:32611',
    given: [457_009, 4_372_175],
    right: [456_929.6, 4_372_373.5],
    shift: 'NAD27 to WGS 84 (6) (EPSG:1175); accurate to 7 m',
    prj: transverse('NAD_1927_UTM_Zone_11N', NAD27, -117, 0),
  },
  {
    from: 'EPSG:27572',
    to: 'EPSG:2154',
    given: [787_488, 1_652_053],
    right: [832_056.6, 6_084_574.6],
    shift: 'NTF (Paris) to NTF (1) (EPSG:1763); then NTF to ',
    prj: esriProjected(
      'NTF_Paris_Lambert_Zone_II',
      esriGeographic(
        'NTF_Paris',
        'SPHEROID["Clarke_1880_IGN",6378249.2,293.4660212936265]',
        'PRIMEM["Paris",2.337229166666667],UNIT["Grad",0.01570796326794897]',
        'NTF',
      ),
      'Lambert_Conformal_Conic',
      {
        False_Easting: 600000,
        False_Northing: 2200000,
        Central_Meridian: 0,
        Standard_Parallel_1: 52,
        Scale_Factor: 0.99987742,
        Latitude_Of_Origin: 52,
      },
    ),
  },
  {
    from: 'EPSG:3562',
    to: 'EPSG:32604',
    given: [80_413, 389_070],
    right: [614_309.0, 2_366_471.0],
    // The point is on Oahu, outside this zone. PROJ keeps to the zone's own shift, which differs from Oahu's by 3.5 m.
    digits: -1,
    shift: 'Old Hawaiian to WGS 84 (',
    prj: transverse(
      'Old_Hawaiian_StatePlane_Hawaii_2_FIPS_5102',
      esriGeographic('Old_Hawaiian', CLARKE),
      -156.6666666666667,
      0,
      {
        scale: 0.9999666666666667,
        latitude: 20.33333333333333,
        unit: US_FOOT,
      },
    ),
  },
];
