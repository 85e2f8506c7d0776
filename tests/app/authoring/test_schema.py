import pytest

from spansage.authoring.folders import STARTER, json_schemas, schema_name
from spansage.engine.reading.yaml_reader import parse_yaml, read_yaml
from spansage.library import SHIPPED_KBS, shipped_kbs
from support.small_kb import small_text

jsonschema = pytest.importorskip("jsonschema")


@pytest.fixture(scope="module")
def validators():
    return {name: jsonschema.Draft202012Validator(each) for name, each in json_schemas().items()}


def test_an_editor_accepts_every_shipped_file(validators):
    folders = [STARTER, *(SHIPPED_KBS / name for name in shipped_kbs())]
    for path in (path for folder in folders for path in folder.glob("*.yaml")):
        errors = validators[schema_name(path.name)].iter_errors(read_yaml(path))
        assert [error.message for error in errors] == [], path


@pytest.mark.parametrize(
    "edit", [("peak: 90", "peak: 190"), ("certainty:", "certanty:"), ("higher", "bigger")]
)
def test_an_editor_marks_a_mistake(validators, edit):
    assert validators["kb.json"].is_valid(parse_yaml(small_text(), "kb.yaml"))
    assert not validators["kb.json"].is_valid(parse_yaml(small_text(edit), "kb.yaml"))
