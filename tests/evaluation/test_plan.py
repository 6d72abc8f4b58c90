from pathlib import Path

import pytest

from tonalasr import load_recipe
from tonalasr.errors import RecipeError
from tonalasr.evaluation.experiment.plan import CorpusPlan, read_plan

SHIPPED = [
    path
    for path in sorted((Path(__file__).parents[2] / "experiments/questions").glob("*.toml"))
    if "\ncorpora = " in path.read_text("utf-8")
]
THESIS = 'recipes = "thesis"\n'


def test_recipes_come_by_name_from_a_file_or_in_place(write_plan, tmp_path):
    (tmp_path / "mine.toml").write_text("[hmm]\nstates = 3")
    text = """seed = 4
        recipes = ["plp", "mine.toml", {name = "a", hmm.mixtures = 2}, {name = "b", base = "mfcc", seed = 9}]
        defaults.hmm.states = 5"""
    recipes = read_plan(write_plan(text)).recipes
    assert [(r.name, r.hmm.states, r.hmm.mixtures, r.seed) for r in recipes] == [
        ("plp", 10, 1, 4),
        ("mine", 3, 1, 4),
        ("a", 5, 2, 4),
        ("b", 10, 1, 9),
    ]
    assert recipes[3].features == load_recipe("mfcc").features


def test_conditions_multiply_and_a_folder_gives_its_recordings(write_plan):
    text = 'conditions = [{noise = ["pink", "tiny/s0"], snr_db = [10, 0]}, {channel = "thin"}, {}]'
    labels = [condition.label() for condition in read_plan(write_plan(THESIS + text)).conditions]
    assert (len(labels), labels[:3], labels[-1]) == (16, ["clean", "pink 10 dB", "0.wav 10 dB"], "thin")


def test_the_variable_names_the_data_folder_before_the_file_does(write_plan, tmp_path, monkeypatch):
    path = write_plan(THESIS + 'data = "tiny"', '{path = "{data}/s0", split = 3}')
    monkeypatch.delenv("TONALASR_DATA", raising=False)
    assert read_plan(path).corpora == (CorpusPlan(tmp_path / "tiny/s0", 3),)
    monkeypatch.setenv("TONALASR_DATA", str(tmp_path))
    assert read_plan(path).corpora == (CorpusPlan(tmp_path / "s0", 3),)


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_without_a_data_folder_the_shipped_files_turn_to_synthetic_speech(path, tmp_path, monkeypatch):
    monkeypatch.setenv("TONALASR_DATA", str(tmp_path / "none"))
    plan = read_plan(path)
    assert (plan.lacks_data, [corpus.path for corpus in plan.corpora]) == (True, [None])
    assert {condition.noise for condition in plan.conditions} <= {None, "white", "pink", "babble"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "names no recipe"),
        ("recipes = [", "not valid TOML"),
        ('recipe = "thesis"', "did you mean 'recipes'"),
        ('recipes = "thesys"', "did you mean 'thesis'"),
        ("recipes = [3]", "recipes must be text in quotes or a table"),
        ('recipes = ["plp", "plp"]', "go by the name 'plp'"),
        ("recipes = [{hmm.states = 3}]", "recipe 1 needs a name"),
        ('recipes = [{name = "a", filters.band_pass = "fmr"}]', "recipe 1: filters.band_pass cannot be"),
        (THESIS + "split = 1", "split must be"),
        (THESIS + "seed = -1", "seed must be"),
        (THESIS + "clean = false", "no condition"),
        (THESIS + 'pairs = [["thesis", "plp"]]', "'plp', which is not compared"),
        (THESIS + 'pairs = ["thesis", "plp"]', "two names at a time"),
        (THESIS + 'conditions = {noise = "pink"}', "go together"),
        (THESIS + 'conditions = {noise = "pink", snr = 3}', "did you mean 'snr_db'"),
        (THESIS + 'conditions = {noise = "pink", snr_db = "3 dB"}', "snr_db must be a number"),
        (THESIS + 'conditions = {noise = "pink", snr_db = inf}', "snr_db must be from"),
        (THESIS + 'conditions = {noise = ["a/x.wav", "b/x.wav"], snr_db = 3}', "go by the name 'x.wav 3 dB'"),
    ],
)
def test_a_mistake_gets_one_line_with_the_file_and_the_cause(tmp_path, text, cause):
    (path := tmp_path / "plan.toml").write_text(f'corpora = "tiny"\n{text}')
    with pytest.raises(RecipeError, match=cause) as raised:
        read_plan(path)
    assert str(raised.value).startswith(f"{path}: ")
    assert "\n" not in str(raised.value)
