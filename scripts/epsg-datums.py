"""Writes src-main/geodesy/epsg-datums.json: each system's datum, and the datum shifts that need no grid.

Usage: python3 scripts/epsg-datums.py PATH/proj.db, with the database of PROJ 9 or later.
"""

import json
import math
import re
import sqlite3
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
ARC_SECOND = math.pi / 648000
GREENWICH = 8901

db = sqlite3.connect(f"file:{sys.argv[1]}?mode=ro", uri=True)
db.row_factory = sqlite3.Row
rows = lambda query, *values: db.execute(query, values).fetchall()
OURS = "auth_name in ('EPSG', 'ESRI')"
units = {row["code"]: row["conv_factor"] for row in rows("select * from unit_of_measure where auth_name = 'EPSG'")}
catalogue = {int(code) for code in json.loads((ROOT / "node_modules/epsg-index/all.json").read_text("utf8"))}


def plain(name):
    """As `plainName` in datums.ts."""
    return re.sub(r"[^a-z0-9+]", "", re.sub(r"^(d|gcs)_", "", name.lower()))


datums = {}
for row in rows(
    f"""select d.*, e.semi_major_axis a, e.semi_minor_axis b, e.inv_flattening rf, e.uom_code from geodetic_datum d
    join ellipsoid e on e.auth_name = d.ellipsoid_auth_name and e.code = d.ellipsoid_code
    where d.{OURS} and typeof(d.code) = 'integer' and e.celestial_body_code = 'EARTH'"""
):
    flattening = 1 / row["rf"] if row["rf"] else 1 - (row["b"] or row["a"]) / row["a"]
    datums[row["code"]] = {
        "code": row["code"],
        "name": None,
        "a": round(row["a"] * units[row["uom_code"]], 4),
        "f": round(flattening, 13),
        "names": [],
        "systems": [],
        "row": row,
    }

# Of systems with one definition, the first listed is the one to name.
ORDER = "deprecated, auth_name"
geodetic = rows(f"select * from geodetic_crs where {OURS} order by {ORDER}, type != 'geographic 2D', code")
geodetic = [row for row in geodetic if row["datum_code"] in datums]
datum_of = {}
for row in geodetic:
    datum_of.setdefault(row["code"], row["datum_code"])
    datum = datums[row["datum_code"]]
    datum["name"] = datum["name"] or row["name"]
for row in rows(f"select * from projected_crs where {OURS} order by {ORDER}, code"):
    if row["geodetic_crs_code"] in datum_of:
        datum_of.setdefault(row["code"], datum_of[row["geodetic_crs_code"]])
for code, datum in datum_of.items():
    if code in catalogue:
        datums[datum]["systems"].append(code)

# A name goes to the first datum that claims it, and an abbreviation that several share goes to none.
owners = {}
for row in geodetic:
    for name in (row["name"], datums[row["datum_code"]]["row"]["name"].removesuffix(" ensemble")):
        owners.setdefault(plain(name), row["datum_code"])
for sources in (("ESRI",), ("ESRI_OLD", "EPSG_OLD", "PROJ"), ("EPSG",)):
    claims = {}
    for row in rows(f"select * from alias_name where {OURS} and table_name in ('geodetic_crs', 'geodetic_datum')"):
        datum = datum_of.get(row["code"]) if row["table_name"] == "geodetic_crs" else row["code"]
        if row["source"] in sources and datum in datums and datums[datum]["systems"]:
            claims.setdefault(plain(row["alt_name"]), set()).add(datum)
    for name, claimants in claims.items():
        current = [code for code in claimants if not datums[code]["row"]["deprecated"]] or list(claimants)
        if len(current) == 1 and not datums.get(owners.get(name), {}).get("systems"):
            owners[name] = current[0]
for name, datum in sorted(owners.items()):
    if name:
        datums[datum]["names"].append(name)


def helmert(row):
    """Metres, arc-seconds in the position vector convention, and parts per million. A rate of change is left out."""
    value = lambda key, unit: (row[key] or 0) * units.get(row[f"{unit}_uom_code"], 0)
    sign = -1 if re.search("Coordinate Frame|CF ", row["method_name"]) else 1
    shift = [value(key, "translation") for key in ("tx", "ty", "tz")]
    rx, ry, rz = [sign * value(key, "rotation") for key in ("rx", "ry", "rz")]
    scale = value("scale_difference", "scale_difference")
    # Molodensky-Badekas turns and scales about a pivot P, which adds P − (1 + s)RP to the translation.
    px, py, pz = pivot = [value(key, "pivot") for key in ("px", "py", "pz")]
    turned = [px - rz * py + ry * pz, py + rz * px - rx * pz, pz - ry * px + rx * py]
    shift = [round(t + p - (1 + scale) * q, 4) for t, p, q in zip(shift, pivot, turned)]
    rest = [round(r / ARC_SECOND, 7) for r in (rx, ry, rz)] + [round(scale * 1e6, 6)]
    return shift + rest if any(rest) else shift


def offsets(row):
    """Arc-seconds of longitude and latitude. Longitudes are from Greenwich by then, so a prime meridian needs none."""
    seconds = lambda n: round(row[f"param{n}_value"] * units[row[f"param{n}_uom_code"]] / ARC_SECOND, 5)
    if row["method_name"] != "Longitude rotation":
        return [seconds(2), seconds(1)]
    is_greenwich = datums[datum_of[row["source_crs_code"]]]["row"]["prime_meridian_code"] == GREENWICH
    return [seconds(1) if is_greenwich else 0, 0]


def areas(table, authority, code):
    return rows(
        """select west_lon, south_lat, east_lon, north_lat from usage u
        join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
        where object_table_name = ? and object_auth_name = ? and object_code = ?""",
        table,
        authority,
        code,
    )


GRIDLESS = "('helmert_transformation', 'other_transformation')"
superseded = {
    row["superseded_code"]
    for row in rows(f"select * from supersession where same_source_target_crs and replacement_table_name in {GRIDLESS}")
}
shifts = {}
for table, methods, parameters in (
    ("helmert_transformation", "method_name not like '%full matrix%'", helmert),
    ("other_transformation", "(method_name like 'Geographic2D%ffsets' or method_name = 'Longitude rotation')", offsets),
):
    for row in rows(f"select * from {table} where auth_name in ('EPSG', 'PROJ') and not deprecated and {methods}"):
        ends = [datum_of.get(row[f"{end}_crs_code"]) for end in ("source", "target")]
        if row["code"] in superseded or None in ends or ends[0] == ends[1] or row["accuracy"] is None:
            continue
        name = row["name"] + (f" (EPSG:{row['code']})" if row["auth_name"] == "EPSG" else "")
        for area in areas(table, row["auth_name"], row["code"]):
            shift = [*ends, row["accuracy"], list(area), parameters(row)]
            shifts.setdefault(json.dumps(shift), [name, *shift])
for row in rows("select * from geodetic_datum_ensemble_member where ensemble_auth_name = 'EPSG'"):
    member, ensemble = datums[row["member_code"]], datums[row["ensemble_code"]]
    for area in areas("geodetic_datum", "EPSG", member["code"]):
        shift = [member["code"], ensemble["code"], ensemble["row"]["ensemble_accuracy"], list(area), [0, 0, 0]]
        shifts.setdefault(json.dumps(shift), [f"{member['name']} as {ensemble['name']}", *shift])


def lines(items):
    texts = (json.dumps(item, separators=(",", ":"), ensure_ascii=False) for item in items)
    return "[\n" + re.sub(r"\.0(?=[,\]])", "", ",\n".join(texts)) + "\n]"


used = {end for shift in shifts.values() for end in shift[1:3]}
kept = [
    [datum[key] for key in ("code", "name", "a", "f", "names", "systems")]
    for code, datum in sorted(datums.items())
    if datum["systems"] or code in used
]
about = dict(map(tuple, rows("select * from metadata")))
source = f"EPSG {about['EPSG.VERSION']}, from the database of PROJ {about['PROJ.VERSION']}"
(ROOT / "src-main/geodesy/epsg-datums.json").write_text(
    f'{{"source":"{source}",\n"datums":{lines(kept)},\n"shifts":{lines(shifts.values())}}}\n', "utf8"
)
