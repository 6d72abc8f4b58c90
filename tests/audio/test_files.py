import subprocess
import sys
import warnings

import av
import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from tonalasr import limits
from tonalasr.audio import files
from tonalasr.audio.files import audio_from_array, find_audio, read_audio, read_duration, write_audio
from tonalasr.audio.signal import Audio
from tonalasr.errors import AudioError

CODECS = {
    "mp3": ("mp3", "libmp3lame"),
    "m4a": ("ipod", "aac"),
    "aac": ("adts", "aac"),
    "webm": ("webm", "libopus"),
    "wma": ("asf", "wmav2"),
    "opus": ("ogg", "libopus"),
    "flac": ("flac", "flac"),
}


def chirp(duration_s=0.5, rate=16_000):
    time = np.arange(round(duration_s * rate)) / rate
    return (0.5 * np.sin(2 * np.pi * (200 * time + 60 * time**2))).astype(np.float32)


def encode(path, kind, samples, **options):
    container_name, codec = CODECS[kind]
    with av.open(str(path), "w", format=container_name, options=options) as container:
        stream = container.add_stream(codec, rate=48_000, layout="mono")
        stream.bit_rate = 96_000
        frame = av.AudioFrame.from_ndarray(samples[None], "flt", "mono")
        frame.sample_rate, frame.pts = 48_000, 0
        container.mux([*stream.encode(frame), *stream.encode(None)])
    return path


def best_match(found, wanted):
    """The lag at which `found` is most like `wanted`, and their correlation there."""
    size = len(found) + len(wanted)
    scores = np.fft.irfft(np.fft.rfft(found, size) * np.fft.rfft(wanted, size).conj(), size)
    lag = int(np.argmax(scores))
    return min(lag, size - lag), scores[lag] / np.linalg.norm(found) / np.linalg.norm(wanted)


@pytest.mark.parametrize(
    ("container", "subtype"),
    [("WAV", s) for s in ("PCM_U8", "PCM_24", "PCM_32", "DOUBLE", "ULAW", "IMA_ADPCM", "GSM610")]
    + [("AIFF", "PCM_16"), ("RF64", "PCM_16"), ("OGG", "VORBIS"), ("CAF", "PCM_16")],
)
def test_plain_formats_are_told_by_content(tmp_path, container, subtype):
    soundfile.write(tmp_path / "misnamed.raw", chirp(), 16_000, subtype, format=container)
    audio = read_audio(tmp_path / "misnamed.raw")
    assert (audio.rate, audio.samples.dtype) == (16_000, np.float32)
    assert best_match(audio.samples[:8000], chirp()) == (0, pytest.approx(1, abs=0.03))
    stretch = read_audio(tmp_path / "misnamed.raw", start_s=0.1, end_s=0.2)
    np.testing.assert_allclose(stretch.samples, audio.samples[1600:3200], atol=1e-4)


@pytest.mark.parametrize("kind", CODECS)
def test_compressed_formats_whole_and_in_stretches(tmp_path, kind):
    path = encode(tmp_path / "misnamed.wav", kind, chirp(4, 48_000))
    whole = read_audio(path)
    assert best_match(whole.samples, chirp(4, 48_000))[1] > 0.98
    assert read_duration(path) == whole.duration_s == pytest.approx(4, abs=0.06)
    stretch = read_audio(path, start_s=3, end_s=3.25)
    lag, likeness = best_match(stretch.samples, whole.cut(3, 3.25).samples)
    assert (len(stretch.samples), lag <= 48, likeness > 0.98) == (12_000, True, True)
    assert not len(read_audio(path, start_s=60, end_s=61).samples)


@pytest.mark.parametrize("kind", ["mp3", "webm", "opus", "flac"])
def test_a_file_that_was_cut_off_gives_what_it_has(tmp_path, kind):
    path = encode(tmp_path / "sound", kind, chirp(4, 48_000))
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    assert 1.9 < read_audio(path).duration_s < 3.5


@pytest.mark.parametrize(
    ("container", "chunk", "order"), [("WAV", b"data", "little"), ("AIFF", b"SSND", "big")]
)
@pytest.mark.parametrize("claimed", [0, 8, 1000, 2**32 - 1])
def test_an_unfinished_header(tmp_path, container, chunk, order, claimed):
    soundfile.write(tmp_path / "sound", chirp(), 16_000, "PCM_16", format=container)
    data = bytearray((tmp_path / "sound").read_bytes())
    at = data.index(chunk) + 4
    data[4:8] = data[at : at + 4] = claimed.to_bytes(4, order)
    (tmp_path / "sound").write_bytes(data)
    np.testing.assert_allclose(read_audio(tmp_path / "sound").samples, chirp(), atol=1e-4)


def test_an_unfinished_rf64_header(tmp_path):
    soundfile.write(tmp_path / "sound", chirp(), 16_000, format="RF64")
    data = (tmp_path / "sound").read_bytes()
    (tmp_path / "sound").write_bytes(data[:20] + bytes(24) + data[44:])
    assert read_audio(tmp_path / "sound").duration_s == 0.5


def test_ogg_files_joined_end_to_end(tmp_path):
    for name in "ab":
        soundfile.write(tmp_path / name, chirp(), 16_000, format="OGG")
    (tmp_path / "both").write_bytes((tmp_path / "a").read_bytes() + (tmp_path / "b").read_bytes())
    assert read_audio(tmp_path / "both").duration_s == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("tail", [b"LIST\x04\0\0\0INFO", b"TAG" + bytes(125)])
def test_tags_after_the_sound_are_not_sound(tmp_path, tail):
    write_audio(tmp_path / "a.wav", Audio(chirp(), 16_000))
    (tmp_path / "a.wav").write_bytes((tmp_path / "a.wav").read_bytes() + tail)
    assert read_audio(tmp_path / "a.wav").duration_s == 0.5


@pytest.mark.parametrize("gains", [(1, 1), (1, -1), (0, 1), (0, 1, 0, -1, 1, 0)])
@pytest.mark.parametrize("kept_samples", [100, 1 << 25])
def test_dead_and_inverted_channels_do_no_harm(tmp_path, monkeypatch, gains, kept_samples):
    monkeypatch.setattr(files, "_KEPT_SAMPLES", kept_samples)
    hiss = np.random.default_rng(0).normal(0.2, 0.003, 8000)
    channels = np.column_stack([gain * chirp() if gain else hiss for gain in gains])
    soundfile.write(tmp_path / "a.wav", channels, 16_000, "FLOAT")
    for audio in (read_audio(tmp_path / "a.wav"), audio_from_array(channels.T, 16_000)):
        np.testing.assert_allclose(audio.samples, chirp(), atol=1e-5)


def test_a_speaker_on_each_channel_is_heard():
    silence = np.zeros(8000)
    audio = audio_from_array([np.r_[chirp(), silence], np.r_[silence, chirp() / 2]], 16_000)
    np.testing.assert_allclose(audio.samples, np.r_[chirp() / 2, chirp() / 4], atol=1e-6)


@pytest.mark.parametrize(
    "samples", [np.int16([0, 16384]), np.uint8([128, 192]), np.int32([0, 2**30]), [0, 16384]]
)
def test_integers_are_scaled(samples):
    assert audio_from_array(samples, 8000).samples.tolist() == [0, 0.5]


@pytest.mark.parametrize(
    ("samples", "rate", "cause"),
    [
        ([0, np.inf], 8000, "NaN"),
        (["a"], 8000, "numbers"),
        ([[0], [0, 1]], 8000, "differ"),
        ([0.0], 0, "rate"),
    ],
)
def test_unusable_arrays(samples, rate, cause):
    with pytest.raises(AudioError, match=cause):
        audio_from_array(samples, rate)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"<html>Not found</html>", "web page"),
        (b"RIFF\x24\0\0\0WAVEfmt ", "damaged"),
        (b"ffconcat version 1.0\nfile good.wav\n", "not audio"),
        (None, "no such file"),
    ],
)
def test_an_unreadable_file_is_named_with_its_cause(tmp_path, monkeypatch, capfd, content, cause):
    monkeypatch.chdir(tmp_path)
    write_audio("good.wav", Audio(chirp(), 16_000))
    if content is not None:
        (tmp_path / "bad.wav").write_bytes(content)
    with pytest.raises(AudioError, match=rf"^bad\.wav: .*{cause}"):
        read_audio("bad.wav")
    assert capfd.readouterr().err == ""


def test_nan_is_refused_and_no_samples_is_not(tmp_path):
    soundfile.write(tmp_path / "nan.wav", [0, np.nan], 8000, "FLOAT")
    with pytest.raises(AudioError, match="NaN"):
        read_audio(tmp_path / "nan.wav")
    write_audio(tmp_path / "none.wav", Audio(np.zeros(0, np.float32), 8000))
    assert read_audio(tmp_path / "none.wav").duration_s == 0


def test_past_the_limit_only_a_stretch_can_be_read(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_RECORDING_S", 1)
    write_audio(tmp_path / "long.wav", Audio(chirp(2), 16_000))
    with pytest.raises(AudioError, match="longer than the limit"):
        read_audio(tmp_path / "long.wav")
    assert read_audio(tmp_path / "long.wav", start_s=1.5).duration_s == 0.5


@given(st.lists(st.floats(-1, 1, width=32), min_size=1), st.sampled_from([".wav", ".flac", ".aiff"]))
def test_written_audio_comes_back(tmp_path_factory, samples, suffix):
    path = tmp_path_factory.getbasetemp() / f"written{suffix}"
    write_audio(path, Audio(np.float32(samples), 22_050))
    np.testing.assert_allclose(read_audio(path).samples, samples, atol=2**-23)


def test_finding_audio_by_name_and_by_content(tmp_path, symlink):
    write_audio(tmp_path / "b/sound.wav", Audio(chirp(), 16_000))
    for name in ("b/no suffix", "a.MP3", "._a.wav", ".trash/a.wav", "__MACOSX/a.wav"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes((tmp_path / "b/sound.wav").read_bytes())
    (tmp_path / "notes.txt").write_text("notes", "utf-16")
    symlink(tmp_path / "b/loop", tmp_path)
    assert find_audio(tmp_path) == [tmp_path / name for name in ("a.MP3", "b/no suffix", "b/sound.wav")]


def test_a_wav_is_read_without_loading_ffmpeg(tmp_path):
    write_audio(tmp_path / "a.wav", Audio(chirp(), 16_000))
    code = "import sys, tonalasr.audio.files as f; f.read_audio(sys.argv[1]); sys.exit('av' in sys.modules)"
    subprocess.run([sys.executable, "-c", code, tmp_path / "a.wav"], check=True)


def test_every_real_copy_holds_the_same_speech(data):
    clean = read_audio(data / "inputs/same-speech/clean.wav").resampled(8000).samples
    paths = find_audio(data / "inputs/same-speech")
    assert len(paths) > 20
    for path in paths:
        samples = read_audio(path).resampled(8000).samples
        assert best_match(samples - samples.mean(), clean)[1] > 0.85, path.name


def test_wav_variants_give_the_samples_that_scipy_reads(data):
    from scipy.io import wavfile

    paths = list((data / "formats/wav").glob("*.wav"))
    assert len(paths) > 5
    for path in paths:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            rate, samples = soundfile.read(path)[::-1] if "ulaw" in path.name else wavfile.read(path)
        audio = read_audio(path)
        assert audio.rate == rate
        np.testing.assert_allclose(audio.samples, audio_from_array(samples, rate).samples, atol=1e-6)


@pytest.mark.parametrize("shape", [(0,), (5,), (200_000,), (200_000, 2)])
def test_resampling_while_reading_gives_what_resampling_afterwards_does(tmp_path, shape):
    soundfile.write(path := tmp_path / "a.wav", np.random.default_rng(0).uniform(-0.5, 0.5, shape), 44100)
    audio = read_audio(path, rate=8000)
    assert audio.rate == 8000 and audio.samples.flags.writeable
    np.testing.assert_allclose(audio.samples, read_audio(path).resampled(8000).samples, atol=1e-6)
    with pytest.raises(AudioError, match="outside the limits"):
        read_audio(path, rate=0)
