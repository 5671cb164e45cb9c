"""Inverts with SimPEG's sparse norms (0, 2, 2, 2), on its fastest path.

It works in each folder named, or else the current one. Bounds are those in bounds.json, or else 0 to 1.
"""

import json
import os
import resource
import sys

import numpy as np
from discretize import TensorMesh
from discretize.utils import active_from_xyz
from simpeg import data, data_misfit, directives, inverse_problem, inversion, maps, optimization, regularization
from simpeg.potential_fields import gravity


def read_bounds():
    if not os.path.exists("bounds.json"):
        return 0.0, 1.0
    with open("bounds.json") as file:
        return json.load(file) or (-np.inf, np.inf)


def invert(lower, upper):
    mesh = TensorMesh.read_UBC("mesh.msh")
    table = np.loadtxt("gravity.csv", delimiter=",", skiprows=1)
    rock = np.ones(mesh.n_cells, dtype=bool)
    if os.path.exists("terrain.csv"):
        rock = active_from_xyz(mesh, np.loadtxt("terrain.csv", delimiter=",", skiprows=1), method="nearest")
    count = int(rock.sum())

    survey = gravity.Survey(gravity.SourceField([gravity.Point(table[:, :3], components="gz")]))
    simulation = gravity.Simulation3DIntegral(
        mesh, survey=survey, rhoMap=maps.IdentityMap(nP=count), active_cells=rock, engine="choclo"
    )
    # SimPEG's gz is positive upward.
    misfit = data_misfit.L2DataMisfit(data.Data(survey, dobs=-table[:, 3], standard_deviation=table[:, 4]), simulation)
    stabilizer = regularization.Sparse(mesh, active_cells=rock, reference_model=np.zeros(count), norms=[0, 2, 2, 2])
    optimizer = optimization.ProjectedGNCG(maxIter=100, lower=lower, upper=upper, maxIterLS=20, cg_maxiter=10, cg_rtol=1e-3)
    steps = [
        directives.UpdateIRLS(f_min_change=1e-4, max_irls_iterations=30, irls_cooling_factor=1.5, misfit_tolerance=1e-2),
        directives.UpdateSensitivityWeights(every_iteration=False),
        directives.BetaEstimate_ByEig(beta0_ratio=1.0, random_seed=1),
        directives.UpdatePreconditioner(),
    ]
    problem = inverse_problem.BaseInvProblem(misfit, stabilizer, optimizer)
    model = inversion.BaseInversion(problem, steps).run(np.full(count, 1e-4 if upper > 0 else -1e-4))

    whole = np.full(mesh.n_cells, -99999.0)
    whole[rock] = model
    mesh.write_model_UBC("out/density.den", whole)
    peak_mib = round(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
    with open("out/summary.json", "w") as file:
        sizes = {"stations": len(table), "cells": mesh.n_cells}
        json.dump({**sizes, "chiSquared": float(misfit(model)), "peakMiB": peak_mib}, file)


for folder in [os.path.abspath(name) for name in sys.argv[1:] or ["."]]:
    os.chdir(folder)
    invert(*map(float, read_bounds()))
