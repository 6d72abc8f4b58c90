import numpy as np
import pytest

import tonalasr
from tonalasr.language import parse_syllables
from tonalasr.recognition.acoustic.context import CONTEXT_STATES, PLAIN, columns_of, in_context
from tonalasr.recognition.acoustic.units import states_of
from tonalasr.recognition.decoding.bigram import Bigram, legal_syllables, toneless

SENTENCES = parse_syllables(
    "m.aː..mid k.i.n.mid kʰ.aː.w.falling | m.aː..high k.i.n.mid | fl.uː.s.high m.aː..mid"
)
BIGRAM = Bigram("th").with_transcripts(SENTENCES)


def test_every_syllable_can_follow_every_other_and_the_chances_sum_to_one():
    pairs, shares, left = BIGRAM.successors()
    table = left[:, None] * BIGRAM.unigram
    table[pairs[:, 0], pairs[:, 1]] = shares
    assert table.sum(axis=1) == pytest.approx(1) and table.min() > 0
    assert BIGRAM.inventory[table[0].argmax()] == toneless(SENTENCES[0][1])
    assert {*legal_syllables("th"), toneless(SENTENCES[2][0])} == set(BIGRAM.inventory)


def test_a_sentence_counts_once_however_many_read_it():
    assert np.array_equal(Bigram("th").with_transcripts(SENTENCES * 5).pairs, BIGRAM.pairs)
    assert BIGRAM.tone_counts(SENTENCES[0][0]).tolist() == [2, 0, 0, 1, 0]


def test_without_transcripts_all_syllables_are_alike():
    assert Bigram("lo").unigram == pytest.approx(1 / len(legal_syllables("lo")))


@pytest.mark.parametrize(
    ("names", "arrays"),
    [
        ("k.a", {}),
        ("k.q.. a.a.. b.a.. d.a..", {}),
        (None, {"pairs": np.array([[0, 9, 1]])}),
        (None, {"tones": np.ones(3)}),
    ],
)
def test_damaged_counts_are_refused(names, arrays):
    good_names, good = BIGRAM.stored()
    assert Bigram.restored("th", good_names, good).syllables == BIGRAM.syllables
    with pytest.raises(ValueError, match="its"):
        Bigram.restored("th", names or good_names, good | arrays)


def test_states_in_context_are_the_same_for_frames_as_for_a_transcript():
    states = np.concatenate([states_of(syllable) for syllable in SENTENCES[0]])
    columns = np.concatenate([columns_of(syllable) for syllable in SENTENCES[0]])
    assert np.array_equal(in_context(np.repeat(states, 3)), np.repeat(columns, 3))
    assert np.array_equal(PLAIN[columns], states)
    assert columns[3] != columns[-6] and columns[4] == columns[-5]  # aː after m and after kʰ


def test_the_columns_that_stored_networks_score_never_move():
    assert (CONTEXT_STATES, columns_of(SENTENCES[0][2])) == (460, [298, 299, 300, 16, 17, 23, 433, 436, 437])


def test_a_frequency_list_teaches_what_follows_inside_a_word_and_leaves_its_end_open():
    sa, wat, di, ma = (tonalasr.pronounce(text) for text in ("สะ", "หวัด", "ดี", "มา"))
    bigram = Bigram("th").with_words({(sa, wat, di): 50, (ma,): 500})
    pairs, shares, left = bigram.successors()
    assert pairs.tolist() == [[0, 1], [1, 2]] and shares.min() > 0.9
    assert left[2:].tolist() == [1, 1] and bigram.unigram[3] > 5 * bigram.unigram[0] > 50 * bigram.unigram[1]
    assert (Bigram.restored("th", *bigram.stored()).unigram == bigram.unigram).all()
