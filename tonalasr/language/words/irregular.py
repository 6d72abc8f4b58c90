"""Common words and stems whose sounds no rule gives. The list is model-made."""

from collections.abc import Mapping
from functools import cache

from tonalasr.language.script import pairs
from tonalasr.language.words.respelling import Reading, read_respelling

_TONE_CARRIED_OVER = """
    ประโยชน์=ประ-โหยด ประโยค=ประ-โหยก ประวัติ=ประ-หวัด,ประ-หวัด-ติ ประมาท=ประ-หมาด ตำรวจ=ตำ-หรวด
    สำรวจ=สำ-หรวด สำเร็จ=สำ-เหร็ด กำเนิด=กำ-เหนิด ดำริ=ดำ-หริ ดำรัส=ดำ-หรัด ตำรับ=ตำ-หรับ บัญญัติ=บัน-หยัด
    กิเลส=กิ-เหลด บุรุษ=บุ-หรุด ยุโรป=ยุ-โหรบ สิริ=สิ-หริ ศิริ=สิ-หริ อำมาตย์=อำ-หมาด ดิลก=ดิ-หลก
    ศักราช=สัก-กะ-หราด
"""
_TONE_NOT_CARRIED_OVER = """
    สมาชิก=สะ-มา-ชิก สมาคม=สะ-มา-คม สมาธิ=สะ-มา-ทิ สมรรถ=สะ-มัด,สะ-มัด-ถะ สโมสร=สะ-โม-สอน ขโมย=ขะ-โมย
"""
_SILENT_OR_UNWRITTEN = """
    สามารถ=สา-มาด ปรารถนา=ปราด-ถะ-หนา ศีรษะ=สี-สะ เกียรติ=เกียด,เกียด-ติ พรหม=พรม,พรม-มะ
    อังกฤษ=อัง-กริด ทฤษฎี=ทริด-สะ-ดี ฤดู=รึ-ดู ฤทธิ=ริด,ริด-ทิ ฤๅษี=รือ-สี พฤหัส=พะ-รึ-หัด,พรึ-หัด หฤ=หะ-รึ
    บดี=บอ-ดี บพิตร=บอ-พิด บวร=บอ-วอน บรม=บอ-รม,บอ-รม-มะ มณฑป=มน-ดบ บัณฑิต=บัน-ดิด,บัน-ดิด-ตะ
    ผลิต=ผะ-หลิด,ผะ-หลิด-ตะ ปริมาณ=ปะ-ริ-มาน ปริมาตร=ปะ-ริ-มาด ปริญญา=ปะ-ริน-ยา ปรัชญา=ปรัด-ยา,ปรัด-ชะ-ยา
    กรุณา=กะ-รุ-นา กรกฎา=กะ-ระ-กะ-ดา,กะ-รัก-กะ-ดา มกรา=มะ-กะ-รา,มก-กะ-รา ปกติ=ปก-กะ-ติ,ปะ-กะ-ติ
    ธนบุรี=ทน-บุ-รี อยุธยา=อะ-ยุด-ทะ-ยา อดีต=อะ-ดีด อนุ=อะ-นุ อธิ=อะ-ทิ อภิ=อะ-พิ ปฏิ=ปะ-ติ
    เศรษฐ=เสด-ถะ เศรษฐี=เสด-ถี โทรศัพท์=โท-ระ-สับ โทรทัศน์=โท-ระ-ทัด โทรเลข=โท-ระ-เลก
    อุณหภูมิ=อุน-หะ-พูม ภูมิภาค=พู-มิ-พาก เทคโนโลยี=เท็ก-โน-โล-ยี คอมพิวเตอร์=ค็อม-พิว-เต้อ
    เปอร์เซ็นต์=เปอ-เซ็น
"""
_WHOLE_WORDS = """
    สระ=สะ,สะ-หระ เพลา=เพลา,เพ-ลา เขา=เขา,เค้า ฉัน=ฉัน,ชั้น ไหม=ไหม,มั้ย ดิฉัน=ดิ-ฉัน,ดิ-ชั้น
    พ.ศ.=พอ-สอ ค.ศ.=คอ-สอ กทม.=กอ-ทอ-มอ ดร.=ด๊อก-เต้อ ฯลฯ=ละ,และ-อื่น-อื่น %=เปอ-เซ็น ฿=บาด
"""
_STEMS = {"th": _TONE_CARRIED_OVER + _TONE_NOT_CARRIED_OVER + _SILENT_OR_UNWRITTEN, "lo": ""}
_WORDS = {"th": _WHOLE_WORDS, "lo": "ຯລຯ=ແລະ-ອື່ນ-ອື່ນ %=ເປີ-ເຊັນ,ສ່ວນ-ຮ້ອຍ ₭=ກີບ ສປປ=ສໍ-ປໍ-ປໍ"}


@cache
def irregular_stems(language: str) -> Mapping[str, tuple[Reading, ...]]:
    """What holds inside longer words too. A second reading is mostly the form that links to a next stem."""
    return _read(_STEMS[language], language)


@cache
def irregular_words(language: str) -> Mapping[str, tuple[Reading, ...]]:
    """What holds only for a word on its own."""
    return _read(_WORDS[language], language)


def _read(table: str, language: str) -> dict[str, tuple[Reading, ...]]:
    return {
        word: tuple(read_respelling(variant, language) for variant in variants.split(","))
        for word, variants in pairs(table).items()
    }
