import pytest

from spansage import diagnose

OTHERS = {
    "slab": "Ds01",
    "bearing": "Bh01",
    "joint": "Ej01",
    "railing": "Ra01",
    "surfacing": "Pm01",
}


@pytest.mark.parametrize(
    ("abutments", "foundations", "expected"),
    [
        (["North", "South"], ["Ff01", "Ff02"], "I"),
        (["Ap0101", "Ac0101", "Ac0201"], ["Ff0101", "Ff0201"], "I"),
        (["Ap0101", "Ac0101", "Aw0101"], ["Ff01", "Ff02"], None),
        (["A1", "A2"], ["Ff0101"], None),
    ],
)
def test_the_pieces_of_one_support_do_not_pass_for_two(abutments, foundations, expected):
    listed = [*OTHERS.items(), *(("abutment", name) for name in abutments)]
    listed += [("foundation", name) for name in foundations]
    members = [{"type": kind, "id": name, "facts": {"damage": "no"}} for kind, name in listed]
    bridge = {"material": "rc", "form": "slab", "spans": 1, "members": members}
    assert diagnose(bridge, "road_bridge").verdict.class_ == expected
