"""A deck as a space frame in OpenSees, which shares no code with our grillage."""

import math
from itertools import pairwise

import numpy as np


def analyse(ops, deck, load_at, force):
    """Deflections by (girder, station) under one force, and five frequencies.

    The mesh is even, so every cross beam must lie on it.
    """
    ends = np.cumsum([0, *deck.spans])
    stations = np.unique([np.linspace(a, b, deck.divisions + 1) for a, b in pairwise(ends)])
    widths = np.gradient(stations) * np.r_[0.5, np.ones(len(stations) - 2), 0.5]
    tags = np.arange(len(deck.girders) * len(stations)).reshape(len(deck.girders), -1) + 1
    mass = np.outer([girder.beam.weight for girder in deck.girders], widths) / 9.80665
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 0, 0, 1)
    for girder, row in zip(deck.girders, tags.tolist(), strict=True):
        for tag, station in zip(row, stations, strict=True):
            ops.node(tag, station + girder.offset * math.tan(deck.skew), girder.offset, 0.0)
            ops.fix(tag, 1, 1, int(np.isclose(station, ends).any()), 0, 0, 1)
        for pair in pairwise(row):
            _beam(ops, pair, girder.beam)
    gaps = np.diff([girder.offset for girder in deck.girders]) / math.cos(deck.skew)
    for column, station in enumerate(stations):
        for left, pair in enumerate(pairwise(tags[:, column].tolist())):
            _beam(ops, pair, deck.slab, widths[column] * math.cos(deck.skew))
            for cross in deck.cross_beams:
                if np.isclose(station, cross.stations).any():
                    _beam(ops, pair, cross.beam)
                    mass[left : left + 2, column] += cross.beam.weight * gaps[left] / 2 / 9.80665
    for (g, s), tag in np.ndenumerate(tags):
        ops.mass(int(tag), 0, 0, mass[g, s], deck.girders[g].roll_inertia * widths[s], 0, 0)
    for number, bearing in enumerate(deck.bearings):
        column = np.abs(stations - ends[bearing.support]).argmin()
        _spring(ops, int(tags[bearing.girder, column]), 10_000 + number, bearing.rotation)
    frequencies = np.sqrt(ops.eigen(5)) / (2 * math.pi)
    _push(ops, int(tags[load_at]), force)
    return -np.vectorize(lambda tag: ops.nodeDisp(int(tag), 3))(tags), frequencies


def _beam(ops, nodes, beam, width=1.0):
    bending, shear = beam.bending * width, beam.shear or 1e20
    sizes = (1.0, 1.0, 1e10, beam.torsion * width, bending, bending, shear, shear)
    ops.element("ElasticTimoshenkoBeam", len(ops.getEleTags()) + 1, *nodes, *sizes, 1)


def _spring(ops, node, ground, stiffness):
    ops.node(ground, *ops.nodeCoord(node))
    ops.fix(ground, 1, 1, 1, 1, 1, 1)
    ops.uniaxialMaterial("Elastic", ground, stiffness)
    ops.element("zeroLength", ground, ground, node, "-mat", ground, "-dir", 5)


def _push(ops, node, force):
    ops.wipeAnalysis()
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(node, 0, 0, -force, 0, 0, 0)
    ops.system("BandGeneral")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
