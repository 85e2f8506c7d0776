import pytest

from spansage import InputError, extras


@pytest.mark.parametrize(("extra", "package"), [("learn", '"torch'), ("cluster", '"dask')])
def test_a_missing_extra_names_the_commands_that_install_it(monkeypatch, extra, package):
    monkeypatch.setattr(extras, "find_spec", lambda module: None)
    with pytest.raises(InputError) as error:
        extras.require_extra(extra)
    in_the_folder, from_anywhere = str(error.value).splitlines()
    assert f'pip install ".[{extra}]"' in in_the_folder
    assert package in from_anywhere
