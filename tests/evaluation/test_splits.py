from pathlib import Path

import pytest

from tonalasr.corpus import Clip
from tonalasr.errors import CorpusError
from tonalasr.evaluation.splits import fixed_split, speaker_folds

CLIPS = [Clip(Path(f"{k}.wav"), speaker=f"s{k % 7}") for k in range(21)]


@pytest.mark.parametrize(("folds", "count"), [(2, 2), (3, 3), (None, 7), (50, 7)])
def test_each_clip_is_tested_once_and_no_speaker_is_on_both_sides(folds, count):
    splits = speaker_folds(CLIPS, folds)
    assert len(splits) == count
    assert sorted(clip.path for split in splits for clip in split.test) == sorted(clip.path for clip in CLIPS)
    for split in splits:
        assert len(split.train) + len(split.test) == len(CLIPS)
        assert not {clip.speaker for clip in split.train} & {clip.speaker for clip in split.test}


def test_the_seed_decides_the_folds():
    assert (
        speaker_folds(CLIPS, 3, seed=1) == speaker_folds(CLIPS, 3, seed=1) != speaker_folds(CLIPS, 3, seed=2)
    )


def test_one_speaker_or_one_fold_is_refused():
    with pytest.raises(CorpusError, match="two speakers"):
        speaker_folds(CLIPS[::7])
    with pytest.raises(CorpusError, match="at least 2 folds"):
        speaker_folds(CLIPS, 1)


def test_a_manifest_s_own_split_is_found(clips):
    split = fixed_split(clips)
    assert {clip.speaker for clip in split.test} == {"s3"}
    assert fixed_split(CLIPS) is None
