import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import tonalasr
from tonalasr.audio.files import write_audio
from tonalasr.corpus import Clip
from tonalasr.errors import ModelError
from tonalasr.recognition.acoustic.encoder import Encoder
from tonalasr.recognition.frontend.segment import whole_segment
from tonalasr.recognition.model_file import read_model_file, write_model_file


def test_recognising_imports_no_pytorch_starts_no_thread_and_leaves_no_device_identifier(tmp_path):
    script = """
import os, sys, tonalasr
from tonalasr.audio.synthesis import synthesize
print(tonalasr.load_model("th").recognize(synthesize(tonalasr.pronounce("ตา"), "th")).tone)
print(sorted({"torch", "onnx", "onnxruntime", "huggingface_hub"} & set(sys.modules)))
print(len(os.listdir("/proc/self/task")) if sys.platform == "linux" else 1)
"""
    variables = {k: v for k, v in os.environ.items() if not k.startswith(("ORT_", "XDG_", "CI"))}
    printed = subprocess.check_output(
        [sys.executable, "-c", script], env=variables | {"HOME": str(tmp_path)}, text=True
    )
    assert printed.splitlines() == ["mid", "['onnxruntime']", "1"]
    assert not list(tmp_path.rglob("Microsoft"))


def test_each_stretch_of_a_recording_passes_through_the_encoder_once(thai, say, monkeypatch, tmp_path):
    seen, logits = [], Encoder.logits
    monkeypatch.setattr(Encoder, "logits", lambda self, own: seen.append(len(own.mels)) or logits(self, own))
    write_audio(tmp_path / "a.wav", audio := say("ตา สี่ หมู")[0])
    said = tuple(map(tonalasr.pronounce, ("ตา", "สี่", "หมู")))
    scores = tonalasr.evaluate_connected([Clip(tmp_path / "a.wav", language="th", syllables=said)], thai)
    assert scores.edits().error_rate == 0 and scores.aligned_tones.total == 3
    assert seen == [pytest.approx(100 * audio.duration_s, abs=6)]


def test_windows_join_without_a_seam(thai, say):
    audio, _ = say("ตา สี่ หมู แม่ " * 4)
    encoder, segment = thai.recogniser.encoder, whole_segment(audio)
    whole = encoder.posteriors(segment, "th", "connected").without_length().logs
    part = encoder.posteriors(segment.part(300, 700), "th", "connected").without_length().logs
    assert len(whole) == len(segment.frames) > 1000
    assert np.mean(whole[340:660].argmax(axis=1) // 3 == part[40:-40].argmax(axis=1) // 3) > 0.85


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("block0.qkv.weight", lambda array: array[1:]),
        ("head.out.scale", lambda array: array[1:]),
        ("stem0.weight", lambda array: array.astype(np.float32)),
        ("positions", lambda array: array[:10]),
    ],
)
def test_a_damaged_encoder_is_refused(tmp_path, name, damage):
    header, arrays = read_model_file(Path(__file__).parents[2] / "compatibility/format-2/encoder.model")
    write_model_file(tmp_path / "m", header, arrays | {f"encoder/{name}": damage(arrays[f"encoder/{name}"])})
    with pytest.raises(ModelError, match="damaged: its encoder"):
        tonalasr.load_model(tmp_path / "m")


def test_a_fitted_model_is_whole_in_itself(thai, thai_corpus, tmp_path, monkeypatch):
    fitted = tonalasr.adapt(thai_corpus.select("test")[:5], thai)
    fitted.save(tmp_path / "m")
    monkeypatch.setattr("tonalasr.recognition.model._bundled", None)
    again, clip = (
        pickle.loads(pickle.dumps(tonalasr.load_model(tmp_path / "m"))),
        thai_corpus.select("test")[9],
    )
    assert again.recogniser.encoder.arrays.keys() == thai.recogniser.encoder.arrays.keys()
    assert again.recognize(clip.path).confidence == pytest.approx(
        fitted.recognize(clip.path).confidence, abs=0.01
    )
