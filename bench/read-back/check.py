"""Exports a known model in every format, and reads each back with another program.

Values are compared at their coordinates, on a north-aligned mesh and on one rotated by 30° in a system of feet. It
needs `soffice` and `pdftotext` on the path. Arguments pick the checks whose names contain them.

    micromamba create -n readers -c conda-forge gdal libgdal-netcdf discretize mira-omf geoh5py ezdxf vtk-base netcdf4 trimesh
    npm run build
    micromamba run -n readers python bench/read-back/check.py

It has passed with GDAL 3.10, VTK 9.3, discretize 0.11, mira-omf 3.3, geoh5py 0.11, ezdxf 1.4 and LibreOffice 7.4.
"""
import json
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

sys.dont_write_bytecode = True

import numpy as np
from numpy.testing import assert_allclose
from osgeo import osr

import readers
from truth import BACKGROUND, NAME, Truth

HERE = Path(__file__).resolve().parent
UTF8_CSV = "csv:Text - txt - csv (StarCalc):44,34,76"


class Case:
    def __init__(self, folder, truth):
        self.folder, self.truth, self.project = folder, truth, folder / "known.plumbline"
        self.system = osr.SpatialReference()
        self.system.ImportFromEPSG(truth.epsg)
        description = json.dumps(truth.description())
        subprocess.run(["node", HERE / "make-project.mjs", self.project], input=description, text=True, check=True)

    def write(self, name, *flags, command="export"):
        words = ["node", HERE / "../../bin/plumbline.js", command, self.project, "--out", self.folder / name, *flags]
        done = subprocess.run(words, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        self.told = done.stderr
        return self.folder / name

    def degrees(self, points):
        return readers.degrees(self.system, np.array(points) / self.system.GetLinearUnits())

    def require_system(self, system):
        point = [self.truth.dense_centre]
        assert_allclose(readers.degrees(system, point), self.degrees(point), rtol=0, atol=2e-5)


def model(case, extension, read):
    truth = case.truth
    flags = ["--omf-reader", "discretize"] if extension == "omf" else []
    points, values, volumes = read(case.write(f"model.{extension}", *flags))
    is_resampled = truth.rotation != 0 and volumes is not None
    assert ("resampled" in case.told) == is_resampled
    if not is_resampled:
        assert np.isfinite(values).sum() == np.isfinite(truth.values).sum()
        assert_allclose(values, truth.at(points), rtol=1e-6)
        assert_allclose(points[np.isfinite(values)].mean(axis=0), truth.centres[np.isfinite(truth.values)].mean(axis=0), rtol=0, atol=0.05)
    else:
        masses = np.where(values > 0.01, values * volumes, 0)
        assert_allclose(masses.sum(), 0.75 * truth.dense_volume, rtol=0.005)
        assert_allclose(masses @ points / masses.sum(), truth.dense_centre, rtol=0, atol=0.5)
        assert np.all(truth.at(points[values < -0.24]) == -0.25) and np.any(values < -0.24)
    _, cut, _ = read(case.write(f"cut.{extension}", "--cutoff", "-0.24", "--absolute", *flags))
    assert_allclose([np.nanmin(cut), np.nanmax(cut)], BACKGROUND - 0.25, atol=0.011)


def netcdf_system(case):
    case.require_system(readers.gdal.Open(str(case.write("system.nc"))).GetSpatialRef())


def surface(case, extension, read):
    mesh = read(case.write(f"surface.{extension}"))
    assert mesh.is_watertight and mesh.is_winding_consistent
    mesh.apply_translation(-case.truth.dense_centre)
    # It cuts across the box's edges, and lies midway between the centres of uneven layers.
    assert_allclose(mesh.volume, case.truth.dense_volume, rtol=0.05)
    assert_allclose(mesh.center_mass, [0, 0, 0], atol=3)
    assert_allclose(np.ptp(mesh.vertices @ case.truth.axes.T, axis=0)[:2], [220, 150], atol=1)


def grid(case, extension):
    x, y, values, system = readers.grid(case.write(f"slice.{extension}", "--elevation", "350"))
    expected = case.truth.at(np.c_[x, y, np.full(x.size, 350)])
    # A node on a face between two cells may take either.
    nudged = [case.truth.at(np.c_[x + step, y + step, np.full(x.size, 350)]) for step in (-1e-3, 1e-3)]
    is_clear = np.isclose(*nudged, rtol=1e-9, atol=0, equal_nan=True)
    assert is_clear.mean() > 0.6 and {0.75, -0.25} <= set(values)
    assert_allclose(values[is_clear], expected[is_clear], rtol=1e-6)
    case.require_system(system)
    x, y, values, _ = readers.grid(case.write(f"residuals.{extension}", "--what", "residuals"))
    assert np.isfinite(values).mean() > 0.6
    assert_allclose(values[np.isfinite(values)], 0.25 * case.truth.gravity(x, y)[np.isfinite(values)], rtol=1e-5)


def table(case, extension, prepare=lambda path: path):
    truth = case.truth
    for what, keys, expected in [
        ("data", "x y z observed predicted sd", truth.readings),
        ("bodies", "x y z volume_m3 excess_t", np.array([[*truth.dense_centre, truth.dense_volume, 0.75 * truth.dense_volume]])),
    ]:
        rows, system = readers.features(prepare(case.write(f"{what}.{extension}", "--what", what)))
        assert_allclose([[float(row[key]) for key in keys.split()] for row, _ in rows], expected, rtol=0, atol=1e-3)
        points = [point for _, point in rows]
        if extension == "shp":
            assert_allclose(points, expected[:, :3], rtol=0, atol=1e-3)
            case.require_system(system)
        elif system:
            assert_allclose(np.array(points)[:, :2], case.degrees(expected), rtol=0, atol=2e-5)
    assert rows[0][0]["name"] == ("'" if extension == "csv" else "") + NAME


def observations(case):
    assert_allclose(np.loadtxt(case.write("data.obs"), skiprows=1), case.truth.readings[:, [0, 1, 2, 3, 5]])


def report(case, extension, prepare):
    text = readers.pdf_text(prepare(case.write(f"report.{extension}", "--title", NAME, command="report")))
    assert text.startswith(NAME) and "not resource estimates" in text and f"{case.truth.dense_centre[0]:,.0f}" in text


MODELS = dict(den=readers.den, csv=readers.block_csv, vtr=readers.vtr, omf=readers.omf_volume, geoh5=readers.geoh5, nc=readers.nc)
through_calc = lambda path: readers.through_libreoffice(path, UTF8_CSV)
CHECKS = {
    **{f"model .{extension}": (model, extension, read) for extension, read in MODELS.items()},
    "coordinate system of .nc": (netcdf_system,),
    **{f"surface .{extension}": (surface, extension, getattr(readers, extension)) for extension in ["dxf", "obj", "glb"]},
    **{f"grid .{extension}": (grid, extension) for extension in ["tif", "grd", "asc"]},
    **{f"table .{extension}": (table, extension) for extension in ["csv", "geojson", "kml", "shp"]},
    "table .csv in LibreOffice": (table, "csv", through_calc),
    "table .xlsx in LibreOffice": (table, "xlsx", through_calc),
    "observations .obs": (observations,),
    "report .pdf": (report, "pdf", lambda path: path),
    "report .docx in LibreOffice": (report, "docx", lambda path: readers.through_libreoffice(path, "pdf")),
}

failures = 0
# The second system is in feet.
for rotation, epsg in [(0, 28354), (30, 2227)]:
    with tempfile.TemporaryDirectory() as folder:
        case = Case(Path(folder), Truth(rotation, epsg))
        for name, (check, *arguments) in CHECKS.items():
            if not all(word in name for word in sys.argv[1:]):
                continue
            try:
                check(case, *arguments)
                print(f"ok      {name}, rotated {rotation}°, EPSG:{epsg}", flush=True)
            except Exception:
                failures += 1
                print(f"FAILED  {name}, rotated {rotation}°, EPSG:{epsg}\n{traceback.format_exc(-2)}", flush=True)
sys.exit(failures > 0)
