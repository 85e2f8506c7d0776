"""Answers to give in a consultation."""

from spansage.cases import read_case
from spansage.engine.reading.answers import as_written
from spansage.library import example_path

SOUND_NUMBERS = {
    "year_built": 2010,
    "age": 12,
    "bridge_width": 8,
    "girder_count": 4,
    "slab_span": 2,
    "slab_thickness": 22,
    "carbonation_depth": 4,
    "cover": 40,
}
SLAB_BRIDGE = {"material": "rc", "form": "slab", "spans": 1}
SLAB_BRIDGE |= {"has_bearings": "yes", "has_joints": "yes", "has_railings": "yes"}
SLAB_MEMBERS = {"Ds01": "slab", "A1": "abutment", "A2": "abutment"}
SLAB_MEMBERS |= {"Ff01": "foundation", "Ff02": "foundation", "Bh01": "bearing", "Ej01": "joint"}
SLAB_MEMBERS |= {"Ra01": "railing", "Pm01": "surfacing"}


def sound_answer(kb, name):
    """The best choice, or the measure of a young and well-made bridge."""
    return next(iter(kb.facts[name].options), None) or SOUND_NUMBERS.get(name)


def nakai_facts(kb):
    answers = read_case(example_path("nakai"), kb).answers
    return {name: as_written(kb.facts[name], answer) for name, answer in answers.items()}


def finish(consultation, answer_to):
    while question := consultation.state().question:
        consultation = consultation.answer(question.fact, answer_to(question.fact))
    return consultation
