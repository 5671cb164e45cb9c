"""Each format, through a program that Plumbline did not write."""
import subprocess
from pathlib import Path

import discretize
import ezdxf
import netCDF4
import numpy as np
import omf
import trimesh
from discretize.mixins.omf_mod import _unravel_data_array
from geoh5py import Workspace
from osgeo import gdal, ogr, osr
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkCellCenters
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader

gdal.UseExceptions()
ogr.UseExceptions()
# conda's build would otherwise try to fetch datum grids.
osr.SetPROJEnableNetwork(False)

# Models give their cells' centres, their values, and their volumes if they may have been resampled.


def den(path):
    mesh = discretize.TensorMesh.read_UBC(str(path.with_suffix(".msh")))
    values = mesh.read_model_UBC(str(path))
    return mesh.cell_centers, np.where(values == -99999, np.nan, values), mesh.cell_volumes


def block_csv(path):
    rows = [[float(value) for value in row.values()] for row, _ in features(path)[0]]
    return np.array(rows)[:, :3], np.array(rows)[:, 3], None


def vtr(path):
    reader, centres = vtkXMLRectilinearGridReader(), vtkCellCenters()
    reader.SetFileName(str(path))
    centres.SetInputConnection(reader.GetOutputPort())
    centres.Update()
    grid = reader.GetOutput()
    assert grid.GetFieldData().GetAbstractArray("units").GetValue(0) == "g/cm3"
    assert "Ñ" in grid.GetFieldData().GetAbstractArray("title").GetValue(0)
    axes = [grid.GetXCoordinates(), grid.GetYCoordinates(), grid.GetZCoordinates()]
    volumes = np.einsum("i,j,k->kji", *[np.diff(vtk_to_numpy(axis)) for axis in axes]).ravel()
    points = vtk_to_numpy(centres.GetOutput().GetPoints().GetData())
    return points, vtk_to_numpy(grid.GetCellData().GetScalars()), volumes


def omf_volume(path):
    """The omf package reads and validates the file, and discretize says which value is in which cell."""
    project = omf.OMFReader(str(path)).get_project()
    assert project.validate()
    [volume] = project.elements
    geometry = volume.geometry
    mesh = discretize.TensorMesh([geometry.tensor_u, geometry.tensor_v, geometry.tensor_w])
    points = project.origin + geometry.origin + mesh.cell_centers @ np.array([geometry.axis_u, geometry.axis_v, geometry.axis_w])
    return np.array(points), _unravel_data_array(np.array(volume.data[0].array), *mesh.shape_cells), None


def geoh5(path):
    with Workspace(path, mode="r") as workspace:
        [model] = workspace.objects
        assert "EPSG:" in model.coordinate_reference_system["Name"]
        return model.centroids, model.children[0].values, None


def nc(path):
    with netCDF4.Dataset(path) as data:
        data.set_always_mask(False)
        [variable] = [variable for variable in data.variables.values() if variable.ndim == 3]
        assert variable.units == "g/cm3" and variable.dimensions == ("z", "y", "x")
        z, y, x = np.meshgrid(*[data[axis][:] for axis in "zyx"], indexing="ij")
        volumes = np.einsum("k,j,i->kji", *[np.diff(data[f"{axis}_bounds"][:])[:, 0] for axis in "zyx"]).ravel()
        return np.c_[x.ravel(), y.ravel(), z.ravel()], np.ma.filled(variable[:], np.nan).ravel(), volumes


# Surfaces give one mesh, with z up.


def dxf(path):
    document = ezdxf.readfile(path)
    assert not document.audit().has_errors
    corners = np.array([[face[corner].xyz for corner in range(3)] for face in document.modelspace().query("3DFACE")])
    return trimesh.Trimesh(**trimesh.triangles.to_kwargs(corners))


def obj(path):
    return trimesh.load(path, force="mesh")


def glb(path):
    mesh = trimesh.load(path, force="mesh")
    x, up, south = mesh.vertices.T
    return trimesh.Trimesh(np.c_[x, -south, up], mesh.faces)


def grid(path):
    """Easts, norths and values of the nodes, and the coordinate system."""
    data = gdal.Open(str(path))
    left, width, _, top, _, height = data.GetGeoTransform()
    x, y = np.meshgrid(left + width * (np.arange(data.RasterXSize) + 0.5), top + height * (np.arange(data.RasterYSize) + 0.5))
    band = data.GetRasterBand(1)
    values = np.where(band.GetMaskBand().ReadAsArray() > 0, band.ReadAsArray(), np.nan)
    # GDAL does not look beside a Surfer grid.
    system = data.GetSpatialRef() or osr.SpatialReference(path.with_suffix(".prj").read_text())
    return x.ravel(), y.ravel(), values.ravel(), system


def features(path):
    """The attributes and the point of each row, and the coordinate system."""
    source = ogr.Open(str(path))
    layer = source.GetLayer(0)
    rows = [({key.lower(): value for key, value in row.items().items()}, row.geometry() and row.geometry().GetPoint()) for row in layer]
    return rows, layer.GetSpatialRef() and layer.GetSpatialRef().Clone()


def through_libreoffice(path, kind):
    folder = path.parent / "libreoffice"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    # Without a window, it does not look at a byte-order mark.
    encoding = ["--infilter=CSV:44,34,76"] if path.suffix == ".csv" else []
    words = ["soffice", profile, "--headless", *encoding, "--convert-to", kind, "--outdir", folder, path]
    subprocess.run(words, check=True, capture_output=True)
    return Path(folder / path.name).with_suffix("." + kind.split(":")[0])


def degrees(system, points):
    system, globe = system.Clone(), osr.SpatialReference()
    globe.ImportFromEPSG(4326)
    for each in (system, globe):
        each.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return np.array(osr.CoordinateTransformation(system, globe).TransformPoints(np.array(points)[:, :2].tolist()))[:, :2]


def pdf_text(path):
    return subprocess.run(["pdftotext", path, "-"], check=True, capture_output=True, text=True).stdout
