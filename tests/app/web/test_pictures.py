import pytest
from defusedxml import ElementTree

from spansage import InputError, load_kb
from spansage.engine.language.loader import load_sources
from spansage.library import SHIPPED_KBS, shipped_kbs
from spansage.pictures import find_picture, picture_names
from spansage.web.state import AppState
from support.browser import client_of

OWN = """
format: 2
id: own
facts:
  leak: {type: yes_no, picture: %s, pictures: {%s: leak.svg}}
"""


def test_every_named_picture_is_shipped_and_every_shipped_one_is_named():
    named = {name for kb in shipped_kbs() for name in picture_names(load_kb(kb))}
    files = list(SHIPPED_KBS.glob("*/pictures/*"))
    assert sorted(path.name for path in files) == sorted(named)
    for path in files:  # with no words, one drawing serves both languages
        tags = {part.tag.rpartition("}")[2] for part in ElementTree.parse(path).iter()}
        assert tags <= {"svg", "g", "rect", "circle", "path", "polygon", "polyline"}


def test_each_grade_of_each_damage_has_a_picture_of_its_own():
    kb = load_kb("road_bridge")
    cracks = [f"{kind}_extent" for kind in ("flexural", "shear", "corrosion", "bond")]
    for name in [*(entry.id for entry in kb.lists["damage_type"]), *cracks]:
        fact = kb.facts[name]
        assert len(set(fact.pictures.values())) == len(fact.options), name
    assert len({kb.facts[name].pictures["many"] for name in cracks}) == 4


@pytest.mark.parametrize(
    ("picture", "choice", "cause"),
    [("../kb.svg", "yes", "not the name of an SVG"), ("own.svg", "maybe", "maybe")],
)
def test_a_wrong_picture_is_refused(picture, choice, cause):
    with pytest.raises(InputError, match=cause):
        load_sources({"kb.yaml": OWN % (picture, choice)})


def test_an_authors_picture_is_served_inert_beside_the_shipped_ones(tmp_path):
    folder = tmp_path / "own"
    (folder / "pictures").mkdir(parents=True)
    (folder / "kb.yaml").write_text(OWN % ("own.svg", "yes"))
    (folder / "pictures" / "own.svg").write_text("<svg/>")
    assert find_picture(folder, "../kb.yaml") is None
    with client_of(AppState(tmp_path / "test.db", [str(folder)])) as client:
        own = client.get("/pictures/own/own.svg")
        assert (own.text, own.headers["content-type"]) == ("<svg/>", "image/svg+xml")
        assert "sandbox" in own.headers["content-security-policy"]
        assert client.get("/pictures/own/leak.svg").status_code == 200
        assert client.get("/pictures/own/none.svg").status_code == 404
