import { projectionTerms, projString } from '../crs/proj-terms';
import { numbersOf, textOf, type Variable } from './netcdf-dataset';

/** The system that a grid mapping of the CF conventions gives by parameters, with its false origin in metres. */
export function crsOfGridMapping(mapping: Variable): string | undefined {
  const number = (...names: string[]) => names.flatMap((name) => numbersOf(mapping, name)).at(0);
  const method = textOf(mapping, 'grid_mapping_name') ?? '';
  const [lat_1, lat_2] = numbersOf(mapping, 'standard_parallel');
  const projection =
    method === 'latitude_longitude'
      ? { proj: 'longlat' }
      : projectionTerms(method, {
          lat_0: number('latitude_of_projection_origin'),
          lon_0: number(
            'longitude_of_central_meridian',
            'longitude_of_projection_origin',
            'straight_vertical_longitude_from_pole',
          ),
          lat_1,
          lat_2,
          k: number('scale_factor_at_central_meridian', 'scale_factor_at_projection_origin'),
          x_0: number('false_easting'),
          y_0: number('false_northing'),
        });
  const datum = textOf(mapping, 'horizontal_datum_name') ?? textOf(mapping, 'geographic_crs_name');
  const ellipsoid = { a: number('semi_major_axis'), rf: number('inverse_flattening') };
  return projection && datum && projString({ ...projection, datum, ...ellipsoid });
}
