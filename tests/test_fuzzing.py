import pytest

from support.fuzzing import TARGETS, survives


@pytest.mark.parametrize("name", TARGETS)
def test_the_unchanged_samples_are_accepted(name, tmp_path):
    for file, content in TARGETS[name].samples().items():
        (tmp_path / file).parent.mkdir(exist_ok=True)
        (tmp_path / file).write_bytes(content)
        assert TARGETS[name].use(tmp_path / file)


@pytest.mark.parametrize("name", TARGETS)
def test_a_damaged_file_is_accepted_or_clearly_refused(name, tmp_path):
    seeds = range(TARGETS[name].quick_seeds)
    assert {survives(TARGETS[name], seed, tmp_path) for seed in seeds} == {True, False}
