"""A consultation says the same of an open verdict on its pages and over HTTP."""

from spansage.web.state import AppState
from support.browser import client_of

SOUND = {"girder_sag": "none", "settlement": "none", "bearing_condition": "sound"} | {
    f"{part}_{damage}": "no" for part in ("girder", "slab") for damage in ("cracks", "defects")
}


def test_unseen_anchorages_and_contradictions_leave_a_consultation_open(tmp_path):
    extras = {"Anchorages": {"prestressed": "yes"}, "in the future": {"year_built": 2199}}
    with client_of(AppState(tmp_path / "test.db")) as client:
        for said, extra in extras.items():
            body = {"bridge": said, "facts": SOUND | extra}
            state = client.post("/api/consultations", json=body).json()
            assert (state["class"], state["scores_are_upper_bounds"]) == (None, True)
            assert bool(state["doubts"]) == ("year_built" in extra)
            questions, result = (
                client.get(f"/consultations/{state['id']}{tab}").text for tab in ("", "/result")
            )
            assert said in result
            assert all(doubt in questions for doubt in state["doubts"])
            for page in (questions, result):
                assert 'class="score">≤' in page
                assert 'class="grade">safe' not in page
                assert "Class I:" not in page
