import io
import json
import pickle
import random
import zipfile

import numpy as np
import pytest

import tonalasr
from tonalasr import limits
from tonalasr.audio.synthesis import synthesize
from tonalasr.errors import ModelError
from tonalasr.recognition.model_file import FORMAT_VERSION

WORD = synthesize(tonalasr.pronounce("สี่"), "th")


@pytest.fixture
def members(thesis_model, tmp_path):
    thesis_model.save(tmp_path / "good.model")
    with zipfile.ZipFile(tmp_path / "good.model") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def opened(tmp_path, members):
    with zipfile.ZipFile(tmp_path / "odd.model", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return tonalasr.load_model(tmp_path / "odd.model")


def npy(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()


@pytest.mark.parametrize("name", ["th", "lo", "lo-thesis"])
def test_a_saved_model_answers_as_before_and_saves_the_same_bytes(tmp_path, name):
    model = tonalasr.load_model(name)
    model.save(tmp_path / "a.model")
    again = tonalasr.load_model(tmp_path / "a.model")
    again.save(tmp_path / "b.model")
    assert (again.recognize(WORD), again.speakers, again.recipe) == (
        model.recognize(WORD),
        model.speakers,
        model.recipe,
    )
    assert (tmp_path / "a.model").read_bytes() == (tmp_path / "b.model").read_bytes()


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return type(self.path).touch, (self.path,)


def test_a_pickle_is_never_run(tmp_path, members):
    trap = Trap(tmp_path / "ran")
    (tmp_path / "pickled.model").write_bytes(pickle.dumps(trap))
    with pytest.raises(ModelError, match="not a tonalasr model"):
        tonalasr.load_model(tmp_path / "pickled.model")
    with pytest.raises(ModelError, match="not plain numbers"):
        opened(tmp_path, members | {"vowels/means.npy": npy(np.array([trap], object))})
    assert not trap.path.exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": FORMAT_VERSION + 1}, "newer than this tonalasr reads"),
        ({"format": "other"}, "not a tonalasr model"),
        ({"recipe": {"features": {"coefficients": 3}}}, "do not match its features"),
        ({"recipe": {"recogniser": "future"}}, "needs a newer tonalasr"),
        ({"recipe": []}, "damaged"),
        ({"speakers": "everyone"}, "damaged"),
        ({"recogniser": {"vowels": ["a"], "tones": []}}, "disagree in shape"),
    ],
)
def test_a_wrong_header_is_refused(tmp_path, members, change, message):
    header = json.loads(members["model.json"]) | change
    with pytest.raises(ModelError, match=message):
        opened(tmp_path, members | {"model.json": json.dumps(header)})


@pytest.mark.parametrize(
    ("name", "factor"), [("means", np.nan), ("variances", -1), ("variances", 1e-300), ("exit", 0)]
)
def test_impossible_numbers_are_refused(tmp_path, members, name, factor):
    array = np.load(io.BytesIO(members[f"vowels/{name}.npy"]))
    with pytest.raises(ModelError, match="damaged"):
        opened(tmp_path, members | {f"vowels/{name}.npy": npy(array * factor)})


def test_a_size_is_checked_before_it_is_believed(tmp_path, members, monkeypatch):
    claim = npy(np.zeros(1)).replace(b"(1,), }" + b" " * 12, b"(1000000000000,), }")
    with pytest.raises(ModelError, match="size it states"):
        opened(tmp_path, members | {"vowels/means.npy": claim})
    monkeypatch.setattr(limits, "MAX_MODEL_BYTES", 1_000_000)
    with pytest.raises(ModelError, match="unpacked, it is past the limit of 1 MB"):
        opened(tmp_path, members | {"padding.npy": bytes(2_000_000)})


def test_a_cut_or_corrupt_file_is_refused_or_unharmed(tmp_path, thesis_model):
    thesis_model.save(tmp_path / "m.model")
    whole, rng, refused = (tmp_path / "m.model").read_bytes(), random.Random(0), 0
    for trial in range(60):
        at = rng.randrange(len(whole)) if trial % 3 else len(whole) - rng.randrange(1, 900)
        (tmp_path / "m.model").write_bytes(
            whole[:at] + (rng.randbytes(2) + whole[at + 2 :] if trial % 2 else b"")
        )
        try:
            assert tonalasr.load_model(tmp_path / "m.model").recognize(WORD) == thesis_model.recognize(WORD)
        except ModelError as error:
            refused += 1
            assert str(error).startswith(str(tmp_path)) and "\n" not in str(error)
    assert refused > 40


def test_a_language_that_the_model_lacks_is_refused(thesis_model):
    with pytest.raises(ModelError, match="knows th, not lo"):
        tonalasr.load_model(thesis_model, language="lo")
    with pytest.raises(ModelError, match="did you mean 'th-thesis'"):
        tonalasr.load_model("th_thesis")
