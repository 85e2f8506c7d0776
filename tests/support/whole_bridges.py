"""Small synthetic cases for road_bridge."""

from spansage import diagnose, load_kb
from spansage.engine.reading.members import flatten_members

SOUND = {"damage": "no"}


def damaged(**grades):
    return {"damage": "yes", "extent": "partial", "growing": "no", "all_recorded": "yes", **grades}


def member(type_, name, span=None, facts=SOUND):
    return {"type": type_, "id": name, "facts": facts} | ({"span": span} if span else {})


def bridge(form, spans, *members, **facts):
    return {"material": "rc", "form": form, "spans": spans, **facts, "members": list(members)}


def slab_bridge(*more, **changed):
    """One span with every member that it needs, sound but for those named by their ids."""
    types = {"Ds": "slab", "A": "abutment", "Ff": "foundation", "Bh": "bearing", "Ej": "joint"}
    types |= {"Ra": "railing", "Pm": "surfacing"}
    names = ["Ds1", "A1", "A2", "Ff1", "Ff2", "Bh1", "Ej1", "Ra1", "Pm1"]
    members = [member(types[name[:-1]], name, 1, changed.get(name, SOUND)) for name in names]
    return bridge("slab", 1, *members, *more, year_built=2000)


def judged(case):
    return diagnose(case, load_kb("road_bridge"))


def flat(case):
    facts = {name: value for name, value in case.items() if name != "members"}
    return dict(flatten_members(case["members"], [], facts))
