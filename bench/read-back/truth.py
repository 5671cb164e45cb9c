"""A lopsided model and its survey, placed on the map with no help from Plumbline."""
import numpy as np

ORIGIN = np.array([452000.0, 7551000.0, 400.0])
WIDTHS = [[60] + [20] * 24 + [40, 80], [90] + [30] * 13 + [70], [10, 10, 20, 20, 30, 30, 50]]
# Along the mesh's east and north, and down from its top.
DENSE = np.array([[260, 480], [120, 270], [40, 120]])
LIGHT = np.array([[100, 200], [330, 450], [20, 60]])
BACKGROUND = 2.8
NAME = '=1+1 <b>&"Ñ"</b>'


class Truth:
    def __init__(self, rotation, epsg):
        self.rotation, self.epsg = rotation, epsg
        turn = np.radians(rotation)
        # Rows: the mesh's east, north and down. Its north has a bearing of `rotation`.
        self.axes = np.array([[np.cos(turn), -np.sin(turn), 0], [np.sin(turn), np.cos(turn), 0], [0, 0, -1]])
        self.edges = [np.cumsum([0] + widths) for widths in WIDTHS]
        u, v, w = [(edges[1:] + edges[:-1]) / 2 for edges in self.edges]
        self.centres = self.on_map([[a, b, c] for b in v for a in u for c in w])
        self.values = self.at(self.centres)
        x, y = np.meshgrid(np.arange(10, 600, 80), np.arange(30, 500, 110))
        x, y = ORIGIN[0] + x.ravel(), ORIGIN[1] + y.ravel()
        observed = self.gravity(x, y)
        self.readings = np.c_[x, y, 401 + np.arange(x.size), observed, 0.75 * observed, np.full(x.size, 0.05)]

    def on_map(self, local):
        return ORIGIN + np.array(local) @ self.axes

    def gravity(self, x, y):
        return 2 + (x - ORIGIN[0]) / 100 - (y - ORIGIN[1]) / 400

    def at(self, points):
        """The contrast at map points. Every cell differs a little from every other."""
        local = (np.array(points) - ORIGIN) @ self.axes.T
        i, j, k = [np.searchsorted(edges, local[:, axis]) for axis, edges in enumerate(self.edges)]
        inside = lambda box: np.all((local > box[:, 0]) & (local < box[:, 1]), axis=1)
        values = np.where(inside(DENSE), 0.75, np.where(inside(LIGHT), -0.25, 2e-6 * (i + 30 * j + 500 * k)))
        air = (local[:, 0] < 80) & (local[:, 2] < 10)
        return np.where(air | ~inside(np.array([edges[[0, -1]] for edges in self.edges])), np.nan, values)

    @property
    def dense_centre(self):
        return self.on_map(DENSE.mean(axis=1))

    @property
    def dense_volume(self):
        return float(np.prod(np.diff(DENSE)))

    def description(self):
        mesh = dict(zip(["dx", "dy", "dz"], WIDTHS), origin=ORIGIN.tolist(), rotation=self.rotation)
        values = [None if np.isnan(value) else value for value in self.values]
        run = dict(mesh=mesh, values=values, readings=self.readings.tolist(), name=NAME)
        notes = dict(run=1, notes=[dict(at=self.dense_centre.tolist(), name=NAME, note="")])
        return dict(
            runs=[dict(run, settings=dict(background=BACKGROUND))],
            crs=f"EPSG:{self.epsg}",
            documents=[dict(kind="bodies", name="Notes", data=notes)],
        )
