"""Two decoders with one face: libsndfile for the plain formats, FFmpeg (inside PyAV) for the rest."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Protocol

import numpy as np
import soundfile

from tonalasr.audio.headers import MendedFile, is_chained_ogg

_BLOCK_FRAMES = 1 << 16
_UNKNOWN_FRAMES = 1 << 60

_CONTAINERS = "wav,w64,aiff,caf,au,flac,ogg,mp3,aac,mov,matroska,asf,amr,avi,wv,ape,ac3,mpegts,nistsphere"
"""What FFmpeg may open. Playlists are left out, because they would make it fetch other files."""

_LEAD_IN_S = 1.0
"""Decoded and dropped after a seek, since each packet of a lossy codec leans on the ones before."""


class Undecodable(Exception):
    """This decoder cannot read the file. Another may."""


class Decoder(Protocol):
    rate: int
    channels: int
    frames: int | None
    """What the header claims, if anything."""

    def blocks(self, first: int, last: int | None) -> Iterator[np.ndarray]:
        """Float32 blocks of (frames, channels), from frame `first` up to `last` or the end."""

    def close(self) -> None: ...


class SoundfileDecoder:
    def __init__(self, file: MendedFile) -> None:
        if is_chained_ogg(file):  # libsndfile would stop after the first part.
            raise Undecodable
        self._file = file
        self._sound = self._open()
        self.rate: int = self._sound.samplerate
        self.channels: int = self._sound.channels
        self.frames: int | None = self._sound.frames
        # libsndfile guesses the length of an MP3 and stops there, and cannot read a stream without one.
        if self._sound.format == "MP3" or self._sound.frames >= _UNKNOWN_FRAMES:
            self.close()
            raise Undecodable

    def close(self) -> None:
        self._sound.close()

    def blocks(self, first: int, last: int | None) -> Iterator[np.ndarray]:
        with self._open() if self._sound.closed else self._sound as sound:
            last = sound.frames if last is None else min(last, sound.frames)
            if first >= last:
                return
            try:
                position = sound.seek(first) if first and sound.seekable() else 0
                while position < last:
                    block = sound.read(min(_BLOCK_FRAMES, last - position), "float32", always_2d=True)
                    if not len(block):
                        raise Undecodable
                    yield block[max(first - position, 0) :]
                    position += len(block)
            except soundfile.SoundFileError as error:
                raise Undecodable from error

    def _open(self) -> soundfile.SoundFile:
        if self._file.plain_path:  # libsndfile then reads by itself, without the GIL
            with suppress(soundfile.SoundFileError, UnicodeError):
                return soundfile.SoundFile(self._file.plain_path)
        self._file.seek(0)
        try:
            return soundfile.SoundFile(self._file)
        except soundfile.SoundFileError as error:
            raise Undecodable from error


class FFmpegDecoder:
    def __init__(self, file: MendedFile) -> None:
        import av

        self._file = file
        self._failures = (av.FFmpegError, ValueError, OSError)
        with self._open() as container:
            if not container.streams.audio:
                raise Undecodable("it has no sound track")
            frame = next(self._frames(container), None)
            if frame is None:
                raise Undecodable
            self.rate: int = frame.sample_rate
            self.channels: int = len(frame.layout.channels)
            self.frames: int | None = container.duration and round(container.duration / 1e6 * self.rate)
            # The clock of a chained Ogg file starts anew in each part, so it is no use for seeking.
            self._origin_s: float | None = None if container.format.name == "ogg" else frame.time

    def close(self) -> None:
        """Each pass closes its own container."""

    def blocks(self, first: int, last: int | None) -> Iterator[np.ndarray]:
        with self._open() as container:
            position = None if self._seek(container, first / self.rate - _LEAD_IN_S) else 0
            for time_s, block in self._converted(container):
                if position is None:
                    position = round(((time_s or 0) - (self._origin_s or 0)) * self.rate)
                    if time_s is None or position > first:
                        self._origin_s = None  # Its index cannot be trusted, so count from the start.
                        yield from self.blocks(first, last)
                        return
                if position + len(block) > first:
                    yield block[max(first - position, 0) : None if last is None else max(last - position, 0)]
                position += len(block)
                if last is not None and position >= last:
                    return

    def _open(self) -> Any:
        import av

        self._file.seek(0)
        options = {"format_whitelist": _CONTAINERS, "protocol_whitelist": "none"}
        # Tags in an old code page must not stop the reading. From version 19 PyAV sees to that itself.
        lenient: dict[str, Any] = (
            {"metadata_errors": "ignore"} if int(av.__version__.split(".")[0]) < 19 else {}
        )
        try:
            return av.open(self._file, "r", container_options=options, **lenient)
        except self._failures as error:
            raise Undecodable from error

    def _seek(self, container: Any, time_s: float) -> bool:
        if time_s < _LEAD_IN_S or self._origin_s is None:
            return False
        stream = container.streams.audio[0]
        try:
            container.seek(int((time_s + self._origin_s) / stream.time_base), stream=stream)
        except (*self._failures, OverflowError):
            return False
        return True

    def _converted(self, container: Any) -> Iterator[tuple[float | None, np.ndarray]]:
        """Each frame's time and samples, in the first frame's rate and channels even if the file changes."""
        import av

        kind, converter = None, None
        for frame in self._frames(container):
            try:
                if converter is None or kind != (frame.format.name, frame.layout.name, frame.sample_rate):
                    kind = (frame.format.name, frame.layout.name, frame.sample_rate)
                    converter = av.AudioResampler("flt", frame.layout, self.rate)
                for part in converter.resample(frame):
                    block = part.to_ndarray().reshape(part.samples, -1)
                    if block.shape[1] != self.channels:
                        block = np.repeat(block.mean(axis=1, keepdims=True), self.channels, axis=1)
                    yield frame.time, block
            except self._failures as error:
                raise Undecodable from error

    def _frames(self, container: Any) -> Iterator[Any]:
        """Decoded frames. A file that was cut off gives what it has, and a stray bad packet is passed."""
        good = bad = 0
        try:
            for packet in container.demux(container.streams.audio[0]):
                try:
                    frames = packet.decode()
                except self._failures:
                    bad += 1
                    continue
                good += 1
                yield from frames
        except (*self._failures, IndexError):
            bad += 1
        if bad > 3 + good // 100:
            raise Undecodable("the recording is damaged")
